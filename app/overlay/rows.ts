// Turns a line into the overlay's rows. The first row is the main line: what runs on release
// unless the user moves the highlight.

import { oneOf, quote, shorten } from "../base/text.ts";
import { type Catalogue, type Invocation, isOffered, type NameEntry } from "../commands/catalogue.ts";
import { matchNames, type NameMatch, nearestEntries } from "../commands/nameMatches.ts";
import type { UsageRecord, UsageWeights } from "../commands/usageHistory.ts";
import { candidateAt, indexOfCandidate, type Match, search, typedRuns } from "../matching/candidates.ts";
import { foldWords } from "../matching/fold.ts";
import { isCloseMatch, MatchQuality } from "../matching/matchQuality.ts";
import { type Line, latinWordsOf, lineOf, slice } from "../parser/line.ts";
import { type StageRange, splitPipe } from "../parser/pipes.ts";
import { isPreposition, meansSelection } from "../parser/words.ts";
import type { Span } from "./view.ts";

/** What releasing the trigger on a row does. */
export type Action =
  | { type: "run"; invocation: Invocation; usageRecord: UsageRecord; sticky: boolean }
  /** Answers a question with the typed text, or with the index of the chosen item. */
  | { type: "answer"; answer: string | number }
  | { type: "refuse"; text: string; caption?: string };

export interface Row {
  spans: Span[];
  description: string;
  detail?: string;
  icon?: string;
  /** Absent if releasing the trigger does nothing. */
  action?: Action;
  /** The line names no command, but matches this command's `fallback` pattern. */
  claimed?: boolean;
  /** It gives way to an item that fits the line, as a loose match, a fallback or a `secondary` command does. */
  weak?: boolean;
  /** An image that the host has yet to load as the `icon`. */
  iconSource?: string;
  /** The command that the host is to ask for the `detail`. */
  detailSource?: string;
  /** The command takes all the rest of the line, bars included. */
  raw?: boolean;
  /** For a preview's first item: the main line runs on it. */
  preselected?: boolean;
  /** For a preview's item that has a preview of its own, the id by which the host makes that. */
  previewId?: string;
  /** The line after Tab is pressed on this row. */
  completion?: string;
  /** The line may contain a secret, so it must not be stored or shown as it was typed. */
  secret?: boolean;
  /** Its text may be a secret that is meant for another command, so this one's preview must not get it. */
  isWithheld?: true;
}

export type Rows = [main: Row, ...suggestions: Row[]];

export const MAX_SUGGESTIONS = 8;
const MAX_NEAREST = 3;
/** A candidate may be of any length. A row shows at most this many characters of it. */
const MAX_SHOWN_LENGTH = 300;
const MISSING_COMMAND = "A command has to follow “|”.";
const NO_STAGE: Row = {
  spans: [{ text: "command", style: "hint" }],
  description: MISSING_COMMAND,
  action: { type: "refuse", text: MISSING_COMMAND },
};

export function spansOf(text: string, typed: string): Span[] {
  return typedRuns(shorten(text, MAX_SHOWN_LENGTH), typed).map((run) => ({
    text: run.text,
    style: run.typed ? "typed" : "completed",
  }));
}

export function masked(text: string): string {
  return "•".repeat([...text].length);
}

/** `candidate` takes the place of what was typed after the name. */
export function rowOf(
  { entry, head, quality, rest, latinRest = rest, secret = entry.command.secret }: Omit<NameMatch, "words">,
  candidate?: string,
): Row {
  const { name, command, before } = entry;
  const { summary, argument, icon, sticky = false } = command;
  const text = candidate ?? rest;
  const spans = spansOf(name, head);
  if (candidate !== undefined) spans.push({ text: " ", style: "typed" }, ...spansOf(candidate, rest));
  else if (text) spans.push({ text: ` ${secret ? masked(text) : text}`, style: "typed" });
  else if (argument?.hint && !entry.text) spans.push({ text: ` ${argument.hint}`, style: "hint" });

  const abbreviated = quality !== MatchQuality.exact;
  const letter = (abbreviated && !rest && head.trim().length === 1) || undefined;
  const latin = secret || candidate !== undefined ? undefined : latinWordsOf({ text: rest, latin: latinRest });
  const stage = { command: summary.name, text: `${entry.text} ${text}`.trim(), abbreviated, letter, latin };
  const abbreviation = abbreviated ? foldWords(head) : undefined;
  const stages = [...before, stage].map((each) => ({ ...each, abbreviation }));
  const about = summary.description || `Runs ${summary.name}.`;
  const expansion = [...before, { command: summary.name, text: secret ? "" : entry.text }].map((part) =>
    `${part.command} ${part.text}`.trim(),
  );
  const usageRecord = {
    line: secret ? name : `${name} ${text}`.trim(),
    used: candidate === undefined ? [{ name }] : [{ name }, { name, candidate }],
    latin,
  };
  return {
    spans,
    icon,
    iconSource: command.iconSource,
    detailSource: command.hasDetail && summary.name,
    raw: command.raw,
    description: name === summary.name ? about : `${expansion.join(" | ")}: ${about}`,
    action: { type: "run", invocation: { stages }, usageRecord, sticky },
    weak: (entry.secondary && abbreviated && quality !== MatchQuality.none) || undefined,
    completion: argument ? `${name} ${text}` : name,
    secret,
    isWithheld: (secret && !command.secret) || undefined,
  };
}

interface RowGroups {
  /** Rows that may be the main line. */
  close: Row[];
  /** Rows whose name matches but whose argument is none of the candidates. Running such a row shows that error. */
  unknownArgument: Row[];
  /** Rows that run only when chosen. */
  loose: Row[];
}

function addRows(nameMatch: NameMatch, limit: number, usageWeights: UsageWeights, rows: RowGroups): void {
  const { entry, quality, rest, latinRest = rest } = nameMatch;
  const { argument } = entry.command;
  const candidates = nameMatch.secret || entry.text || meansSelection(rest.trim()) ? undefined : argument?.candidates;
  const named = isCloseMatch(quality) ? rows.close : rows.loose;
  if (!candidates || !rest) named.push(rowOf(nameMatch));
  if (!candidates || (!rest && limit === 1)) return;

  const used = [...(usageWeights.candidates.get(entry.name) ?? [])];
  const uses = new Map(used.map(([text, weight]) => [indexOfCandidate(candidates, text), weight]));
  uses.delete(-1);
  const hasClose = (found: Match[]): boolean => found.some((match) => isCloseMatch(match.quality));
  const asTyped = search(candidates, rest, { limit, uses });
  const byKeys = latinRest === rest || hasClose(asTyped) ? [] : search(candidates, latinRest, { limit, uses });
  const [matches, query] = hasClose(byKeys) || asTyped.length === 0 ? [byKeys, latinRest] : [asTyped, rest];
  for (const match of matches) {
    // Until the name is complete, other commands are likelier to be wanted than this command's candidates.
    const close = rest ? isCloseMatch(match.quality) : quality === MatchQuality.exact;
    (close ? named : rows.loose).push(rowOf({ ...nameMatch, rest: query }, candidateAt(candidates, match.index)));
  }
  if (rest && isCloseMatch(quality) && !hasClose(matches)) {
    rows.unknownArgument.push({
      ...rowOf(nameMatch),
      description: `${quote(rest.trim())} is not a known ${argument?.hint}.`,
      weak: true,
    });
  }
}

function weak(row: Row): Row {
  return { ...row, weak: true };
}

function unknownRows(line: Line, loose: Row[], catalogue: Catalogue): Rows {
  const unnamed = (entry: NameEntry, rest: string): Row => rowOf({ entry, head: "", quality: MatchQuality.none, rest });
  const near =
    loose.length > 0 ? loose : nearestEntries(line.text, catalogue, MAX_NEAREST).map((entry) => unnamed(entry, ""));
  const fallbackEntries = catalogue.entries.filter(
    ({ name, command }) => command.fallback && isOffered(command) && name === command.summary.name,
  );
  const fallbackRow = (entry: NameEntry): Row => unnamed(entry, entry.command.argument ? line.text.trim() : "");
  const fallbacks = fallbackEntries
    .filter(({ command }) => command.fallback === true)
    .slice(0, MAX_SUGGESTIONS - MAX_NEAREST)
    .map(fallbackRow);
  const patternMatch = fallbackEntries.find(
    ({ command: { fallback } }) =>
      fallback instanceof RegExp && line.text.trim().slice(0, MAX_SHOWN_LENGTH).search(fallback) >= 0,
  );
  if (patternMatch) return [{ ...fallbackRow(patternMatch), claimed: true }];

  const names = new Set(
    near.flatMap(({ action }) => (action?.type === "run" ? (action.usageRecord.used[0]?.name ?? []) : [])),
  );
  const caption =
    names.size > 0 ? `Did you mean ${oneOf([...names].slice(0, MAX_NEAREST).map(quote))}?` : "“help” lists them all.";
  const words = foldWords(line.text.slice(0, 200)).split(" ");
  const namedEntry = words
    .map((_, count) => catalogue.entries[catalogue.indexOf.get(words.slice(0, count).join(" ")) ?? -1])
    .findLast(Boolean);
  const off = catalogue.disabledNames.find((name) => `${words.join(" ")} `.startsWith(`${name} `));
  const text = `${quote(line.text.trim())} is not a command${off ? `: ${quote(off)} is switched off` : ""}.`;
  const unknown: Row = {
    spans: [{ text: line.text.trimStart(), style: "typed" }],
    description: text,
    action: {
      type: "refuse",
      text: catalogue.loadError && !off ? `${text} ${catalogue.loadError}` : text,
      caption: namedEntry ? `${quote(namedEntry.name)} takes no argument.` : caption,
    },
  };
  return [unknown, ...[...near.slice(0, MAX_SUGGESTIONS - fallbacks.length), ...fallbacks].map(weak)];
}

function stageRows(line: Line, catalogue: Catalogue, usageWeights: UsageWeights): Rows {
  const rows: RowGroups = { close: [], unknownArgument: [], loose: [] };
  const nameMatches = matchNames(line, catalogue, usageWeights.names, MAX_SUGGESTIONS + 1).slice(
    0,
    MAX_SUGGESTIONS + 1,
  );
  // Until a name is complete, the text after it may be a password for any command that the name could match.
  const secret =
    (nameMatches[0]?.quality !== MatchQuality.exact || nameMatches[0].entry.command.secret) &&
    nameMatches.some(({ entry, rest }) => entry.command.secret && rest)
      ? true
      : undefined;
  for (const [place, nameMatch] of nameMatches.entries())
    addRows({ ...nameMatch, secret }, place === 0 ? MAX_SUGGESTIONS + 1 : 1, usageWeights, rows);
  const [main, ...others] = [...rows.close, ...rows.unknownArgument];
  // A sum such as "sin 30" is no abbreviation of a secondary command.
  const [claimed] = main?.weak && main === rows.close[0] && !secret ? unknownRows(line, rows.loose, catalogue) : [];
  if (claimed?.claimed) return [claimed, main as Row];
  if (main) return [main, ...[...others, ...rows.loose.map(weak)].slice(0, MAX_SUGGESTIONS)];
  if (!secret) return unknownRows(line, rows.loose, catalogue);
  const afterName = /\S\s/.exec(line.text)?.index ?? line.text.length;
  const maskedLine = lineOf(line.text.slice(0, afterName + 2) + masked(line.text.slice(afterName + 2)));
  // With no entries, no fallback command is offered the secret.
  const [unknown, ...near] = unknownRows(maskedLine, rows.loose, { ...catalogue, entries: [] });
  return [{ ...unknown, secret }, ...near];
}

/** Appends `row` as the next stage of the pipe that `pipe` shows. */
function piped(pipe: Row, row: Row): Row {
  const spans: Span[] = [
    ...pipe.spans.filter(({ style }) => style !== "hint"),
    { text: " | ", style: "typed" },
    ...row.spans,
  ];
  const [first, next] = [pipe.action, row.action];
  const secret = pipe.secret || row.secret;
  if (first?.type !== "run") return { spans, description: pipe.description, action: first, secret };
  if (next?.type !== "run") return { ...row, spans, secret };
  const invocation = { stages: [...first.invocation.stages, ...next.invocation.stages] };
  const usageRecord = {
    line: `${first.usageRecord.line} | ${next.usageRecord.line}`,
    used: [...first.usageRecord.used, ...next.usageRecord.used],
    latin: [...(first.usageRecord.latin ?? []), ...(next.usageRecord.latin ?? [])],
  };
  return {
    ...row,
    spans,
    secret,
    action: { ...next, invocation, usageRecord },
    completion: `${pipe.completion?.trim()} | ${row.completion}`,
  };
}

/**
 * Whether the text after a bar begins with a command's name. A match of a `fallback` pattern does not count, and nor
 * does a preposition inside a name, such as the "with" of "open with".
 */
function beginsStage(text: string, { action, claimed, completion = "" }: Row): boolean {
  const word = foldWords(/\S+/.exec(text)?.[0] ?? "");
  return action?.type === "run" && !claimed && (!isPreposition(word) || foldWords(completion).startsWith(word));
}

function isRunnable([{ action }]: Rows): boolean {
  return action?.type === "run";
}

/**
 * The rows for a line's first stage, in which no bar is followed by a command's name. Such bars are normally text. But
 * in "upper case | zzz" the command before the bar takes no text, so the line is split there to report "zzz" instead.
 * Likewise "trim | 2+2" is a pipe, while "12 | 10" is one sum.
 */
function firstStageRows(line: Line, rowsFor: (stage: Line) => Rows): Rows[] {
  const whole = rowsFor(line);
  const ranges = isRunnable(whole) ? [] : splitPipe(line.text);
  if (ranges.length < 2) return [whole];
  const [first, ...others] = ranges.map(({ start, end }) => rowsFor(slice(line, start, end))) as [Rows, ...Rows[]];
  const splits = !others.every(isRunnable) || others.every(([{ claimed }]) => claimed);
  return isRunnable(first) && splits ? [first, ...others] : [whole];
}

export function rowsOf(line: Line, catalogue: Catalogue, usageWeights: UsageWeights): Rows {
  if (line.text.trim() === "") return [{ spans: [], description: "Type a command, or “help” to see them all." }];
  const rowsFor = (stage: Line): Rows => (stage.text.trim() ? stageRows(stage, catalogue, usageWeights) : [NO_STAGE]);
  const laterStages: Rows[] = [];
  const takesRest = ({ start, end }: StageRange): boolean => rowsFor(slice(line, start, end))[0].raw === true;
  const startsStage = ({ start, end }: StageRange): boolean => {
    const rows = rowsFor(slice(line, start, end));
    const after = line.text.slice(start);
    // A bar at the very end starts a stage that is yet to be typed, unless the command before it takes it as text.
    const unfinished =
      after.trim() === "" && !isRunnable(rowsFor(slice(line, splitPipe(line.text).at(-2)?.start ?? 0)));
    const starts = unfinished || beginsStage(after, rows[0]);
    if (starts) laterStages.unshift(rows);
    return starts;
  };
  const [first] = splitPipe(line.text, startsStage, takesRest);
  return [...firstStageRows(slice(line, 0, first?.end), rowsFor), ...laterStages].reduce(
    (pipe, rows) => (isRunnable(pipe) ? rows : [rows[0]]).map((row) => piped(pipe[0], row)) as Rows,
  );
}
