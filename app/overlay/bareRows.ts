// The rows of a line that has no command's name: the listed values of `bare` commands, such as applications. Only the
// overlay has them, so a line in a script or a hotkey never depends on what is installed or open.
import { type BareList, type Catalogue, type CommandInfo, isOffered } from "../commands/catalogue.ts";
import type { UsageWeights } from "../commands/usageHistory.ts";
import { candidateAt, indexOfCandidate, search } from "../matching/candidates.ts";
import { foldWords } from "../matching/fold.ts";
import { MatchQuality } from "../matching/matchQuality.ts";
import type { Line } from "../parser/line.ts";
import { MAX_SUGGESTIONS, type Row, type Rows, rowOf } from "./rows.ts";

interface Found {
  row: Row;
  /** Above 0 if the row may be the main line. */
  score: number;
  /** How much the user has chosen it on a line with no name. */
  weight: number;
  /** It comes before a command that has only claimed the line by its `fallback` pattern. */
  beatsClaim?: boolean;
}

const Score = { exact: 1, prefix: 0.8, pattern: 0.75, wholeWords: 0.7, initials: 0.5 };
const KEYWORD_FACTOR = 0.78;
/** The most that use adds to a score. */
const USAGE_BONUS = 0.5;
/** Nearly any typo is the initials of some long title, so only shorter texts match by initials. */
const MAX_WORDS_FOR_INITIALS = 4;
/** How many rows go to items when a command fits the line too. */
const RESERVED_ROWS = 3;
const MAX_QUERY_LENGTH = 300;

function wordsOf(text: string): string[] {
  return foldWords(text).match(/[\p{L}\p{N}]+/gu) ?? [];
}

function scoreOf(quality: MatchQuality, query: string, text: string): number {
  if (quality === MatchQuality.exact) return Score.exact;
  if (quality === MatchQuality.prefix) return Score.prefix;
  if (quality !== MatchQuality.words) return 0;
  const words = wordsOf(text);
  if (wordsOf(query).every((typed) => words.some((word) => word.startsWith(typed)))) return Score.wholeWords;
  return words.length <= MAX_WORDS_FOR_INITIALS ? Score.initials : 0;
}

/** The loosest match that could score more than `floor`, if an exact one scores `top`. */
function loosestAbove(floor: number, top: number): MatchQuality {
  if (floor === 0) return MatchQuality.substring;
  if (top * Score.wholeWords > floor) return MatchQuality.words;
  return top * Score.prefix > floor ? MatchQuality.prefix : MatchQuality.exact;
}

/** Returns the score of each item that matches, by its index. Unused items that cannot pass `floor` are not looked for. */
function scoresIn(
  list: BareList,
  query: string,
  uses: ReadonlyMap<number, number>,
  floor: number,
): Map<number, number> {
  const scores = new Map<number, number>();
  const add = (index: number, score: number): void => void scores.set(index, Math.max(score, scores.get(index) ?? 0));
  const limit = MAX_SUGGESTIONS + 1;
  const worst = uses.size > 0 ? MatchQuality.substring : loosestAbove(floor, list.topRank);
  const byText = search(list.texts, query, { limit, worst, uses });
  for (const { index, quality } of byText) add(index, scoreOf(quality, query, candidateAt(list.texts, index)));
  const isFull = (byText[limit - 1]?.quality ?? MatchQuality.none) <= MatchQuality.prefix;
  if (isFull || KEYWORD_FACTOR * list.topRank <= floor) return scores;
  for (const { index, quality } of search(list.keywords, query, { limit, worst: MatchQuality.words })) {
    const score = scoreOf(quality, query, candidateAt(list.keywords, index));
    if (score > Score.initials) add(list.keywordOwners[index] as number, KEYWORD_FACTOR * score);
  }
  return scores;
}

/** The row for `command` with its name written out, and `typed` or the `item` that it matches as its argument. */
function namedRow(command: CommandInfo, typed: string, item?: string): Row {
  const entry = { name: command.summary.name, command, before: [], text: "" };
  return rowOf({ entry, head: "", quality: MatchQuality.none, rest: typed }, item);
}

function itemRow(command: CommandInfo, list: BareList, index: number, query: string): Row {
  const { name } = command.summary;
  const listed = {
    text: candidateAt(list.texts, index),
    detail: list.details[index],
    occurrence: list.occurrences[index] ?? 0,
  };
  const stage = { command: name, text: "", abbreviated: true, abbreviation: "", listed };
  const usageRecord = list.learns
    ? { line: `${name} ${listed.text}`, used: [{ name, candidate: listed.text }] }
    : { line: `${name} ${query}`, used: [] };
  return {
    ...namedRow(command, query, listed.text),
    detail: listed.detail,
    iconSource: list.icons[index],
    action: { type: "run", invocation: { stages: [stage] }, usageRecord, sticky: command.sticky ?? false },
  };
}

function itemsOf(
  command: CommandInfo,
  list: BareList,
  line: Line,
  { candidates }: UsageWeights,
  floor: number,
): Found[] {
  const used = [...(candidates.get(command.summary.name) ?? [])];
  const uses = new Map(used.map(([text, weight]) => [indexOfCandidate(list.texts, text), weight]));
  uses.delete(-1);
  const asTyped = scoresIn(list, line.text, uses, floor);
  const byKeys = line.latin !== line.text && ![...asTyped.values()].some(Boolean);
  const [query, scores] = byKeys
    ? [line.latin.trim(), scoresIn(list, line.latin, uses, floor)]
    : [line.text.trim(), asTyped];

  function total(index: number): number {
    const [fit, weight] = [(scores.get(index) ?? 0) * (list.ranks[index] as number), uses.get(index) ?? 0];
    return fit && fit + (USAGE_BONUS * weight) / (weight + 1);
  }
  // A parent that matches is raised to just above its best child.
  const totals = new Map([...scores.keys()].map((index) => [index, total(index)]));
  for (const [index, score] of totals) {
    const parent = list.parents[index] as number;
    if (totals.get(parent)) totals.set(parent, Math.max(totals.get(parent) ?? 0, score + 0.001));
  }
  return [...totals].map(([index, score]) => ({
    // Few of the items that match are shown, so a row is made only when it is needed.
    get row() {
      return itemRow(command, list, index, query);
    },
    score,
    weight: uses.get(index) ?? 0,
    beatsClaim: scores.get(index) === Score.exact && /^\S*\p{L}\S*$/u.test(query),
  }));
}

function findBare(line: Line, { commands }: Catalogue, usageWeights: UsageWeights, count: number): Found[] {
  const typed = line.text.trim();
  let found: Found[] = [];
  for (const command of commands) {
    if (!command.bare || !isOffered(command)) continue;
    const { list, pattern } = command.bare;
    const floor = found[count - 1]?.score ?? 0;
    if (list && typed.length <= MAX_QUERY_LENGTH) found.push(...itemsOf(command, list, line, usageWeights, floor));
    if (pattern && typed.slice(0, MAX_QUERY_LENGTH).search(pattern) >= 0)
      found.push({ row: namedRow(command, typed), score: Score.pattern, weight: 0, beatsClaim: true });
    found = found.sort((one, other) => other.score - one.score).slice(0, count);
  }
  return found;
}

/** A line that runs a command goes on running it, until the user has chosen the item more than the command. */
function takesMainLine(best: Found, main: Row, { names }: UsageWeights): boolean {
  if (main.action?.type !== "run") return true;
  if (main.claimed) return Boolean(best.beatsClaim) || best.weight > 0;
  const { invocation, usageRecord } = main.action;
  const commandWeight = names.get(usageRecord.used[0]?.name ?? "") ?? 0;
  if (main.weak && commandWeight === 0) return true;
  return invocation.stages.every(({ abbreviated }) => abbreviated) && best.weight > commandWeight;
}

/** Adds the items that match the line to `named`, the rows of the commands that it may name. */
export function withBareRows(line: Line, named: Rows, catalogue: Catalogue, usageWeights: UsageWeights): Rows {
  const [main, ...others] = named;
  if (main.secret || !foldWords(line.text)) return named;
  const namesCommand = main.action?.type === "run" && !main.weak;
  const found = findBare(line, catalogue, usageWeights, namesCommand ? RESERVED_ROWS : MAX_SUGGESTIONS + 1);
  const [best] = found;
  if (!best) return named;
  const close = found.filter(({ score }) => score > 0).map(({ row }) => row);
  const loose = found
    .filter(({ score }) => score === 0 && !namesCommand)
    .slice(0, RESERVED_ROWS)
    .map(({ row }) => row);
  const leads = close.length > 0 && takesMainLine(best, main, usageWeights);
  const first = leads ? (close.shift() as Row) : main;
  const commands = [...(leads && main.action?.type === "run" ? [main] : []), ...others];
  const strong = commands.filter(({ weak }) => !weak).slice(0, MAX_SUGGESTIONS - Math.min(RESERVED_ROWS, close.length));
  // Names that have nothing of the line in them are guesses at a typo, which the line is not if an item fits it.
  const isWorthShowing = ({ weak, spans }: Row): unknown =>
    weak && (!leads || spans.some(({ style }) => style === "typed"));
  const rest = [...strong, ...close, ...commands.filter(isWorthShowing), ...loose];
  return [first, ...rest.slice(0, MAX_SUGGESTIONS)];
}
