import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Highlight } from "../../../../main/platform/linux/selection/highlight.ts";

vi.mock("../../../../main/platform/linux/selection/vim.ts", () => ({ vimMode: async () => undefined }));

const focus = { window: 1, classes: ["gvim"], wayland: { title: "note" } };

/** A Vim with no server that has just claimed PRIMARY. `scheduler` decides in which order the replies arrive. */
function highlightInVim(scheduler, { isVisual }) {
  const reply = (value) => scheduler.schedule(Promise.resolve(value));
  let onChange = () => {};
  let yanked = !isVisual;
  async function get() {
    await reply();
    if (!yanked) onChange(true, 2);
    yanked = true;
    return reply({ data: Buffer.from("fig") });
  }
  const primary = {
    onChange(listener) {
      onChange = listener;
    },
    isOwn: () => reply(false),
    isFrom: () => reply(true),
    source: () => reply({ targets: ["UTF8_STRING"], get }),
  };
  const access = { focus: () => reply(focus), keyboard: { flushPresses: reply }, watchPresses() {} };
  const highlight = new Highlight(access, { PRIMARY: primary, CLIPBOARD: { onChange() {} } }, async () => ({
    kind: "vim",
  }));
  onChange(true, 1);
  return highlight;
}

test("a preview and a command that ask at the same time both learn whether Vim is in Visual mode", () =>
  fc.assert(
    fc.asyncProperty(fc.scheduler(), fc.boolean(), async (scheduler, isVisual) => {
      const highlight = highlightInVim(scheduler, { isVisual });
      const ask = async () => (await highlight.in(focus, "vim")).state === "current";
      const overlapping = await scheduler.waitFor(Promise.all([ask(), ask()]));
      expect([...overlapping, await scheduler.waitFor(ask())]).toEqual([isVisual, isVisual, isVisual]);
    }),
  ));
