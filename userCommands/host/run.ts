// Runs an invocation: one command, or a pipe of them.

import { limitError } from "../../app/base/limits.ts";
import { quote } from "../../app/base/text.ts";
import type { Invocation, Stage } from "../../app/commands/catalogue.ts";
import type { Invoke } from "../../app/commands/environment.ts";
import type { DisplayValue } from "../../app/commands/lineAnalysis.ts";
import { parse } from "../../app/parser/parse.ts";
import { type Content, isEmpty, plainText } from "../../app/platform/content.ts";
import { resultOf } from "../../app/reader/output.ts";
import type { Enso } from "../library/api.ts";
import { toDisplayValue } from "../library/html.ts";
import { Refusal } from "../library/internals.ts";
import type { PreviewItem } from "../library/preview.ts";
import type { RowAction } from "./actions.ts";
import { withListedItem } from "./bare.ts";
import { Declined, sendingConfirmer } from "./confirmSending.ts";
import { type Command, storageOf } from "./definitions/command.ts";
import { ensoObject, overriding, readOnly } from "./ensoObject.ts";
import { callChecked } from "./missingAwait.ts";
import type { Emit } from "./plugins.ts";
import { expireDetail } from "./rowDetails.ts";
import { type NounCache, type PickedSuggestion, suggester } from "./suggest.ts";
import { chooseAmongFits, completeValues, confirmRun } from "./values.ts";

/** What the user chose in the overlay: a noun's suggestion, or a preview's item. */
export type Picked = { chosen: PickedSuggestion; item?: undefined } | { item: PreviewItem; chosen?: undefined };

export interface RunContext {
  commands: ReadonlyMap<string, Command>;
  /** Loads the built-in commands, which `commands` may lack, and resolves to all the commands. */
  allCommands?(): Promise<RunContext["commands"]>;
  invoke: Invoke;
  signal: AbortSignal;
  /** How many `execute` calls deep. */
  depth: number;
  nounCache?: NounCache;
  pick?: Picked;
  /** Present if the first stage is an action on a row. */
  action?: RowAction;
  /** Returns the `enso` object that the command's nouns used while the line was typed. */
  nounsEnso?(command: Command): Enso;
  withoutOverlay?: boolean;
  /** The result goes to a later stage of a pipe, so long output is not shown. */
  handsOn?: boolean;
  emit?: Emit;
}

export interface StageResult {
  /** The last thing given to `setSelection`. */
  pasted?: Content;
  /** The last text given to `displayText`, unless it was too long to keep. */
  displayed?: Content;
  returned?: DisplayValue;
}

const MAX_DEPTH = 16;
export const LIST_HAS_CHANGED = "The list has changed since it was shown. Choose again.";

export function isGenerator(value: unknown): value is Generator | AsyncGenerator {
  return /^\[object (Async)?Generator\]$/.test(Object.prototype.toString.call(value));
}

/**
 * Resolves to the final value of a command's function. A generator is run to its end, showing its strings as progress.
 */
export async function runToEnd(started: unknown, enso: Enso): Promise<unknown> {
  if (!isGenerator(started)) return started;
  for (;;) {
    const { done, value } = await (enso.signal.aborted ? started.return(undefined) : started.next());
    if (done) return value;
    if (typeof value === "string") enso.progress(value);
    await new Promise(setImmediate);
  }
}

export function commandFor({ command: name }: Stage, commands: RunContext["commands"]): Command {
  const command = commands.get(name);
  if (!command) throw new Refusal(`${quote(name)} is no longer a command.`);
  return command;
}

function resultIn({ pasted, displayed, returned }: StageResult): Content | undefined {
  return pasted ?? displayed ?? returned;
}

/** Creates the `enso.execute` for code that runs in `context`. */
export function createExecute(context: RunContext): Enso["execute"] {
  return async (line) => {
    if (context.depth >= MAX_DEPTH)
      throw new Error(`Commands execute one another more than ${MAX_DEPTH} deep. Is there a circle?`);
    const inner = { ...context, depth: context.depth + 1, pick: undefined, action: undefined, nounsEnso: undefined };
    const result = resultIn((await runInvocation(await context.invoke("resolve", String(line)), inner)) ?? {});
    return result && plainText(result);
  };
}

/** Resolves to undefined if the user declines a confirmation. */
async function runStage(stage: Stage, context: RunContext): Promise<StageResult | undefined> {
  const { signal, nounCache = new Map(), pick, action } = context;
  const command = action?.command ?? commandFor(stage, context.commands);
  const { name } = command;
  const outcome: StageResult = {};
  let output: { id: number; text?: string } | undefined;
  let hasReadSelection = false;
  const invoke = overriding(context.invoke, {
    async getSelection() {
      const selection = action?.selection ?? (await context.invoke("getSelection"));
      hasReadSelection ||= !isEmpty(selection);
      return selection;
    },
    setSelection(content, options) {
      outcome.pasted = content;
      return context.invoke("setSelection", content, options);
    },
    async writeOutput(update) {
      if (output?.id !== update.id) output = { id: update.id, text: "" };
      if (output.text !== undefined) output.text += resultOf(update.pieces);
      const tooLong = limitError("output", output.text?.length ?? 0);
      if (tooLong && context.handsOn) throw new Refusal(tooLong);
      if (tooLong) output.text = undefined;
      outcome.displayed = output.text === undefined ? undefined : { text: output.text };
      if (!context.handsOn) await context.invoke("writeOutput", update);
    },
  });
  const { enso, settled } = ensoObject(invoke, signal, storageOf(command), {
    execute: createExecute({ ...context, invoke }),
    confirmSending: sendingConfirmer(stage, invoke, () => hasReadSelection),
  });
  try {
    const { when, confirm } = command.definition.details();
    const readOnlyEnso = context.nounsEnso?.(command) ?? ensoObject(readOnly(invoke), signal, storageOf(command)).enso;
    if (when && !(await when(readOnlyEnso))) throw new Refusal(`${quote(name)} is not available now.`);
    const { definition } = stage.listed ? await withListedItem(command, stage.listed, readOnlyEnso) : command;
    if (context.withoutOverlay) await definition.refresh?.(enso, true);
    await definition.settled?.(stage.text);
    const grammar = definition.grammar();
    const sources = {
      suggest: suggester({ signal, enso: readOnlyEnso, nounCache, chosen: pick?.chosen }),
      selection: enso.getSelection,
    };
    const parsed = await parse(stage.text, grammar, sources, stage.latin);
    const chose = confirm === "abbreviated" && (await chooseAmongFits(name, parsed, enso));
    const values = await completeValues(name, parsed, grammar.args, enso, sources);

    const line = grammar.args.some(({ secret }) => secret) ? name : `${name} ${stage.text}`.trim();
    const asks = confirm === true || (confirm && stage[confirm] && !chose);
    if (asks && !(await confirmRun(line, parsed, enso))) return undefined;
    signal.throwIfAborted();
    for (const { argument, meanings } of parsed.slots.filter(
      (slot) => slot.argument.noun.learns && !slot.argument.secret,
    )) {
      for (const { text } of meanings.filter(({ listed }) => listed)) await invoke("learn", argument.noun.label, text);
    }
    outcome.returned = toDisplayValue(
      await callChecked(enso, () => runToEnd(definition.run(enso, values, pick?.item?.value), enso)),
    );
    return outcome;
  } catch (error) {
    if (error instanceof Declined) return undefined;
    throw error;
  } finally {
    expireDetail(command);
    await settled();
  }
}

/** Runs a stage, and emits its "run", "result", "cancel" and "error" events to the plugins. */
async function runStageWithEvents(stage: Stage, context: RunContext): Promise<StageResult | undefined> {
  const { emit, signal } = context;
  const { args } = commandFor(stage, context.commands).definition.grammar();
  const about = { command: stage.command, text: args.some(({ secret }) => secret) ? "" : stage.text };
  const cancel = (): void => emit?.("cancel", about);
  signal.addEventListener("abort", cancel);
  emit?.("run", about);
  try {
    const outcome = await runStage(stage, context);
    const result = outcome && resultIn(outcome);
    if (signal.aborted) return outcome;
    if (outcome) emit?.("result", { ...about, result: result && plainText(result) });
    else cancel();
    return outcome;
  } catch (error) {
    if (!signal.aborted) emit?.("error", { ...about, error });
    throw error;
  } finally {
    signal.removeEventListener("abort", cancel);
  }
}

/** In a pipe, only the last stage pastes into the application, and only after it has succeeded. */
export async function runInvocation({ stages }: Invocation, context: RunContext): Promise<StageResult | undefined> {
  if (context.allCommands && !stages.every(({ command }) => context.commands.has(command)))
    return runInvocation({ stages }, { ...context, commands: await context.allCommands(), allCommands: undefined });
  if (stages.length === 1) return runStageWithEvents(stages[0] as Stage, context);
  let outcome: StageResult | undefined;
  let pastes: Content[] = [];
  let keepFormatting: boolean | undefined;
  for (const [place, stage] of stages.entries()) {
    const previousResult = outcome && resultIn(outcome);
    if (outcome && !previousResult)
      throw new Refusal(
        `${quote(stages[place - 1]?.command ?? "")} gave nothing to hand on to ${quote(stage.command)}.`,
      );
    pastes = [];
    const selection = previousResult && { ...previousResult, text: plainText(previousResult) };
    const invoke = overriding(context.invoke, {
      async setSelection(content, options) {
        pastes.push(content);
        // Formatting that one stage has dropped does not come back in a later one.
        if (keepFormatting !== false) keepFormatting = options?.keepFormatting;
      },
      ...(selection && { getSelection: async () => selection }),
    });
    outcome = await runStageWithEvents(stage, {
      ...context,
      invoke,
      handsOn: context.handsOn || place < stages.length - 1,
      action: place === 0 ? context.action : undefined,
      pick: place === stages.length - 1 ? context.pick : undefined,
    });
    if (!outcome) return undefined;
  }
  for (const content of pastes) await context.invoke("setSelection", content, { keepFormatting });
  return outcome;
}
