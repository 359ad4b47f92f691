import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { polledDriver, selectionThrough } from "../../../../main/platform/clipboard/polled.ts";
import { ClipboardSwap } from "../../../../main/platform/clipboard/swap.ts";
import { macClipboard } from "../../../../main/platform/macos/pasteboard.ts";

describe("a clipboard that is polled", () => {
  const TEXT = "public.utf8-plain-text";
  const item = (types) => new Map(Object.entries(types).map(([type, text]) => [type, Buffer.from(text)]));
  const old = [item({ [TEXT]: "OLD", "public.png": "picture" }), item({ "public.file-url": "file:///a" })];

  function application(selected) {
    const rig = { items: old, count: 0, window: 1, pasted: [], copied: [], problems: [], classes: [] };
    rig.put = (items) => Object.assign(rig, { items, count: rig.count + 1 });
    const items = (wanted) => rig.items.map((types) => new Map([...types].filter(([type]) => wanted(type))));
    const types = () => [...(rig.items[0]?.keys() ?? [])];
    const clipboard = macClipboard(
      {
        changeCount: () => rig.count,
        items,
        types,
        dataOf: (type) => rig.items[0].get(type),
        replace: (given) => rig.put(given),
      },
      (url) => new URL(url).pathname,
    );
    const input = {
      focus: async () => ({ window: rig.window, classes: rig.classes }),
      whenKeysReleased: (work) => work(),
      watchUser(listener) {
        rig.press = (intent) => listener({ intent });
        return { flush: async () => {}, stop() {} };
      },
      async press(chord) {
        if (chord === "copy" && selected)
          setTimeout(Object.assign, 30, rig.put([]), { items: [item({ [TEXT]: selected })] });
        if (chord === "paste") rig.pasted.push(await clipboard.read("selection"));
      },
    };
    const swap = new ClipboardSwap(polledDriver(clipboard), input, {
      copied: ({ text }) => rig.copied.push(text),
      problem: (cause) => rig.problems.push(cause),
    });
    const selection = selectionThrough(swap, input, { keysFor: () => ({ copy: "copy", paste: ["paste"] }) });
    return Object.assign(rig, { swap, selection });
  }

  test("undoes a copy that comes after the wait, and keeps it out of the history", async () => {
    const rig = application();
    await rig.swap.clipboard.watch([]);
    expect(await rig.selection.read({})).toEqual({});
    rig.put([item({ [TEXT]: "late" })]);
    rig.swap.noticeChange();
    await expect.poll(() => rig.items).toEqual(old);
    await rig.press("copy");
    rig.put([item({ [TEXT]: "theirs" })]);
    rig.swap.noticeChange();
    await expect.poll(() => rig.copied).toEqual(["theirs"]);
  });

  test("leaves a later copy alone if the user has clicked", async () => {
    const rig = application();
    await rig.swap.clipboard.watch([]);
    await rig.selection.read({});
    await rig.press("other");
    rig.put([item({ [TEXT]: "theirs" })]);
    rig.swap.noticeChange();
    await expect.poll(() => rig.copied).toEqual(["theirs"]);
    expect(await rig.swap.clipboard.read()).toEqual({ text: "theirs" });
  });

  test("reads and pastes, and every item comes back with every type", async () => {
    const rig = application("kiwi");
    const content = { text: "KIWI", html: "<b>KIWI</b>", files: ["/x", "/y"] };
    expect(await rig.selection.read({})).toEqual({ text: "kiwi" });
    expect(await rig.selection.replace({ content, window: 1 })).toBe("pasted");
    await rig.press("paste");
    expect([rig.pasted, rig.items]).toEqual([[content], old]);
  });

  test("pastes nothing into another window, and leaves what the user copies meanwhile", async () => {
    const rig = application();
    expect(await rig.selection.replace({ content: { text: "a" }, window: 2 })).toBe("moved");
    await rig.selection.replace({ content: { text: "b" }, window: 1 });
    rig.put([item({ [TEXT]: "theirs" })]);
    expect([await rig.swap.clipboard.read(), rig.pasted]).toEqual([{ text: "theirs" }, [{ text: "b" }]]);
  });

  test("says so when the clipboard cannot be restored, and restores it once that works", async () => {
    const rig = application();
    await rig.selection.replace({ content: { text: "a" }, window: 1 });
    const { put } = rig;
    rig.put = () => {
      throw new Error("It is locked.");
    };
    await rig.press("paste");
    expect(rig.problems).toEqual(["Enso could not put your clipboard back. It is locked."]);
    rig.put = put;
    await expect.poll(() => rig.items).toEqual(old);
    expect(rig.problems).toHaveLength(1);
  });

  test("a copy that is marked as a secret is no selection, and a password manager is sent no chord", async () => {
    const rig = application();
    const reading = rig.selection.read({});
    await sleep(20);
    rig.put([item({ [TEXT]: "hunter2", "org.nspasteboard.ConcealedType": "" })]);
    expect([await reading, rig.items]).toEqual([{}, old]);
    const vault = Object.assign(application("hunter2"), { classes: ["1password"] });
    expect([await vault.selection.read({}), vault.count]).toEqual([{}, 0]);
  });

  test("keeps secrets and excluded applications out of the history", async () => {
    const rig = application();
    await rig.swap.clipboard.watch(["vault"]);
    for (const [types, classes] of [
      [{ [TEXT]: "secret", "org.nspasteboard.ConcealedType": "" }, []],
      [{ [TEXT]: "excluded" }, ["vault"]],
      [{ [TEXT]: "plain" }, []],
    ]) {
      Object.assign(rig, { classes }).put([item(types)]);
      rig.swap.noticeChange();
      await sleep(0);
      await rig.swap.close();
    }
    expect(rig.copied).toEqual(["plain"]);
  });
});
