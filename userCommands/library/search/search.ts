import { isRecord } from "../../../app/base/guards.ts";
import type { Enso } from "../api.ts";
import { command, Declaration, type Details } from "../command.ts";
import { internalsOf, Refusal } from "../internals.ts";
import { verbatim } from "../nouns/values.ts";
import type { PreviewItem } from "../preview.ts";
import { fetchPage, textOfPage } from "./fetchPage.ts";
import { formPage } from "./formPage.ts";
import { encoderFor, type Fields, fieldsOf, fill, hasPlaceholder } from "./query.ts";
import { type ResultsParser, resultsIn } from "./results.ts";

export interface SearchSpec extends Details {
  /** The search URL, with `{QUERY}` or `%s` where the query goes. */
  url: string;
  /** The URL to open when nothing is typed or selected. */
  defaultUrl?: string;
  /** The fields of a POST, as an object or as "q={QUERY}&lang=en". */
  postData?: Fields;
  /** The character set that the site expects queries in, such as "Shift_JIS". The default is UTF-8. */
  charset?: string;
  /** Previews the results of a typed query as a list. */
  parser?: ResultsParser;
}

/** Long enough to avoid a request for every letter of a word. */
const PREVIEW_DELAY_MS = 250;

function specError({ url, postData, parser }: SearchSpec): string | undefined {
  if (typeof url !== "string" || !URL.canParse(fill(url, "a"))) return "search takes a url";
  if (postData !== undefined && typeof postData !== "string" && !isRecord(postData))
    return "postData must be a string or an object";
  if (!hasPlaceholder(url) && !hasPlaceholder(postData ?? "")) return "the url or the postData must hold {QUERY} or %s";
  if (parser === undefined) return undefined;
  if (!["json", "html", "xml"].includes(parser?.type)) return "the parser's type must be json, html or xml";
  return parser.container === undefined || parser.title === undefined
    ? "the parser needs a container and a title"
    : undefined;
}

/** Declares a command that opens a web search for the typed or selected text. */
export function search(spec: SearchSpec): Declaration {
  const cause = specError(spec ?? {});
  if (cause) return new Declaration({ kind: "mistake", cause });
  const { url, defaultUrl, postData, charset = "utf-8", parser, ...details } = spec;

  async function preview(
    enso: Enso,
    query: string | undefined,
  ): Promise<string | PreviewItem<string | undefined>[] | undefined> {
    // Previews never send the selection over the network. Only running the command does.
    if (!parser || !query || internalsOf.get(enso)?.selected.has("query")) return undefined;
    const encode = await encoderFor(charset);
    const posts = postData !== undefined && !(parser.url && hasPlaceholder(parser.url));
    const form = posts
      ? fieldsOf(postData, query)
          .map((field) => field.map(encode).join("="))
          .join("&")
      : undefined;
    const page = await fetchPage(fill(parser.url ?? url, encode(query)), form, enso.signal);
    const results = await resultsIn(await textOfPage(page, charset), page.url, parser);
    return results.length > 0 ? results : "No results.";
  }

  async function run(enso: Enso, typed: string | undefined, chosen: string | undefined): Promise<void> {
    if (chosen) return enso.open(chosen);
    const query = typed ?? (await enso.getSelection()).text?.trim();
    if (!query && defaultUrl) return enso.open(defaultUrl);
    if (!query) throw new Refusal("Type or select something to search for.");
    const address = fill(url, (await encoderFor(charset))(query));
    const { host, protocol } = new URL(fill(url, "a"));
    await enso.confirmSending(query, host || protocol);
    return enso.open(postData === undefined ? address : await formPage(address, fieldsOf(postData, query), charset));
  }

  return command({
    previewDelay: PREVIEW_DELAY_MS,
    ...details,
    args: { query: { noun: verbatim, optional: true } },
    preview: (enso, { query }) => preview(enso, query),
    run: (enso, { query }, chosen) => run(enso, query, chosen),
  });
}
