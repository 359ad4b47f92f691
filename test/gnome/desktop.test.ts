import { describe, expect, test } from "vitest";
import { commands } from "../contract.ts";
import { CAPS_LOCK } from "../rig/desktop.ts";
import { greenBarIn } from "../rig/greenBar.ts";
import { strokes, tap } from "../rig/keys.ts";
import { until } from "../rig/until.ts";
import { gtk4Editor, nativeEditor, terminal } from "../rig/waylandApplications.ts";
import { useGnome } from "./fixture.ts";
import { Gnome } from "./gnome.ts";

const world = useGnome({ commands, settings: {} }, () => Gnome.start({ monitors: ["1280x800", "1280x800"] }));
const says = (pattern) => expect.poll(() => world.enso.messages()).toMatch(pattern);

/** The box around the overlay's green description bar on the real screen, in the shell's logical pixels. */
async function greenBar(name) {
  const picture = await world.gnome.screenshot(name && `test-output/GNOME ${name}.png`);
  return greenBarIn(picture, picture.width / (await world.gnome.evaluate(() => global.stage.width)));
}

describe("the selection", () => {
  test("is previewed, and replaced in a GTK 4 editor", async () => {
    const { gnome, enso } = world;
    const editor = await world.open(gtk4Editor(gnome, "kiwi"));
    await editor.selectAll();
    await enso.hold("upper");
    await expect.poll(async () => (await enso.overlay())?.preview).toBe("KIWI");
    await expect.poll(() => greenBar("overlay")).toMatchObject({ x: 0 });
    await enso.finishes(() => enso.release());
    await expect.poll(editor.text).toBe("KIWI");
  });

  test.each(["kgx", "xterm"])("in %s is read with no key and not replaced, and text can be inserted", async (name) => {
    const { gnome, enso } = world;
    const shell = await world.open(terminal(gnome, name, "plum"));
    await shell.selectAll();
    await enso.run("upper");
    expect(await world.enso.holdsResult(/The text cannot be replaced here/)).not.toMatch(/PLUM/);
    await enso.run("put");
    await expect.poll(shell.text).toBe("PLUM");
  });
});

test("windows are gone to, moved and closed", async () => {
  const { gnome, enso } = world;
  const first = await world.open(nativeEditor(gnome));
  await world.open(nativeEditor(gnome));
  const after = async (line, state) => {
    await enso.run(line);
    await expect.poll(() => gnome.boundsOf(first.window), { message: line }).toMatchObject(state);
  };
  await after(`go ${first.title}`, { focused: true });
  const { x, y, width, height } = await gnome.boundsOf(first.window);
  await after("snap right", { x: 640, width: 640 });
  await after("restore", { x, y, width, height });
  await after("maximize", { maximized: true, width: 1280 });
  await after("snap left", { maximized: false, x: 0, width: 640 });
  await after("fullscreen", { fullscreen: true, height: 800 });
  await after("fullscreen", { fullscreen: false });
  await after("minimize", { minimized: true });
  await after(`go ${first.title}`, { minimized: false, focused: true });
  await enso.run("close");
  expect(await gnome.boundsOf(first.window)).toBeUndefined();
});

describe("the overlay shows, and works,", () => {
  async function upperCases(editor, place, name) {
    await world.enso.hold("upper");
    await expect.poll(() => greenBar(name)).toMatchObject(place);
    const bar = await greenBar();
    await world.enso.finishes(() => world.enso.release());
    await expect.poll(editor.text).toBe("KIWI");
    await expect.poll(() => greenBar()).toBeUndefined();
    return bar;
  }
  async function moveTo({ window }, left) {
    const move = (x) =>
      global.display.focus_window.move_to_monitor(Main.layoutManager.monitors.find((each) => each.x === x).index);
    await world.gnome.evaluate(move, left);
    await expect.poll(async () => (await world.gnome.boundsOf(window)).x >= 1280).toBe(left > 0);
  }
  async function selected() {
    const editor = await world.open(nativeEditor(world.gnome, "kiwi"));
    await editor.selectAll();
    return editor;
  }

  test("over a full-screen window", async () => {
    const editor = await selected();
    await world.gnome.evaluate(() => global.display.focus_window.make_fullscreen());
    await expect.poll(() => world.gnome.boundsOf(editor.window)).toMatchObject({ height: 800 });
    await upperCases(editor, { x: 0 }, "full screen");
  });

  test("from the overview, whose search gets no key", async () => {
    const { gnome, enso } = world;
    const editor = await selected();
    const showOverview = async () => {
      await gnome.keys(...tap(133));
      await until("the overview", () =>
        gnome.evaluate(() => Main.overview.visible && !Main.overview.animationInProgress),
      );
    };
    await showOverview();
    await enso.finishes(() => gnome.keys(CAPS_LOCK, ...strokes("upper"), -CAPS_LOCK));
    await expect.poll(editor.text).toBe("KIWI");
    await showOverview();
    await gnome.keys(CAPS_LOCK, ...strokes("echo up"));
    await expect.poll(() => greenBar("from the overview")).toMatchObject({ x: 0 });
    expect(await gnome.evaluate(() => Main.overview.searchEntry.text)).toBe("");
    await enso.finishes(() => enso.release());
    await says(/\[up\]/);
  });

  test("on the monitor of the focused window", async () => {
    const editor = await selected();
    await moveTo(editor, 1280);
    await upperCases(editor, { x: 1280, y: 0 }, "second monitor");
  });

  test("at 125%, at its usual size", async () => {
    const { gnome } = world;
    const usual = await upperCases(await selected(), { x: 0 });
    await gnome.scaleMonitors([1, 1.25]);
    for (const monitor of [0, 1]) {
      const editor = await selected();
      await moveTo(editor, monitor * 1280);
      const { height } = await upperCases(editor, { x: monitor * 1280 }, `125% monitor ${monitor}`);
      expect(Math.abs(height - usual.height)).toBeLessThan(3);
    }
  });
});
