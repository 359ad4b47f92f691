// The real app on a virtual desktop, driven by real keys. Its pages are only read.
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { ensureElectron } from "../../main/platform/setup/electron.ts";
import { CAPS_LOCK } from "./desktop.ts";
import { DevTools, devtoolsStdio } from "./devtools.ts";
import { descendantsOf } from "./processes.ts";
import { endProcess } from "./session.ts";
import { until } from "./until.ts";

export class Enso {
  output = "";
  trigger = CAPS_LOCK;

  constructor(desktop, { home, commands, settings, firstRun = false, command, flags = [], env, inspect = true } = {}) {
    this.desktop = desktop;
    this.home = home ?? mkdtempSync(join(desktop.folder, "home-"));
    this.data = join(this.home, ".local/share/enso-launcher");
    this.commandFile = join(this.home, ".ensocommands.ts");
    this.settingsFile = join(this.home, ".ensorc.ts");
    if (!firstRun && !home) {
      mkdirSync(this.data, { recursive: true });
      writeFileSync(join(this.data, "state.json"), '{"version":1,"data":{"welcomed":true}}');
    }
    if (commands !== undefined) writeFileSync(this.commandFile, commands);
    if (settings !== undefined) writeFileSync(this.settingsFile, `export default ${JSON.stringify(settings)};`);

    const electron = ensureElectron();
    const [program, ...args] = command ?? [electron.program, ...electron.flags, resolve("dist/main.js")];
    this.process = desktop.spawn(program, [...args, ...flags, ...(inspect ? ["--remote-debugging-pipe"] : [])], {
      stdio: inspect ? devtoolsStdio : devtoolsStdio.slice(0, 3),
      env: { ENSO_HOME: this.home, ...env },
    });
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        this.output += text;
      });
    }
    if (inspect) this.devtools = new DevTools(this.process);
  }

  static async start(desktop, options) {
    const enso = new Enso(desktop, options);
    await enso.prints(/^Enso is ready/m);
    return enso;
  }

  prints(pattern, from = 0) {
    return until(
      () => `${pattern} in:\n${this.output.slice(from)}`,
      () => pattern.exec(this.output.slice(from)),
      30_000,
    );
  }

  /** Does something, and waits for the line that Enso prints about it. */
  async after(action, pattern) {
    const from = this.output.length;
    await action();
    return this.prints(pattern, from);
  }

  saveCommands(source) {
    return this.after(() => writeFileSync(this.commandFile, source), /Loaded ~\/.ensocommands.ts/);
  }

  saveSettings(settings) {
    return this.after(
      () => writeFileSync(this.settingsFile, `export default ${JSON.stringify(settings)};`),
      /Loaded ~\/.ensorc.ts/,
    );
  }

  async hold(line = "") {
    await this.desktop.takesKeys();
    await this.desktop.keys(this.trigger);
    if (line) await this.desktop.type(line);
  }

  release() {
    return this.desktop.keys(-this.trigger);
  }

  /** The whole gesture, without waiting for the command. */
  async enter(line) {
    await this.hold(line);
    await this.release();
  }

  /** Waits for a command to end by itself. One that `stop` ends on the way does not count. */
  finishes(action) {
    return this.after(action, /” (ran in|failed after) \d+ ms/);
  }

  /** The whole gesture, up to the end of the command. */
  run(line) {
    return this.finishes(() => this.enter(line));
  }

  /** The surface's window, while it is on the screen. Of the overlay's two, it is the upper. */
  async window(surface) {
    const windows = await this.desktop.findWindows("--name", `^Enso ${surface}$`);
    const placed = await Promise.all(
      windows.map(async (window) => ({ window, ...(await this.desktop.boundsOf(window).catch(() => {})) })),
    );
    return placed.filter(({ x }) => x >= 0).sort((one, other) => one.y - other.y)[0]?.window;
  }

  async #read(surface, script) {
    return (await this.window(surface)) && this.devtools.evaluate(`${surface}.html`, script);
  }

  /** What the overlay shows; undefined while it is not on the screen. */
  overlay() {
    return this.#read("overlay", () => {
      const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
      return {
        description: texts(".description .text")[0],
        line: texts(".line").join(""),
        typed: texts(".line .typed").join(""),
        suggestions: texts(".suggestion .text"),
        highlighted: texts(".highlighted .text")[0],
        parts: [...document.querySelectorAll(".parts .label")].map((label) => {
          const value = label.nextElementSibling;
          const origin = value.nextElementSibling?.matches(".origin") ? [value.nextElementSibling] : [];
          return [label, value, ...origin].map((node) => node.textContent).join(":");
        }),
        problem: texts(".objection")[0],
        preview: texts(".preview .body")[0],
        note: texts(".preview .note")[0],
        sticky: texts(".keys").length > 0,
      };
    });
  }

  /** The text of all the messages on the screen. */
  async messages() {
    return (await this.#read("messages", () => document.body.innerText)) ?? "";
  }

  async tiles() {
    return (await this.#read("tiles", () => document.body.innerText)) ?? "";
  }

  processes(pattern) {
    return descendantsOf(this.process.pid)
      .filter(({ command }) => pattern.test(command))
      .map(({ pid }) => pid);
  }

  stop(signal = "SIGTERM") {
    return endProcess(this.process, signal);
  }
}
