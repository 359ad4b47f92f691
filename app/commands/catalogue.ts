// The loaded commands as plain data, and every name that can be typed for them: their own, synonyms, keywords and
// aliases.
import { quote } from "../base/text.ts";
import { type Candidates, packCandidates } from "../matching/candidates.ts";
import { foldWords } from "../matching/fold.ts";
import type { LatinWords } from "../parser/line.ts";
import { type StageRange, splitPipe } from "../parser/pipes.ts";
import { tokenize } from "../parser/tokens.ts";

export interface SourcePlace {
  file: string;
  line: number;
}

export interface Example {
  line: string;
  selection?: string;
  /** Absent for a command that produces no result. */
  result?: string;
}

/** The description of a command that help shows. */
export interface CommandSummary {
  name: string;
  /** The name with its arguments, as in `greet [name]`. */
  usage: string;
  description: string;
  /** Markdown. */
  help: string;
  builtIn: boolean;
  /** The plugin that provides the command. */
  plugin?: string;
  /** Where the command is defined. */
  at?: SourcePlace;
  synonyms: readonly string[];
  examples: readonly Example[];
  author?: string;
  homepage?: string;
  license?: string;
}

/** The listed values of a `bare` command's first argument. The arrays have an entry for each of `texts`. */
export interface BareList {
  texts: Candidates;
  details: (string | undefined)[];
  /** Emoji, or the places of images, which the host loads when a row is shown. */
  icons: (string | undefined)[];
  /** From 0 to 1: how a match counts against an equally good match of another item. */
  ranks: Float32Array;
  /** The index of the item that has to come before this one, or -1. */
  parents: Int32Array;
  /** How many earlier items have the same text and detail. */
  occurrences: Uint32Array;
  /** The highest of `ranks`. */
  topRank: number;
  keywords: Candidates;
  /** For each keyword, the index of its item. */
  keywordOwners: Uint32Array;
  /** Whether the text of a chosen item may be stored in the usage history. */
  learns: boolean;
}

/** Names an item of a `BareList`. */
export interface ListedItem {
  text: string;
  detail?: string;
  occurrence: number;
}

/** A command as plain data: all that main needs to match it without asking the host. */
export interface CommandInfo {
  summary: CommandSummary;
  icon?: string;
  /** An image that the host loads as the icon when a row needs it. */
  iconSource?: string;
  /** The host works out a detail for the command's row while that is on the screen. */
  hasDetail?: true;
  /** All that follows the name is the command's text, bars included. */
  raw?: boolean;
  /** Present if the command takes text after its name. With `candidates`, that text should be one of them. */
  argument?: { hint: string; candidates?: Candidates };
  hidden?: boolean;
  /** The command's `when` returned false. */
  unavailable?: boolean;
  sticky?: boolean;
  fallback?: boolean | RegExp;
  /** What the overlay matches from the start of a line, with no name typed. */
  bare?: { list?: BareList; pattern?: RegExp };
  keywords?: readonly string[];
  secondary?: boolean;
  /** The text after the name is masked, and never stored. */
  secret?: boolean;
}

/** A command's name and the text that follows it. */
export interface Stage {
  command: string;
  text: string;
  /** The name was not typed in full. */
  abbreviated?: boolean;
  /**
   * What the user typed in the overlay in place of the whole name, folded. It is empty if no name was typed, as on a
   * fallback's row. A line from a script, a hotkey or a terminal has none.
   */
  abbreviation?: string;
  /** Only one letter of the name was typed, perhaps by accident. */
  letter?: true;
  /** Lets listed arguments match by key position. */
  latin?: LatinWords;
  /** The first argument's value, for a line with no name. */
  listed?: ListedItem;
}

export interface Invocation {
  /** Two or more stages form a pipe. */
  stages: Stage[];
  /** The host's id for the suggestion or preview item that the user chose. */
  pick?: string;
  /** The host's id for the row that the first stage is an action on. */
  subject?: string;
  /** The line was not typed in the overlay, so its commands have not refreshed their arguments yet. */
  withoutOverlay?: boolean;
}

/** A name that can be typed: a command's own, a synonym, or an alias from the settings. */
export interface NameEntry {
  name: string;
  command: CommandInfo;
  /** An alias may expand to a pipe: `before` holds the earlier stages, and `text` follows the last command's name. */
  before: Stage[];
  text: string;
  /** An abbreviation that also fits another command means that one. */
  secondary?: boolean;
}

export interface Catalogue {
  /** In alphabetical order. */
  commands: CommandInfo[];
  entries: NameEntry[];
  names: Candidates;
  indexOf: ReadonlyMap<string, number>;
  /** The folded names of the disabled commands. */
  disabledNames: string[];
  /** Errors in the `aliases` and `disabled` settings. */
  problems: string[];
  /** Why the command file, or a part of it, did not load. It may be why a name is unknown. */
  loadError?: string;
}

export interface CatalogueSettings {
  disabled?: readonly string[];
  aliases?: Readonly<Record<string, string>>;
}

/** Returns the errors. An alias must use full command names, so that a new command never changes its meaning. */
function addAliases(entries: Map<string, NameEntry>, aliases: Readonly<Record<string, string>>): string[] {
  const lines = new Map(Object.entries(aliases).map(([name, line]) => [foldWords(name), line]));
  const commands = new Map(entries);

  /** Splits a stage after the longest run of words that is the name of a command or an alias. */
  function splitName(stage: string): { name: string; text: string } | undefined {
    return tokenize(stage)
      .map(({ end }) => ({ name: foldWords(stage.slice(0, end)), text: stage.slice(end).trim() }))
      .findLast(({ name }) => lines.has(name) || commands.has(name));
  }

  /** `through` lists the aliases that led here, to detect a cycle. */
  function expand(name: string, through: string[]): Omit<NameEntry, "name"> {
    const line = lines.get(name);
    if (line === undefined) return commands.get(name) as NameEntry;
    if (through.includes(name)) throw new Error("points at itself");
    const nameIn = ({ start, end }: StageRange): string | undefined => splitName(line.slice(start, end))?.name;
    const isRaw = (range: StageRange): boolean => {
      const first = nameIn(range);
      return first !== undefined && expand(first, [...through, name]).command.raw === true;
    };
    const stages = splitPipe(line, (range) => nameIn(range) !== undefined, isRaw);
    return stages
      .map(({ start, end }) => {
        const stage = splitName(line.slice(start, end));
        if (!stage) throw new Error(`points at ${quote(line)}, which is not a command`);
        const inner = expand(stage.name, [...through, name]);
        return { ...inner, text: `${inner.text} ${stage.text}`.trim() };
      })
      .reduce((pipe, next) => ({
        ...next,
        before: [...pipe.before, { command: pipe.command.summary.name, text: pipe.text }, ...next.before],
      }));
  }

  return Object.keys(aliases).flatMap((name) => {
    try {
      entries.set(foldWords(name), { ...expand(foldWords(name), []), name, secondary: false });
      return [];
    } catch (error) {
      return [`The alias ${quote(name)} ${(error as Error).message}.`];
    }
  });
}

export function buildCatalogue(
  all: readonly CommandInfo[],
  { disabled = [], aliases = {} }: CatalogueSettings = {},
): Catalogue {
  const excluded = new Set(disabled.map(foldWords));
  const commands = all
    .filter(({ summary }) => !excluded.has(foldWords(summary.name)))
    .sort((one, other) => (one.summary.name < other.summary.name ? -1 : 1));

  const byName = new Map<string, NameEntry>();
  const add = (name: string, command: CommandInfo, secondary = command.secondary): void => {
    if (!byName.has(foldWords(name))) byName.set(foldWords(name), { name, command, before: [], text: "", secondary });
  };
  for (const group of [commands.filter(({ secondary }) => !secondary), commands.filter(({ secondary }) => secondary)]) {
    for (const command of group) add(command.summary.name, command);
    for (const command of group) for (const synonym of command.summary.synonyms) add(synonym, command);
  }
  for (const command of commands) for (const keyword of command.keywords ?? []) add(keyword, command, true);
  const known = new Set(all.map(({ summary }) => foldWords(summary.name)));
  const unknownNames = disabled
    .filter((name) => !known.has(foldWords(name)))
    .map((name) => `The setting “disabled” names ${quote(name)}, which is not a command.`);
  const problems = [...addAliases(byName, aliases), ...unknownNames];

  const entries = [...byName.values()];
  return {
    commands,
    entries,
    names: packCandidates(entries.map(({ name }) => name)),
    indexOf: new Map(entries.map(({ name }, index) => [name, index])),
    disabledNames: [...excluded].filter((name) => known.has(name)),
    problems,
  };
}

/** Whether a command is suggested. The others match only when their whole name is typed. */
export function isOffered({ hidden, unavailable }: CommandInfo): boolean {
  return !hidden && !unavailable;
}

/** The commands that help lists. */
export function summariesOf({ commands }: Catalogue): CommandSummary[] {
  return commands.filter(({ hidden }) => !hidden).map(({ summary }) => summary);
}

export function invocationName({ stages }: Invocation): string {
  return stages.map(({ command }) => command).join(" | ");
}
