import { command, nouns, search } from "enso";

/** `ENSO_WIKIPEDIA` selects another language's edition, or a mirror. */
const wikipedia = process.env.ENSO_WIKIPEDIA ?? "https://en.wikipedia.org";

/** Asks for confirmation, so that one letter typed by accident cannot send the selection to a website. */
const confirm = "letter";

function site(url: string, line: string, fallback = false): ReturnType<typeof search> {
  return search({ url, defaultUrl: new URL(url).origin, fallback, confirm, examples: [{ line }] });
}

/** Searches Google. */
export const cmd_google = site("https://www.google.com/search?q={QUERY}", "google c# & c++?", true);

/** Searches YouTube. */
export const cmd_youtube = site("https://www.youtube.com/results?search_query={QUERY}", "youtube knots");

/** Searches GitHub. */
export const cmd_github = site("https://github.com/search?q={QUERY}", "github launcher");

/** Searches the npm packages. */
export const cmd_npm = site("https://www.npmjs.com/search?q={QUERY}", "npm esbuild");

/** Finds a place on OpenStreetMap. */
export const cmd_map = site("https://www.openstreetmap.org/search?query={QUERY}", "map Kyoto");

/** Looks a word up in Wiktionary. */
export const cmd_define = site("https://en.wiktionary.org/w/index.php?search={QUERY}", "define quasimode");

/**
 * Searches Wikipedia, and lists the articles as you type.
 *
 * Set `ENSO_WIKIPEDIA` to an address such as `https://de.wikipedia.org` for another edition.
 */
export const cmd_wikipedia = search({
  url: `${wikipedia}/w/index.php?search={QUERY}`,
  defaultUrl: wikipedia,
  confirm,
  parser: {
    type: "json",
    url: `${wikipedia}/w/rest.php/v1/search/title?q={QUERY}&limit=8`,
    container: "pages",
    title: "title",
    body: "description",
    href: ({ key }) => `/wiki/${encodeURIComponent(key)}`,
    thumbnail: "thumbnail.url",
  },
  examples: [{ line: "wikipedia Jef Raskin" }],
});

/** Searches with the engine that you name, or DuckDuckGo. */
export const cmd_search = command({
  args: { query: nouns.text, engine: { noun: nouns.searchEngine, role: "instrument", default: "DuckDuckGo" } },
  confirm,
  async run(enso, { query, engine }) {
    await enso.confirmSending(query, new URL(engine.url).host);
    await enso.open(engine.url.replace("{QUERY}", encodeURIComponent(query.trim())));
  },
  examples: [{ line: "search flexbox with mdn" }],
});

/** Starts an email in your mail program. */
export const cmd_email = command({
  args: {
    message: { noun: nouns.text, optional: true },
    recipient: { noun: nouns.email, role: "goal", optional: true },
  },
  async run(enso, { message, recipient }) {
    const text = message ?? (await enso.getSelection()).text ?? "";
    const [named] = recipient ? [] : await nouns.email.suggest(text, { enso, signal: enso.signal, typed: false });
    const body = named ? "" : text;
    const address = encodeURIComponent(recipient ?? named?.value ?? "").replace("%40", "@");
    await enso.open(`mailto:${address}${body ? `?body=${encodeURIComponent(body.replace(/\r?\n/g, "\r\n"))}` : ""}`);
  },
  examples: [{ line: "email running late to ada@example.org" }],
});
