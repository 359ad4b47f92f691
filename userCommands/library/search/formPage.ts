// A browser can only be opened with a URL, so a POST search opens a temporary page whose form submits itself.
import { mkdtemp, readdir, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ignore } from "../../../app/base/async.ts";
import { html } from "../html.ts";

const PREFIX = "enso-search-";
/** How long the page is kept: long enough for a browser to start. It is then deleted because it contains the query. */
const KEEP_MS = 60_000;

/** Also deletes the pages left by hosts that exited before their clean-up timer fired. */
async function removeExpiredPages(): Promise<void> {
  const folders = (await readdir(tmpdir()))
    .filter((name) => name.startsWith(PREFIX))
    .map((name) => join(tmpdir(), name));
  await Promise.allSettled(
    folders.map(
      async (folder) => Date.now() - (await stat(folder)).mtimeMs >= KEEP_MS && rm(folder, { recursive: true }),
    ),
  );
}

export async function formPage(url: string, fields: [string, string][], charset: string): Promise<string> {
  const inputs = fields.map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`);
  // A field named "submit" would hide the form's own method.
  const page = html`<!doctype html><meta charset="utf-8"><title>Searching&hellip;</title>
<form method="post" action="${url}" accept-charset="${charset}">${inputs}<noscript><button>Search</button></noscript></form>
<script>HTMLFormElement.prototype.submit.call(document.forms[0])</script>`;
  // `enso run` exits before the timer below fires, so its page is deleted by a later search.
  await removeExpiredPages().catch(ignore);
  const path = join(await mkdtemp(join(tmpdir(), PREFIX)), "search.html");
  await writeFile(path, String(page), { mode: 0o600 });
  setTimeout(removeExpiredPages, KEEP_MS + 1000).unref();
  return path;
}
