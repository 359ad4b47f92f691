// The nouns that choose among known names.
import { Noun } from "../noun.ts";
import { lazily, listNoun, Names, namesOf } from "./list.ts";

export const boolean: Noun<boolean> = listNoun(
  "yes or no",
  lazily(() => namesOf({ yes: true, no: false, true: true, false: false, on: true, off: false })),
);

export interface Language {
  /** The ISO 639-1 code, such as "fr". */
  code: string;
  /** The language's English name. */
  name: string;
}

const languages = lazily(() => {
  const names = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const all = letters
    .flatMap((first) => letters.map((second) => first + second))
    // Leaves out withdrawn codes, such as "iw" for "he".
    .filter((code) => Intl.getCanonicalLocales(code)[0] === code)
    .flatMap((code): Language[] => (names.of(code) ? [{ code, name: names.of(code) as string }] : []));
  return new Names(
    all.map(({ name }) => name),
    all,
  );
});

export const language: Noun<Language> = new Noun("language", "list", (text, { typed }) => {
  const coded = text.length === 2 ? languages().values.find(({ code }) => code === text.toLowerCase()) : undefined;
  const named = languages()
    .suggest(text, typed)
    .filter(({ value }) => value !== coded);
  return coded ? [{ text: coded.name, value: coded, score: 1 }, ...named] : named;
});

export interface SearchEngine {
  name: string;
  /** The search URL, with `{QUERY}` where the query goes. */
  url: string;
}

const engines = {
  Google: "https://www.google.com/search?q={QUERY}",
  DuckDuckGo: "https://duckduckgo.com/?q={QUERY}",
  Bing: "https://www.bing.com/search?q={QUERY}",
  Wikipedia: "https://en.wikipedia.org/w/index.php?search={QUERY}",
  YouTube: "https://www.youtube.com/results?search_query={QUERY}",
  GitHub: "https://github.com/search?q={QUERY}",
  npm: "https://www.npmjs.com/search?q={QUERY}",
  MDN: "https://developer.mozilla.org/search?q={QUERY}",
};

export const searchEngine: Noun<SearchEngine> = listNoun(
  "search engine",
  lazily(
    () =>
      new Names(
        Object.keys(engines),
        Object.entries(engines).map(([name, url]) => ({ name, url })),
      ),
  ),
);

let commandNames = (): Names<string> => new Names([], []);

/** @internal Sets the names that the `command` noun accepts. The host calls this after loading the commands. */
export function setCommandNames(list: () => string[]): void {
  commandNames = lazily(() => {
    const names = list();
    return new Names(names, names);
  });
}

export const command: Noun<string> = listNoun("command", () => commandNames());
