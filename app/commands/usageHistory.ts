// The usage history: the lines that were run, and how often each name and candidate was used.
import { isRecord, isStrings } from "../base/guards.ts";
import type { LatinWords } from "../parser/line.ts";

export interface UsageEntry {
  /** A command's name, or a noun's label in angle brackets. */
  name: string;
  /** One of the command's candidates; absent for the name itself. */
  candidate?: string;
  /** The number of uses as of the time `at`, with older uses counting for less. */
  weight: number;
  at: number;
}

export interface UsageHistory {
  /** The lines that ran without failing, latest first. */
  history: string[];
  uses: UsageEntry[];
  /** The keys of the words in `history`, so that a line that matched by key position matches again. */
  latin?: LatinWords;
}

/** What running a row adds to the usage history. It never contains a secret. */
export interface UsageRecord {
  line: string;
  used: Pick<UsageEntry, "name" | "candidate">[];
  latin?: LatinWords;
}

export const emptyUsageHistory: UsageHistory = { history: [], uses: [] };

export const MAX_LINES = 200;
const MAX_USES = 1000;
const MAX_LATIN_WORDS = 200;
/** A use loses half its weight in a month, so that recent usage can overtake older usage. */
const HALF_LIFE_MS = 30 * 24 * 3600 * 1000;

function weightAt({ weight, at }: UsageEntry, now: number): number {
  return weight * 0.5 ** (Math.max(0, now - at) / HALF_LIFE_MS);
}

export function recordUsage(
  { history, uses, latin: known = [] }: UsageHistory,
  { line, used, latin = [] }: Partial<UsageRecord> & Pick<UsageRecord, "used">,
  now: number,
): UsageHistory {
  const updated = used.reduce((all: UsageEntry[], { name, candidate }) => {
    const earlier = all.find((use) => use.name === name && use.candidate === candidate);
    const weight = 1 + (earlier ? weightAt(earlier, now) : 0);
    return [{ name, candidate, weight, at: now }, ...all.filter((use) => use !== earlier)];
  }, uses);
  const lines =
    line === undefined ? history : [line, ...history.filter((earlier) => earlier !== line)].slice(0, MAX_LINES);
  const kept = [...new Map([...known, ...latin])]
    .slice(-MAX_LATIN_WORDS)
    .filter(([typed]) => lines.some((each) => each.includes(typed)));
  return { history: lines, uses: updated.slice(0, MAX_USES), ...(kept.length > 0 && { latin: kept }) };
}

/** Weights by name, and by candidate within each name. */
export interface UsageWeights {
  names: ReadonlyMap<string, number>;
  candidates: ReadonlyMap<string, ReadonlyMap<string, number>>;
}

export function computeUsageWeights({ uses }: UsageHistory, now: number): UsageWeights {
  const names = new Map<string, number>();
  const candidates = new Map<string, Map<string, number>>();
  for (const use of uses) {
    if (use.candidate === undefined) names.set(use.name, weightAt(use, now));
    else candidates.set(use.name, (candidates.get(use.name) ?? new Map()).set(use.candidate, weightAt(use, now)));
  }
  return { names, candidates };
}

function isUsageEntry(value: unknown): value is UsageEntry {
  if (!isRecord(value) || typeof value.name !== "string") return false;
  return (
    ["string", "undefined"].includes(typeof value.candidate) &&
    Number.isFinite(value.weight) &&
    Number.isFinite(value.at)
  );
}

function isLatinWord(value: unknown): value is LatinWords[number] {
  return isStrings(value) && value.length === 2 && value[0]?.length === value[1]?.length;
}

export function parseUsageHistory(stored: unknown): UsageHistory | undefined {
  if (!isRecord(stored) || !isStrings(stored.history) || !Array.isArray(stored.uses)) return undefined;
  if (!stored.uses.every(isUsageEntry)) return undefined;
  const latin = Array.isArray(stored.latin) && { latin: stored.latin.filter(isLatinWord) };
  return { history: stored.history, uses: stored.uses, ...latin };
}
