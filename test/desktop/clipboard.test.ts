import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { browserPage, gtkEditor } from "../rig/applications.ts";
import { endProcess } from "../rig/session.ts";

import { useSelecting } from "./selecting.ts";

const { world, messages, clipboard, startGated } = useSelecting();

describe("the clipboard afterwards", () => {
  async function upperCaseKiwi() {
    const editor = await world.open(gtkEditor(world.desktop, "kiwi"));
    await editor.selectAll();
    await world.enso.run("upper");
    await expect.poll(editor.text).toBe("KIWI");
  }

  test("holds HTML with its text", async () => {
    const { desktop } = world;
    const page = await world.open(browserPage(desktop, "<div contenteditable><b>rich</b> text</div>"));
    await page.selectAll();
    await desktop.xdotool("key", "ctrl+c");
    await expect.poll(clipboard).toBe("rich text");
    const contents = async () => {
      const targets = (await desktop.clipboard("TARGETS")).split("\n").filter((name) => /\/|STRING|^TEXT/.test(name));
      return Object.fromEntries(
        await Promise.all(targets.map(async (name) => [name, await desktop.clipboard(name, "hex")])),
      );
    };
    const before = await contents();
    expect(before).toHaveProperty("text/html");
    await upperCaseKiwi();
    expect(await contents()).toEqual(before);
  });

  test.each([
    ["files", "text/uri-list", Buffer.from("file:///etc/hostname\r\n")],
    ["a large image", "image/png", randomBytes(6_000_000)],
  ])("holds %s", async (_, target, bytes) => {
    await world.desktop.copy(bytes, { target });
    await upperCaseKiwi();
    expect((await world.desktop.clipboard(target, "buffer")).equals(bytes)).toBe(true);
    expect(await clipboard()).toBeUndefined();
  });

  test("is empty if it was", async () => {
    await endProcess(await world.desktop.copy("gone"));
    await upperCaseKiwi();
    await expect.poll(() => world.desktop.ownerOf("CLIPBOARD")).toBe(0);
  });

  test("holds what it held when the target reads 700 ms late", async () => {
    const editor = await world.open(gtkEditor(world.desktop, "kiwi"));
    await world.desktop.copy("OLD");
    await editor.selectAll();
    const proceed = await startGated({ slow: false });
    editor.process.kill("SIGSTOP");
    await Promise.all([proceed(), sleep(700).then(() => editor.process.kill("SIGCONT"))]);
    await expect.poll(editor.text).toBe("KIWI");
    expect(await clipboard()).toBe("OLD");
  });

  test("is not pasted by a target that wakes only after Enso has given up", async () => {
    const editor = await world.open(gtkEditor(world.desktop, "kiwi"));
    await world.desktop.copy("OLD");
    await editor.selectAll();
    const proceed = await startGated({ slow: false });
    editor.process.kill("SIGSTOP");
    await proceed();
    expect(await world.enso.holdsResult(/The application did not take the paste/)).not.toMatch(/KIWI/);
    await expect.poll(clipboard).toBe("OLD");
    editor.process.kill("SIGCONT");
    await expect.poll(editor.text).toBe("KIWI");
  });

  test("holds what it held when a busy page copies late", async () => {
    const script =
      "onkeydown = ({ key }) => { if (key === 'Insert') for (const end = Date.now() + 900; Date.now() < end; ); }; document.oncopy = () => { window.copied = true; }";
    const page = await world.open(browserPage(world.desktop, `<textarea>kiwi</textarea><script>${script}</script>`));
    await world.desktop.copy("OLD");
    await page.selectAll();
    await world.enso.run("show");
    await expect.poll(() => page.evaluate(() => window.copied)).toBe(true);
    await expect.poll(clipboard).toBe("OLD");
  });

  test("holds what the user copied while the command ran", async () => {
    const editor = await world.open(gtkEditor(world.desktop, "kiwi"));
    await world.desktop.copy("OLD");
    await editor.selectAll();
    const proceed = await startGated({ slow: false });
    await world.desktop.copy("NEW");
    await proceed();
    await expect.poll(editor.text).toBe("KIWI");
    expect(await clipboard()).toBe("NEW");
  });

  test("holds what the user copied in the middle of the paste", async () => {
    const { desktop } = world;
    const editor = await world.open(gtkEditor(desktop, "kiwi"));
    await desktop.copy("OLD");
    await editor.selectAll();
    const proceed = await startGated({ slow: false });
    editor.process.kill("SIGSTOP");
    const finished = proceed();
    await expect.poll(() => desktop.clipboard("TARGETS")).toMatch(/x-kde-passwordManagerHint/);
    await desktop.copy("NEW");
    await finished;
    await world.enso.run("board");
    await expect.poll(messages).toBe('{"text":"NEW"}');
  });

  test("is left alone, with the document, when its owner does not answer", async () => {
    const editor = await world.open(gtkEditor(world.desktop, "kiwi"));
    const owner = await world.desktop.copy("OLD");
    await editor.selectAll();
    owner.kill("SIGSTOP");
    await world.enso.run("upper");
    await expect.poll(messages).toMatch(/holds the clipboard does not answer/);
    owner.kill("SIGCONT");
    expect(await clipboard()).toBe("OLD");
    expect(await editor.text()).toBe("kiwi");
  });
});
