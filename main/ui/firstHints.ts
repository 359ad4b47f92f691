// Tells someone who taps the trigger, and has never run a line, that it has to be held.
import { chordName } from "../../app/keyboard/chord.ts";
import type { ResolvedSettings } from "../../app/settings/settings.ts";
import type { Tour } from "../mainWindow/tour.ts";
import type { Messages } from "./messages.ts";

export interface HintDeps {
  tour: Pick<Tour, "countHint">;
  catalogue: { hasBeenUsed: boolean };
  settings: { resolved: ResolvedSettings };
  messages: Messages;
}

export function hintAtHolding({ tour, catalogue, settings, messages }: HintDeps): void {
  const { mode, trigger } = settings.resolved;
  if (mode !== "hold" || catalogue.hasBeenUsed || !tour.countHint()) return;
  messages.show("overlay", {
    text: `Hold ${chordName(trigger).replace("CapsLock", "Caps Lock")} down, type, and let go.`,
    caption: "Try “help”. Or tap it twice, type, and press Enter.",
  });
}
