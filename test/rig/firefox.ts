// Firefox on a page from a loopback server. The page asks that server for scripts to run, and posts their results.
import { EventEmitter, once } from "node:events";
import { mkdtempSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { opened } from "./applications.ts";
import { until } from "./until.ts";

const preferences = (port) => ({
  "browser.aboutwelcome.enabled": false,
  "browser.preonboarding.enabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "browser.newtabpage.enabled": false,
  "browser.newtab.preload": false,
  "browser.translations.enable": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "termsofuse.bypassNotification": true,
  "toolkit.telemetry.reportingpolicy.firstRun": false,
  "security.sandbox.warn_unprivileged_namespaces": false,
  "app.normandy.enabled": false,
  "dom.ipc.processPrelaunch.enabled": false,
  "layout.spellcheckDefault": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  // Any other request goes to the page's server, which refuses it.
  "network.proxy.type": 1,
  "network.proxy.http": "127.0.0.1",
  "network.proxy.http_port": port,
  "network.proxy.ssl": "127.0.0.1",
  "network.proxy.ssl_port": port,
  "network.proxy.failover_direct": false,
  "network.proxy.allow_bypass": false,
});

const runScripts = `
let outcome = {};
for (;;) {
  const script = await (await fetch("/next", { method: "POST", body: JSON.stringify(outcome) })).text();
  try {
    outcome = { value: await (0, eval)(script) };
  } catch (error) {
    outcome = { error: String(error) };
  }
}`;

async function servePage(html) {
  const page = new EventEmitter();
  let waiting = null;
  const server = createServer(async (request, response) => {
    if (request.url === "/") return response.writeHead(200, { "content-type": "text/html" }).end(html);
    if (request.url !== "/next") return response.writeHead(404).end();
    const outcome = JSON.parse(Buffer.concat(await request.toArray()).toString());
    waiting = response;
    page.emit("outcome", outcome);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");

  /** Calls `script` in the page with `args`, and returns its result. */
  async function evaluate(script, ...args) {
    const response = await until("the page to ask for a script", () => waiting, 60_000);
    waiting = null;
    response.end(`(${script})(...${JSON.stringify(args)})`);
    const [{ value, error }] = await once(page, "outcome");
    if (error) throw new Error(error);
    return value;
  }
  return { server, port: server.address().port, evaluate };
}

/** Starts Firefox with a new profile. All its requests go to `port` on loopback. */
export function spawnFirefox(desktop, url, port = 1) {
  const profile = mkdtempSync(join(desktop.folder, "firefox-"));
  desktop.file(
    `${basename(profile)}/user.js`,
    Object.entries(preferences(port))
      .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`)
      .join(""),
  );
  const flags = ["--no-remote", "--profile", profile, "--width", "800", "--height", "500"];
  return desktop.spawn("firefox-esr", [...flags, url], { env: { MOZ_CRASHREPORTER_DISABLE: "1", TMPDIR: profile } });
}

/** Firefox on a page whose first element has the focus. */
export async function firefoxPage(desktop, body) {
  const title = basename(desktop.file("firefox-page-*", ""));
  const { server, port, evaluate } = await servePage(
    `<!doctype html><meta charset="utf-8"><title>${title}</title><script type="module">${runScripts}</script><body>${body}`,
  );
  const process = spawnFirefox(desktop, `http://127.0.0.1:${port}/`, port);
  const application = await opened(desktop, process, title);
  await until("the page to have the focus", () =>
    evaluate(() => {
      document.body.firstElementChild.focus();
      return document.hasFocus();
    }),
  );
  return {
    ...application,
    evaluate,
    async close() {
      await application.close();
      server.closeAllConnections();
      server.close();
    },
    text: () => evaluate(() => document.body.firstElementChild.value ?? document.body.firstElementChild.innerText),
    async selectAll() {
      await desktop.xdotool("key", "ctrl+a");
      await until("the highlight", () =>
        evaluate(() => {
          const { selectionStart, selectionEnd } = document.activeElement;
          return selectionEnd > selectionStart || !getSelection().isCollapsed;
        }),
      );
    },
  };
}

export const firefox = (desktop, text = "") => firefoxPage(desktop, `<textarea rows="9" cols="60">${text}</textarea>`);
