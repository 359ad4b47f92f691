// Implements `enso.confirmSending`: a command whose name was abbreviated asks before it first sends the selection.

import { quote, shorten } from "../../app/base/text.ts";
import type { Stage } from "../../app/commands/catalogue.ts";
import type { Invoke } from "../../app/commands/environment.ts";
import type { Enso } from "../library/api.ts";
import { Refusal } from "../library/internals.ts";

/** Ends a command when the user has answered no. It is not reported. */
export class Declined extends Refusal {}

const STORAGE_SPACE = "confirmed abbreviations";
const MAX_SHOWN_LENGTH = 200;
/** “no” comes first, so that Enter alone sends nothing. */
const Choice = { no: 0, yes: 1 };

export function sendingConfirmer(
  { command, abbreviation, text: typed }: Stage,
  invoke: Invoke,
  hasReadSelection: () => boolean,
): Enso["confirmSending"] {
  async function confirm(text: string, destination: string): Promise<void> {
    const key = JSON.stringify([command, abbreviation]);
    if (await invoke("readStored", STORAGE_SPACE, key)) return;
    const remembered = abbreviation ? `A yes is remembered for ${quote(abbreviation)}.` : "A yes is remembered.";
    const answer = await invoke("ask", {
      type: "choice",
      question: `Send the selection to ${destination}?`,
      preview: {
        text: shorten(text, MAX_SHOWN_LENGTH).replace(/\s+/g, " "),
        note: `You did not type ${quote(command)} in full. ${remembered}`,
      },
      items: [{ title: "no" }, { title: "yes" }],
      otherwise: Choice.no,
    });
    if (answer !== Choice.yes) throw new Declined("Nothing was sent.");
    await invoke("writeStored", STORAGE_SPACE, key, "true");
  }

  // One answer holds for the whole run, which may make several requests at once.
  let confirmed: Promise<void> | undefined;
  return async (text, destination) => {
    // A command may change the selection before it sends it. So once it has read the selection, any text that is not
    // in the line counts as the selection.
    if (abbreviation === undefined || !hasReadSelection() || typed.includes(text)) return;
    confirmed ??= confirm(text, destination);
    await confirmed;
  };
}
