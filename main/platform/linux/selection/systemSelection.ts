import type { ClipboardDriver, InputDriver, Source } from "../../clipboard/driver.ts";
import type { Focus } from "../../x11/focus.ts";

/** One of the desktop's two selections, through the X server or through Wayland's data-control protocol. */
export interface SystemSelection {
  driver(input: InputDriver): ClipboardDriver<unknown>;
  source(): Promise<Source>;
  /** Whether Enso serves its contents. */
  isOwn(): Promise<boolean>;
  /** `isClaim`: another program has put something there. `time` is the X server's, where there is one. */
  onChange(listener: (isClaim: boolean, time: number) => void): void;
  /** Whether the contents come from this window. `madeIn` had the focus at the last claim, if Enso saw that. */
  isFrom(focus: Focus, madeIn: Focus | undefined): Promise<boolean>;
}

/** PRIMARY is the highlight. */
export type SystemSelections = Record<"CLIPBOARD" | "PRIMARY", SystemSelection>;
