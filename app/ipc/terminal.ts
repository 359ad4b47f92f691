// The protocol between a terminal and the Enso that runs its lines: either the same program or the desktop app.
import type { CommandSummary } from "../commands/catalogue.ts";
import type { Review } from "../commands/plugins.ts";
import type { Answer, Question } from "../overlay/question.ts";
import type { Content } from "../platform/content.ts";
import type { OutputPiece } from "../reader/output.ts";

/** What a run needs of the terminal. */
export interface Terminal {
  selection(): Promise<Content>;
  /** A result, for standard output. */
  print(text: string): Promise<void>;
  /** A piece of long output, written as it is. Resolves when the terminal has taken it. */
  write(piece: OutputPiece): Promise<void>;
  /** A message, for standard error. */
  say(text: string): Promise<void>;
  progress(text: string, fraction?: number): Promise<void>;
  /** Resolves to undefined if the user cancels. Rejects if there is no user to ask. */
  ask(question: Question): Promise<Answer | undefined>;
  review(review: Review): Promise<boolean>;
  showHelp(commands: CommandSummary[], about?: string): Promise<void>;
}

export const ExitStatus = { ok: 0, failed: 1, usage: 2, interrupted: 130 } as const;
export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

export interface RunResult {
  status: ExitStatus;
  /** What the command left in place of the selection. */
  pasted?: Content;
  /** The line without any secret argument, for Up to recall. */
  recall?: string;
  /** The line neither failed nor was declined, so `recall` may be stored. Any other line may be a mistyped password. */
  storable?: boolean;
}

export interface Session {
  /** Returns the possible completions, each as a whole line. */
  complete(line: string): Promise<string[]>;
  run(line: string): Promise<RunResult>;
  interrupt(): Promise<void>;
}
