// The open overlay as a pure function from state and key to state.

import { limitError } from "../base/limits.ts";
import type { Invocation } from "../commands/catalogue.ts";
import type { LineAnalysis, ListItem, ParsedArguments, Preview } from "../commands/lineAnalysis.ts";
import type { Edit, Key } from "../keyboard/keys.ts";
import { type LatinWords, type Line, latinWordsOf, lineOf } from "../parser/line.ts";
import { applyCompletion, completionRows, itemRows, offerRows } from "./analysisRows.ts";
import { type Editing, editLine, insertText } from "./editing.ts";
import type { Action, Row, Rows } from "./rows.ts";

/** A result from the host. A `stale` result is for an earlier line, and is kept only to prevent flicker. */
interface FromHost<Value> {
  value: Value;
  stale: boolean;
}

export interface Quasimode extends Editing {
  /** The rows from matching, which are available without waiting for the host. */
  matched: Rows;
  /** From the host, for the main line: other meanings of its last argument, or offers for an empty line. */
  completions?: FromHost<Row[]>;
  /** From the host, for the main line: a preview's list, which takes the place of all suggestions. */
  items?: FromHost<Row[]>;
  /** From the host, for the main line: the line with its half-typed argument written out. */
  completedLine?: string;
  /** From the host, for the highlighted row. */
  parsedArguments?: FromHost<ParsedArguments>;
  preview?: FromHost<Preview>;
  /** From the host: the preview of the item that is highlighted, or was a moment ago. */
  itemPreview?: Preview;
  /** While actions are listed, the row that they act on. */
  subject?: ListItem;
  highlight: number;
  /** How often Down was pressed while the rows were stale. The highlight moves once the host has sent new ones. */
  pendingDowns?: number;
  /** How many commands back the line was recalled from; 0 for a typed line. */
  recalled: number;
  sticky: boolean;
  /** Shown in place of the description until the next key. */
  notice?: string;
}

export interface Context {
  rowsOf(line: Line): Rows;
  /** Earlier lines, the latest first. */
  history: readonly string[];
  /** The keys of the words in `history`. */
  latin?: LatinWords;
}

export function open(context: Context, text = ""): Quasimode {
  const line = lineOf(text);
  return { line, caret: text.length, matched: context.rowsOf(line), highlight: 0, recalled: 0, sticky: false };
}

/** Returns the rows that can be highlighted. With `stale`, returns all displayed rows, stale ones included. */
export function rowsIn({ matched: [main, ...others], completions, items }: Quasimode, stale = false): Rows {
  const usable = (rows?: FromHost<Row[]>): Row[] => (rows && (stale || !rows.stale) ? rows.value : []);
  if (items?.value.length) return [main, ...usable(items)];
  if (completions?.value.length && completions.stale && !stale) return [main];
  return [main, ...usable(completions), ...others];
}

/** The index of the row that a release runs. On the main line that is a preselected item, if there is one. */
export function activeIndex(state: Quasimode, stale = false): number {
  return state.highlight === 0 && rowsIn(state, stale)[1]?.preselected ? 1 : state.highlight;
}

export function highlighted(state: Quasimode): Row {
  return rowsIn(state)[activeIndex(state)] ?? state.matched[0];
}

function hasStaleRows(state: Quasimode): boolean {
  return rowsIn(state).length < rowsIn(state, true).length;
}

function moveDown(state: Quasimode, steps: number): Quasimode {
  if (hasStaleRows(state)) return { ...state, pendingDowns: steps };
  const highlight = Math.min(activeIndex(state) + steps, rowsIn(state).length - 1);
  return { ...state, highlight: highlight > activeIndex(state) ? highlight : state.highlight, pendingDowns: 0 };
}

export function onItem({ items, highlight }: Quasimode): boolean {
  return highlight > 0 && Boolean(items?.value.length);
}

/** Returns what the host should analyse: no stages for an empty line, and undefined for a line that runs nothing. */
export function invocationToAnalyse(state: Quasimode): Invocation | undefined {
  const { action, isWithheld } = state.highlight === 0 || onItem(state) ? state.matched[0] : highlighted(state);
  if (action) return action.type === "run" && !isWithheld ? action.invocation : undefined;
  return state.subject ? undefined : { stages: [] };
}

/** Marks the host's results as stale if `next` still names the same commands, and drops them otherwise. */
function invalidateAnalysis(previous: Quasimode, next: Quasimode): Quasimode {
  const [before, now] = [invocationToAnalyse(previous), invocationToAnalyse(next)];
  if (next.line === previous.line && JSON.stringify(before) === JSON.stringify(now)) return next;
  const commandsOf = (invocation?: Invocation): string | undefined =>
    invocation?.stages.map(({ command }) => command).join("|");
  const markStale = <Value>(result?: FromHost<Value>): FromHost<Value> | undefined =>
    result && commandsOf(before) === commandsOf(now) ? { ...result, stale: true } : undefined;
  const rows =
    next.line === previous.line
      ? {}
      : { completions: markStale(next.completions), items: markStale(next.items), completedLine: undefined };
  const parsedArguments = markStale(next.parsedArguments);
  // The user has just started typing the argument that the hint described.
  if (parsedArguments && !before?.stages.at(-1)?.text && now?.stages.at(-1)?.text)
    parsedArguments.value = { ...parsedArguments.value, hint: "" };
  return { ...next, ...rows, parsedArguments, preview: markStale(next.preview) };
}

function retype(state: Quasimode, line: Line, context: Context, caret: number = line.text.length): Quasimode {
  return { ...state, line, caret, matched: context.rowsOf(line), highlight: 0, pendingDowns: 0, recalled: 0 };
}

function recall(state: Quasimode, recalled: number, context: Context): Quasimode {
  const text = recalled === 0 ? "" : context.history[recalled - 1];
  return text === undefined ? state : { ...retype(state, lineOf(text, context.latin), context), recalled };
}

function edit(state: Quasimode, action: Edit, context: Context): Quasimode {
  const { line, highlight, pendingDowns = 0, recalled } = state;
  switch (action) {
    case "complete": {
      const completion = (highlight === 0 ? state.completedLine : undefined) ?? highlighted(state).completion;
      return completion === undefined || limitError("line", completion.length)
        ? state
        : retype(state, lineOf(completion, latinWordsOf(line)), context);
    }
    case "up":
      if (pendingDowns > 0) return { ...state, pendingDowns: pendingDowns - 1 };
      if (highlight > 0) return { ...state, highlight: rowsIn(state)[highlight - 1]?.preselected ? 0 : highlight - 1 };
      return recalled > 0 || line.text === "" ? recall(state, recalled + 1, context) : state;
    case "down":
      return recalled > 0 ? recall(state, recalled - 1, context) : moveDown(state, pendingDowns + 1);
    default: {
      const edited = editLine(state, action);
      return edited.line.text === line.text
        ? { ...state, caret: edited.caret }
        : retype(state, edited.line, context, edited.caret);
    }
  }
}

/** Whether the key would take the caret out of the line on that side. Right then lists actions, and Left leaves them. */
export function leavesLine(state: Quasimode, side: "left" | "right"): boolean {
  // In right-to-left text the line's end is not its right edge. But whoever has moved to a row is not editing.
  if (side === "right" && state.highlight > 0 && state.caret === state.line.text.length) return true;
  return editLine(state, side).caret === state.caret;
}

export function press(previous: Quasimode, key: Exclude<Key, { type: "paste" }>, context: Context): Quasimode {
  const state = { ...previous, notice: undefined };
  if (key.type === "edit") return invalidateAnalysis(state, edit(state, key.edit, context));
  const notice = limitError("line", state.line.text.length + key.text.length);
  if (notice) return { ...state, notice };
  const { line, caret } = insertText(state, key.text, key.latin);
  return invalidateAnalysis(state, retype(state, line, context, caret));
}

/** Matches the line again after a catalogue change. Does nothing if the user has moved the highlight. */
export function refresh(state: Quasimode, context: Context): Quasimode {
  if (state.highlight > 0) return state;
  const next = { ...state, matched: context.rowsOf(state.line) };
  // The host's rows were built for the old main line, and stay valid only if its invocation is unchanged.
  return JSON.stringify(invocationToAnalyse(next)) === JSON.stringify(invocationToAnalyse(state))
    ? next
    : invalidateAnalysis(state, { ...next, line: { ...state.line } });
}

function withAnalysis(state: Quasimode, analysis: LineAnalysis): Quasimode {
  const fresh = <Value>(value: Value): FromHost<Value> => ({ value, stale: false });
  const [main] = state.matched;
  const run = state.highlight === 0 && main.action?.type === "run" ? main.action : undefined;
  switch (analysis.type) {
    case "offers":
      return state.highlight > 0 ? state : { ...state, completions: fresh(offerRows(analysis)) };
    case "preview":
      return {
        ...state,
        preview: fresh(analysis.preview),
        ...(run && { items: fresh(itemRows(main, run, analysis.preview)) }),
      };
    case "parsedArguments": {
      const { problem } = analysis.parsedArguments;
      // Omit a problem that the main row's description already reports.
      const parsedArguments = fresh({
        ...analysis.parsedArguments,
        problem: problem?.startsWith(main.description) ? undefined : problem,
      });
      if (!run) return { ...state, parsedArguments };
      const current = analysis.completions.find((completion) => completion.current);
      const completions = fresh(completionRows(main, run, analysis.completions));
      return {
        ...state,
        parsedArguments,
        completions,
        completedLine: current && applyCompletion(main.completion ?? "", current),
      };
    }
  }
}

/**
 * Applies the host's analysis of the current invocation. Never changes the rows if the user has moved the highlight.
 */
export function applyAnalysis(state: Quasimode, analysis: LineAnalysis): Quasimode {
  return moveDown(withAnalysis(state, analysis), state.pendingDowns ?? 0);
}

export function commit(state: Quasimode): Action | undefined {
  return highlighted(state).action;
}
