// Real applications for Enso to work on. Each gives `text()`: what its document holds now.
import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { isRoot } from "../../main/platform/setup/programs.ts";
import { DevTools, devtoolsStdio } from "./devtools.ts";
import { Key, tap } from "./keys.ts";
import { endProcess } from "./session.ts";
import { until } from "./until.ts";

export async function opened(desktop, process, title) {
  const window = await until(`the window ${title}`, () => desktop.findWindow("--name", title), 60_000);
  await desktop.focus(window);
  async function close(signal) {
    await endProcess(process, signal);
    await until("the window to go", () =>
      desktop.boundsOf(window).then(
        () => false,
        () => true,
      ),
    );
    await desktop.waitForFocus();
  }
  return { process, window, focus: () => desktop.focus(window), close };
}

export async function editor(desktop, program, args, text) {
  const file = desktop.file("note-*.txt", text);
  const config = mkdtempSync(join(desktop.folder, "config-"));
  desktop.file(
    `${basename(config)}/featherpad/fp.conf`,
    '[text]\nappendEmptyLine=false\nfont="DejaVu Sans,14"\n[window]\nnoToolbar=true\nhideSearchbar=true\nhideSingleTab=true\n',
  );
  desktop.file(`${basename(config)}/katerc`, "[KTextEditor Document]\nNewline at End of File=false\n");
  const env = { XDG_CONFIG_HOME: config, XDG_DATA_HOME: config };
  const application = await opened(desktop, desktop.spawn(program, [...args, file], { env }), basename(file));
  return {
    ...application,
    async text() {
      await desktop.xdotool("key", "ctrl+s");
      return readFileSync(file, "utf8");
    },
    selectAll: () => desktop.xdotool("key", "ctrl+a"),
  };
}

export async function gtkEditor(desktop, text = "") {
  const application = await editor(desktop, "mousepad", ["--disable-server"], text);
  async function selectAll() {
    const before = await desktop.copy("-", { selection: "PRIMARY" });
    await application.selectAll();
    await until("the highlight", () => before.exitCode !== null);
  }
  return { ...application, selectAll };
}

export const qtEditor = (desktop, text = "") => editor(desktop, "featherpad", ["--standalone"], text);

export function chromiumFlags(desktop) {
  return [
    `--user-data-dir=${mkdtempSync(join(desktop.folder, "profile-"))}`,
    ...(isRoot ? ["--no-sandbox", "--test-type"] : []),
    ..."--no-first-run --disable-gpu --disable-quic --disable-background-networking --disable-component-update --disable-sync".split(
      " ",
    ),
    "--password-store=basic",
    // Otherwise Chromium drops the keys that come before a page's first paint.
    "--allow-pre-commit-input",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--window-size=700,400",
  ];
}

/** Chromium on the page at this address, whose title has `title` in it. */
export async function browserAt(desktop, url, title, { tabs = false } = {}) {
  const flags = [...chromiumFlags(desktop), "--remote-debugging-pipe", `${tabs ? "" : "--app="}${url}`];
  const process = desktop.spawn("chromium", flags, {
    stdio: ["ignore", "ignore", "ignore", ...devtoolsStdio.slice(3)],
  });
  const devtools = new DevTools(process);
  const application = await opened(desktop, process, title);
  return {
    ...application,
    evaluate: (script) => devtools.evaluate(url, script),
    close: () => application.close("SIGTERM"),
  };
}

/** Chromium on a page whose first element has the focus. */
export async function browserPage(desktop, body, options) {
  const page = desktop.file("page-*.html", "");
  desktop.file(basename(page), `<!doctype html><meta charset="utf-8"><title>${basename(page)}</title><body>${body}`);
  const application = await browserAt(desktop, `file://${page}`, basename(page), options);
  const { evaluate } = application;
  await until("the page to have the focus", () =>
    evaluate(() => {
      document.body.firstElementChild.focus();
      return document.hasFocus();
    }),
  );
  // A page that is busy with its first paint could answer a copy later than Enso waits for it.
  await until("the first paint", () => evaluate(() => performance.getEntriesByType("paint").length));
  // About once in a hundred starts, Chromium drops the first keys even though the page has the focus.
  await evaluate(() => addEventListener("keyup", () => Object.assign(window, { getsKeys: true })));
  await until("the page to get keys", () =>
    desktop.keys(...tap(Key.shift)).then(() => evaluate(() => window.getsKeys)),
  );
  return {
    ...application,
    text: () => evaluate(() => document.body.firstElementChild.value ?? document.body.firstElementChild.innerText),
    async selectAll() {
      await desktop.xdotool("key", "ctrl+a");
      await until("the highlight", () => evaluate(() => getSelection().toString()));
    },
  };
}

export const browser = (desktop, text = "") => browserPage(desktop, `<textarea rows="9" cols="60">${text}</textarea>`);

/** A terminal that shows `text` and records every byte that is typed or pasted into it. */
export async function terminal(
  desktop,
  program = "xterm",
  text = "",
  then = 'stty raw -echo; : > "$0.ready"; exec cat > "$0.typed"',
) {
  const script = desktop.file("terminal-*", `#!/bin/sh\nprintf %s '${text}'\n${then}\n`, 0o755);
  const typed = desktop.file(`${basename(script)}.typed`, "");
  const args =
    program === "xterm"
      ? ["-T", basename(script), "-e", script]
      : ["--no-remote", "-t", basename(script), "-e", script];
  const application = await opened(desktop, desktop.spawn(program, args), basename(script));
  await until("the terminal's program", () => existsSync(`${script}.ready`));
  return { ...application, script, text: () => readFileSync(typed, "utf8") };
}

export const fileManager = (desktop, folder) =>
  opened(desktop, desktop.spawn("pcmanfm", [folder]), `^${basename(folder)}$`);
