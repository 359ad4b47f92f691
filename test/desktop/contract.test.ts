import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { commands, settings, testBackendContract } from "../contract.ts";
import { gtkEditor } from "../rig/applications.ts";
import { Enso } from "../rig/enso.ts";
import { useDesktop } from "./fixture.ts";

describe("X11", () => {
  const world = useDesktop({ commands, settings });
  const driver = () => {
    const { desktop, enso } = world;
    return {
      editor: (text) => world.open(gtkEditor(desktop, text)),
      begin: (line) => enso.hold(line),
      release: () => enso.release(),
      finishes: (action) => enso.finishes(action),
      type: (text) => desktop.type(text),
      press: (key) => desktop.xdotool("key", key),
      hotkey: () => desktop.xdotool("key", "F9"),
      copy: ({ text, html }) =>
        desktop.offer({ UTF8_STRING: text, ...(html && { "text/html": html }) }).then(() => desktop.x.sync()),
      clipboard: async () => ({ text: await desktop.clipboard(), html: await desktop.clipboard("text/html") }),
      messages: () => enso.messages(),
      reader: () => enso.reader(),
      question: async () => (await enso.overlay())?.description,
    };
  };
  testBackendContract(driver, { hotkeys: true });
});

describe("where the backend cannot start", () => {
  const world = useDesktop();

  test("Enso says why, opens with a plain hotkey and the focus, and leaves its result on the clipboard", async () => {
    const { desktop } = world;
    const broken = desktop.file("lib/libxkbcommon-x11.so.0", "");
    const enso = await world.open(
      Enso.start(desktop, { commands, settings, env: { LD_LIBRARY_PATH: dirname(broken) } }),
    );
    await enso.prints(/libxkbcommon-x11.*So Enso opens with a plain hotkey/);
    expect(enso.output).toMatch(/Enso is ready. Press Ctrl\+Alt\+Space/);
    const editor = await world.open(gtkEditor(desktop, "kiwi"));
    await desktop.xdotool("key", "ctrl+alt+space");
    await expect.poll(() => enso.devtools.evaluate("overlay.html", () => document.hasFocus())).toBe(true);
    await desktop.type("inse");
    await expect.poll(() => enso.overlay()).toMatchObject({ line: "insert", sticky: true });
    await enso.finishes(() => desktop.type("\n"));
    await expect.poll(() => enso.messages()).toMatch(/^Enso cannot paste on this desktop/);
    expect(await desktop.clipboard()).toBe("né 👍");
    await expect.poll(() => desktop.focusedWindow()).toBe(editor.window);
    expect(await editor.text()).toBe("kiwi");
  });
});
