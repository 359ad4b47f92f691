// The catalogue together with the usage history: matches lines, with the most used commands first.
import {
  type Catalogue,
  type CommandSummary,
  type Invocation,
  invocationName,
  summariesOf,
} from "../../app/commands/catalogue.ts";
import type { Actions } from "../../app/commands/lineAnalysis.ts";
import { resolveLine } from "../../app/commands/resolve.ts";
import {
  computeUsageWeights,
  emptyUsageHistory,
  MAX_LINES,
  parseUsageHistory,
  recordUsage,
  type UsageHistory,
  type UsageRecord,
  type UsageWeights,
} from "../../app/commands/usageHistory.ts";
import { actionRows } from "../../app/overlay/actionRows.ts";
import { withBareRows } from "../../app/overlay/bareRows.ts";
import type { Context } from "../../app/overlay/quasimode.ts";
import { type Rows, rowsOf } from "../../app/overlay/rows.ts";
import type { LatinWords, Line } from "../../app/parser/line.ts";
import type { Store, StoreFormat } from "../stores/store.ts";

export const usageHistoryFormat: StoreFormat<UsageHistory> = {
  version: 1,
  empty: emptyUsageHistory,
  read: parseUsageHistory,
};

/** What a line adds to the usage history. A noun's candidate is recorded with no line. */
export type Usage = Parameters<typeof recordUsage>[1];

/** The usage of one of the candidates of the noun with this label. */
export function nounUsage(label: string, candidate: string): Usage {
  return { used: [{ name: `<${label}>`, candidate }] };
}

interface RecentLine extends Pick<UsageRecord, "line" | "latin"> {
  /** Each stage's `abbreviation`, since `line` has the names written out. */
  abbreviations: (string | undefined)[];
}

export class RankedCatalogue implements Context {
  readonly #store: Store<UsageHistory>;
  readonly #source: { catalogue: Catalogue };
  #weights: UsageWeights;
  /** The lines entered since the start, latest first. They stay in memory, since one that failed may be a password. */
  #recent: RecentLine[] = [];

  /** `source.catalogue` is replaced whenever the commands or the settings change. */
  constructor(store: Store<UsageHistory>, source: { catalogue: Catalogue }) {
    this.#store = store;
    this.#source = source;
    this.#weights = computeUsageWeights(store.data, Date.now());
  }

  get current(): Catalogue {
    return this.#source.catalogue;
  }

  get history(): readonly string[] {
    return [...new Set([...this.#recent.map(({ line }) => line), ...this.#store.data.history])];
  }

  get latin(): LatinWords {
    return [...(this.#store.data.latin ?? []), ...this.#recent.toReversed().flatMap(({ latin = [] }) => latin)];
  }

  /** Whether the user has ever entered a line. */
  get hasBeenUsed(): boolean {
    return this.history.length > 0 || this.#store.data.uses.length > 0;
  }

  summaries(): CommandSummary[] {
    return summariesOf(this.current);
  }

  rowsOf(line: Line): Rows {
    return withBareRows(line, rowsOf(line, this.current, this.#weights), this.current, this.#weights);
  }

  /** A context that matches only the commands' names, which is quicker. */
  get namesOnly(): Context {
    return { rowsOf: (line) => rowsOf(line, this.current, this.#weights), history: this.history, latin: this.latin };
  }

  /** The context for a line that chooses among these actions. */
  contextFor(actions: Actions): Context {
    return { rowsOf: actionRows(actions, this.current, this.#weights), history: [] };
  }

  resolve(text: string): Invocation {
    return resolveLine(text, this.current);
  }

  /**
   * The latest line in the history that runs none of the `excluded` commands. The history does not say whether the user
   * declined a line, so one that is not among the `completed` asks any question that it could have asked then.
   * The stages get `abbreviation`, if the repeating command had one, and otherwise those that the line was typed with.
   */
  latest(excluded: string[], completed: ReadonlySet<string>, abbreviation?: string): Invocation | undefined {
    for (const line of this.history) {
      const invocation = resolveLine(line, this.current, this.latin);
      if (invocation.stages.some(({ command }) => excluded.includes(command))) continue;
      // Marked as abbreviated, so that a command which asks for confirmation in that case asks again.
      const letter = !completed.has(invocationName(invocation)) || undefined;
      // How a line was typed before the last restart is unknown, so it counts as typed with no name.
      const typed =
        this.#recent.find((recent) => recent.line === line)?.abbreviations ?? invocation.stages.map(() => "");
      const stages = invocation.stages.map((stage, place) => ({
        ...stage,
        abbreviated: true,
        letter,
        abbreviation: abbreviation ?? typed[place],
      }));
      return { stages };
    }
    return undefined;
  }

  /** Returns the usage weight of each text that has been used with the noun of this label. */
  usageWeights(label: string): [string, number][] {
    return [...(this.#weights.candidates.get(`<${label}>`) ?? [])];
  }

  /** Lets Up and `again` recall the line until Enso quits. It stores nothing. */
  remember({ line, latin }: UsageRecord, { stages }: Invocation): void {
    const latest = { line, latin, abbreviations: stages.map(({ abbreviation }) => abbreviation) };
    this.#recent = [latest, ...this.#recent.filter((recent) => recent.line !== line)].slice(0, MAX_LINES);
  }

  /** Stores the usage. Its line is left out if the lines have been cleared since it was entered. */
  recordUsage(usage: Usage): void {
    const kept = this.#recent.some(({ line }) => line === usage.line) ? usage : { used: usage.used };
    void this.#store.set(recordUsage(this.#store.data, kept, Date.now()));
    this.#weights = computeUsageWeights(this.#store.data, Date.now());
  }

  /** Forgets the lines, and keeps the weights. Resolves to whether the file was saved. */
  clearLines(): Promise<boolean> {
    this.#recent = [];
    return this.#store.set({ history: [], uses: this.#store.data.uses });
  }
}
