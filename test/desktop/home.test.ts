import { existsSync, lstatSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gtkEditor } from "../rig/applications.ts";
import { HomeWindow } from "../rig/home.ts";
import { serve } from "../rig/server.ts";
import { endProcess } from "../rig/session.ts";
import { until } from "../rig/until.ts";
import { useDesktop } from "./fixture.ts";

const world = useDesktop();
const commands = `/**
 * Repeats the text.
 *
 * Help with **bold**, <script>document.title = "owned"</script>, [a trap](javascript:alert(1)) and [a link](http://127.0.0.1:1/manual).
 */
export const cmd_echo = (enso, text) => "[" + text + "]";
cmd_echo.author = "The tests";
function inner() {
  throw new Error("no luck");
}
export function cmd_fail() {
  inner();
}
`;

async function homeAt(line, page, options) {
  const enso = await world.start({ commands, ...options });
  return { enso, home: await new HomeWindow(enso).open(line, page) };
}

test("the first run opens the tour, each step notices that it was done, and the next run opens nothing", async () => {
  const enso = await world.start({ firstRun: true });
  const home = new HomeWindow(enso);
  await home.isAt("Tour");
  for (const [line, field] of [
    ["date", /^Today is \d{4}-/],
    ["upper", /MAKE ME LOUD/],
    ["date friday", /The party is on \d{4}-/],
  ]) {
    await home.shows(new RegExp(`Hold Caps Lock, type ${line}, let go`));
    await enso.run(line);
    await home.shows(field, "#practice");
  }
  await home.shows(/Step 4 of 4/);
  await home.press(/Write one in the editor/);
  await home.shows(/cmd_sparkle/, ".cm-content");
  await enso.after(() => home.keys("ctrl+s"), /Loaded ~\/.ensocommands.ts/);
  await home.shows(/“sparkle” is a command now/);
  await home.keys("ctrl+1");
  await home.shows(/type sparkle, let go/);
  await enso.run("sparkle");
  await home.shows(/\*~ my own command ~\*/, "#practice");
  await home.shows(/That is all there is to it/);
  await enso.stop();

  const again = new HomeWindow(await world.start({ home: enso.home }));
  expect(await again.window()).toBeUndefined();
  await again.open("help", "Commands");
  await again.keys("ctrl+1");
  await again.shows(/That is all there is to it/);
});

describe("the commands page", () => {
  test("opens at a command, keeps help text from running, sends links to the browser, and is gone when closed", async () => {
    const opened = world.standIn("xdg-open");
    const { enso, home } = await homeAt("help echo", "Commands");
    await home.shows(
      /echo <text>.*Help with bold, <script>document.title = "owned"<\/script>, \[a trap\].*The tests.*~\/.ensocommands.ts:6/s,
      ".detail",
    );
    expect(await home.text(".list .caption")).toBe("Your commands\nBuilt in");
    expect(await home.read(() => [typeof require, typeof process, typeof window.bridge, document.title])).toEqual([
      "undefined",
      "undefined",
      "undefined",
      "Enso",
    ]);
    expect(
      await enso.devtools.evaluate("overlay.html", () => [typeof window.home, ...Object.keys(window.bridge)]),
    ).toEqual(["undefined", "onFrame", "drawn", "decoded", "input"]);
    expect(await home.read(() => window.home.openSource({ file: "/etc/passwd", line: 1 }))).toEqual({
      cause: expect.stringMatching(/nothing to do/),
    });

    await home.press(/^a link$/);
    await expect.poll(opened).toMatchObject([{ args: ["http://127.0.0.1:1/manual"] }]);
    await home.keys("ctrl+2");
    await world.desktop.type("base64");
    await home.shows(/^decode base64\nencode base64$/, ".list .name");
    await home.keys("Down");
    await home.shows(/^encode base64/, ".detail");

    expect(enso.processes(/type=renderer/)).toHaveLength(2);
    await home.keys("Escape", "Escape");
    await expect.poll(() => home.window()).toBeUndefined();
    await expect.poll(() => enso.processes(/type=renderer/)).toHaveLength(1);
  });

  test("switches a command off, and gives another an alias and a hotkey, all kept with no settings file", async () => {
    const { enso, home } = await homeAt("help lower case", "Commands");
    await home.press(/^Enabled$/);
    await home.shows(/lower case\nOff/, "[aria-selected=true]");
    await home.open("help upper case", "Commands");
    await home.shows(/^upper case/, ".detail");
    await home.tabTo(/^Alias$/);
    await world.desktop.type("echo\n");
    await home.shows(/“echo” already runs “echo”/, "[role=alert]");
    await home.keys("ctrl+a");
    await world.desktop.type("zz\n");
    await home.shows(/zz$/, "[aria-selected=true]");
    await home.tabTo(/^Hotkey$/);
    await home.keys("ctrl+alt+u");
    await home.shows(/Ctrl\+Alt\+U$/, "[aria-selected=true]");
    await expect.poll(() => readFileSync(join(enso.data, "settings.json"), "utf8")).toMatch(/Ctrl/);
    await home.open("help echo", "Commands");
    await home.shows(/^echo/, ".detail");
    await home.tabTo(/^Hotkey$/);
    await home.keys("ctrl+alt+u");
    await home.shows(/“Ctrl\+Alt\+U” already runs “upper case”/, "[role=alert]");
    expect(enso.output).not.toMatch(/“upper case” (ran|failed)/);
    await home.close();
    await enso.stop();

    const again = await world.start({ home: enso.home });
    const editor = await world.open(gtkEditor(world.desktop, "kiwi"));
    await editor.selectAll();
    await again.finishes(() => home.keys("ctrl+alt+u"));
    await expect.poll(editor.text).toBe("KIWI");
    await again.run("echo a | zz");
    await expect.poll(editor.text).toBe("KIWI[A]");
    await again.enter("lower case");
    await expect.poll(() => again.messages()).toMatch(/not a command/);
    expect(existsSync(enso.settingsFile)).toBe(false);
  });

  test("lists load errors and failures with their stack, and a link leads to the line", async () => {
    const { enso, home } = await homeAt("help", "Commands", { commands: `${commands}export const cmd_number = 7;` });
    await home.shows(/cmd_number: it is a number.*~\/.ensocommands.ts:14/s, ".detail");
    await enso.run("fail");
    await home.shows(/Load errors\nRecent failures/, ".list .caption");
    await home.keys("Down");
    await home.shows(
      /Error in “fail”.*no luck.*inner\s+~\/.ensocommands.ts:9.*cmd_fail\s+~\/.ensocommands.ts:12/s,
      ".detail",
    );
    await home.press(/:9$/);
    await home.shows(/throw new Error\("no luck"\)/, ".cm-activeLine");
    await home.shows(/Line 14\s+cmd_number/, ".faults");
  });
});

describe("the editor", () => {
  const typeAtEnd = async (home, text) => {
    await home.keys("ctrl+End");
    await world.desktop.type(text);
  };

  test("completes the API, marks an error at its line, tries unsaved code, and saves a command that then runs", async () => {
    const { enso, home } = await homeAt("edit commands", "Editor");
    await typeAtEnd(home, "export const cmd_yell = (enso, text) => enso.setS");
    await home.shows(/setSelection\(value\)/, ".cm-tooltip-autocomplete [aria-selected]");
    await world.desktop.type("election(text + ");
    await home.shows(/Line 14/, ".faults");
    await home.shows(/cmd_yell/, ".cm-line:has(.cm-lintRange-error)");
    await world.desktop.type('"!");');
    await home.keys("Escape", "Tab");
    await home.tabTo(/^Try a line$/);
    await world.desktop.type("yell\they");
    await home.keys("ctrl+Return");
    await home.shows(/hey!\s+Pastes the result/, ".outcome");
    expect(readFileSync(enso.commandFile, "utf8")).toBe(commands);

    await enso.after(() => home.keys("ctrl+s"), /Loaded ~\/.ensocommands.ts/);
    await home.shows(/\bSaved/, ".toolbar");
    const editor = await world.open(gtkEditor(world.desktop, "kiwi"));
    await editor.selectAll();
    await enso.run("yell");
    await expect.poll(editor.text).toBe("kiwi!");
  });

  test("follows a change made outside, merges one that meets unsaved text, and keeps a link, its mode and its encoding", async () => {
    const enso = await world.start();
    const encoded = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
    const real = world.desktop.file("dotfiles-*.ts", encoded("// one\n\n// two\n\n"), 0o640);
    const outside = (text) => enso.after(() => writeFileSync(real, encoded(text)), /Loaded ~\/.ensocommands.ts/);
    await enso.after(() => symlinkSync(real, enso.commandFile), /Loaded/);
    const home = await new HomeWindow(enso).open("edit commands", "Editor");
    await outside("// één\n\n// two\n\n");
    await home.shows(/één/, ".cm-content");

    await typeAtEnd(home, "// mine");
    await home.shows(/Unsaved/, ".toolbar");
    await outside("// theirs\n\n// two\n\n");
    await home.shows(/changed outside this window/, "[role=alert]");
    await home.keys("ctrl+s", "Escape", "shift+Tab");
    await home.tabTo(/^Merge both$/, "shift+Tab");
    expect(readFileSync(real)).toEqual(encoded("// theirs\n\n// two\n\n"));
    await home.keys("Return");
    await home.shows(/theirs.*mine/s, ".cm-content");
    await enso.after(() => home.keys("ctrl+s"), /Loaded/);
    expect(readFileSync(real)).toEqual(encoded("// theirs\n\n// two\n\n// mine"));
    expect([lstatSync(enso.commandFile).isSymbolicLink(), statSync(real).mode & 0o777]).toEqual([true, 0o640]);
  });

  test("keeps unsaved text when the window is closed, when its renderer dies and when Enso is killed", async () => {
    const { enso, home } = await homeAt("edit commands", "Editor");
    await typeAtEnd(home, "// first");
    await home.close();
    await home.open("edit commands", "Editor");
    await home.shows(/\/\/ first/, ".cm-content");
    await typeAtEnd(home, " second");
    await expect.poll(() => readFileSync(join(enso.data, "draft.json"), "utf8")).toMatch(/first second/);
    for (const pid of enso.processes(/type=renderer/)) process.kill(pid, "SIGKILL");
    await home.shows(/first second/, ".cm-content");
    await enso.stop("SIGKILL");

    const again = await new HomeWindow(await world.start({ home: enso.home })).open("edit commands", "Editor");
    await again.shows(/first second/, ".cm-content");
    expect(readFileSync(enso.commandFile, "utf8")).toBe(commands);
  });

  test("gives way to the user's own, by a setting", async () => {
    world.standIn("xdg-mime", 'console.log("quill.desktop");');
    const [system, own] = [world.standIn("gtk-launch"), world.standIn("quill")];
    const enso = await world.start({ commands, settings: { editor: "system" } });
    await enso.run("edit commands");
    await expect.poll(system).toMatchObject([{ args: ["quill.desktop", enso.commandFile] }]);
    await enso.saveSettings({ editor: 'quill --title "my commands"' });
    await enso.run("edit commands");
    await expect.poll(own).toMatchObject([{ args: ["--title", "my commands", enso.commandFile] }]);
    expect(await new HomeWindow(enso).window()).toBeUndefined();
  });
});

describe("the settings page", () => {
  test("applies choices at once, never writes the settings file, and says where that wins", async () => {
    const { enso, home } = await homeAt("settings", "Settings", { settings: { mode: "hold" } });
    const file = readFileSync(enso.settingsFile, "utf8");
    await home.shows(/Mode\n.*\nSet in ~\/.ensorc.ts, which wins/);
    await home.tabTo(/^green$/);
    await home.keys("Right");
    const accent = () =>
      enso.devtools.evaluate("overlay.html", () => document.documentElement.style.getPropertyValue("--accent"));
    await expect.poll(accent).toBe("#f2b141");
    await home.press(/^Start at login$/);
    await expect.poll(() => existsSync(join(enso.home, ".config/autostart/enso-launcher.desktop"))).toBe(true);
    await home.tabTo(/window class/);
    await world.desktop.type("XTerm\n");
    await home.shows(/XTerm/, ".chips");

    await home.tabTo(/^Trigger$/, "shift+Tab");
    await world.desktop.type("F");
    await home.shows(/Hold F12/, "nav");
    await expect.poll(() => readFileSync(join(enso.data, "settings.json"), "utf8")).toMatch(/F12/);
    enso.trigger = 96;
    await enso.run("echo new");
    expect(readFileSync(enso.settingsFile, "utf8")).toBe(file);

    await enso.saveSettings({ theme: "ocean" });
    await home.shows(/Theme\nSet in ~\/.ensorc.ts, which wins/);
    await expect.poll(accent).toBe("#62b8e8");
    await enso.saveSettings({});
    await expect.poll(accent).toBe("#f2b141");
  });

  test("refuses a trigger that another program holds, and the old one stays", async () => {
    const binder = world.desktop.spawn("xbindkeys", [
      "-n",
      "-f",
      world.desktop.file("keys", `"touch ${world.desktop.folder}/bound"\n  c:96\n`),
    ]);
    await world.open({ close: () => endProcess(binder) });
    await until("xbindkeys", () =>
      world.desktop.keys(96, -96).then(() => existsSync(join(world.desktop.folder, "bound"))),
    );
    const { enso, home } = await homeAt("settings", "Settings");
    await home.tabTo(/^Trigger$/);
    await world.desktop.type("F");
    await home.shows(/Another program holds the trigger, F12/, "[role=alert]");
    await home.shows(/^Caps Lock/, "select");
    await enso.run("echo still");
  });

  test("shows a subscription's source before any of it runs, and again when it has changed", async () => {
    const source = (word) => ({
      type: "text/plain",
      body: `console.log("ran ${word}"); export const cmd_motto = () => "${word}"; // <img src=x>`,
    });
    const routes = { "/c.ts": source("one") };
    const url = `${(await serve(routes)).origin}/c.ts`;
    const enso = await world.start({ commands });
    const home = new HomeWindow(enso);
    await enso.enter(`subscribe ${url}`);
    await home.isAt("Settings");
    await home.shows(/someone else's code/, "dialog");
    expect(await home.text(".source")).toBe(routes["/c.ts"].body);
    expect(await home.barriers()).toEqual([]);
    await enso.finishes(() => home.keys("Return", "Escape"));
    expect(enso.output).not.toMatch(/ran one/);

    await home.tabTo(/package or a URL/);
    await world.desktop.type(`${url}\n`);
    await home.shows(/someone else's code/, "dialog");
    await home.press(/^Approve and run$/);
    await home.shows(/c.ts\n1 command.*Subscribed to/s);
    await enso.stop();

    routes["/c.ts"] = source("two");
    const again = await world.start({ home: enso.home });
    await expect.poll(() => again.messages()).toMatch(/c.ts has changed/);
    await again.run("motto");
    await expect.poll(() => again.messages()).toBe("one");
    const later = await new HomeWindow(again).open("settings", "Settings");
    await later.press(/^Review/);
    await later.shows(/has changed since you approved it/, "dialog");
    expect(again.output).not.toMatch(/ran two/);
    await again.after(() => later.press(/^Approve and run$/), /ran two/);
    await later.shows(/Subscribed to/);
    await later.press(/^Remove http/, "shift+Tab");
    await expect.poll(() => later.text()).not.toMatch(/1 command/);
  });
});

test.each([
  ["light", {}, "rgb(252, 252, 250)"],
  ["dark", { GTK_THEME: "Adwaita:dark" }, "rgb(21, 23, 20)"],
])("on a %s desktop every page follows suit, with no barrier that axe can find", async (_, env, canvas) => {
  const { home } = await homeAt("help calculate", "Commands", {
    env,
    commands: `${commands}export const cmd_number = 7;`,
  });
  expect(await home.read(() => getComputedStyle(document.documentElement).backgroundColor)).toBe(canvas);
  for (const [place, page] of ["Tour", "Commands", "Editor", "Settings"].entries()) {
    await home.keys(`ctrl+${place + 1}`);
    await home.isAt(page);
    expect(await home.barriers(), page).toEqual([]);
  }
});
