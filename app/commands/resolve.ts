// Resolves lines that come from code, a hotkey or a terminal. The usage history is ignored, so that a script means
// the same for every user.
import { limitError } from "../base/limits.ts";
import { type Action, rowsOf } from "../overlay/rows.ts";
import { type LatinWords, lineOf } from "../parser/line.ts";
import type { Catalogue, Invocation } from "./catalogue.ts";
import { computeUsageWeights, emptyUsageHistory } from "./usageHistory.ts";

/** With `secret`, the line may contain a secret, and must not be stored as it was typed. */
export type ResolvedLine = Exclude<Action, { type: "answer" }> & { secret?: boolean };

export function actionOf(text: string, catalogue: Catalogue, latin?: LatinWords): ResolvedLine {
  const tooLong = limitError("line", text.length);
  if (tooLong) return { type: "refuse", text: tooLong };
  const [{ action, secret }] = rowsOf(lineOf(text, latin), catalogue, computeUsageWeights(emptyUsageHistory, 0));
  if (!action || action.type === "answer") return { type: "refuse", text: "The line is empty." };
  if (action.type === "refuse") return { ...action, secret };
  // Such a line was written deliberately, so an abbreviation in it needs no confirmation to send the selection.
  const stages = action.invocation.stages.map((stage) => ({ ...stage, abbreviation: undefined }));
  return { ...action, invocation: { stages }, secret };
}

/** Throws if the line runs no command. */
export function resolveLine(text: string, catalogue: Catalogue, latin?: LatinWords): Invocation {
  const action = actionOf(text, catalogue, latin);
  if (action.type === "refuse") throw new Error(action.text);
  return action.invocation;
}
