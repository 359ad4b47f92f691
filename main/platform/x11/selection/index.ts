import type { SystemSelection, SystemSelections } from "../../linux/selection/systemSelection.ts";
import type { Connection } from "../connection.ts";
import { belongsTo } from "../focus.ts";
import { x11ClipboardDriver } from "./clipboardDriver.ts";
import { XSelection } from "./xSelection.ts";

async function open(x: Connection, name: keyof SystemSelections, bridge?: number): Promise<SystemSelection> {
  const selection = await XSelection.open(x, name);
  return {
    driver: (input) => x11ClipboardDriver(x, selection, input, bridge),
    source: () => selection.source(),
    isOwn: async () => (await x.ownerOf(selection.atom)) === selection.owner.window,
    onChange: (listener) =>
      void selection.onChange(({ owner, seenAt }) => listener(owner !== 0 && owner !== selection.owner.window, seenAt)),
    async isFrom(focus, madeIn) {
      const owner = await x.ownerOf(selection.atom);
      const isElsewhere = madeIn && madeIn.window !== focus.window && owner !== focus.window;
      if (focus.wayland ? !focus.wayland.ownsHighlight : isElsewhere) return false;
      return belongsTo(x, owner, focus, false);
    },
  };
}

/** `bridge` is Mutter's X client, on GNOME. */
export async function openXSelections(x: Connection, bridge?: number): Promise<SystemSelections> {
  const [CLIPBOARD, PRIMARY] = await Promise.all([open(x, "CLIPBOARD", bridge), open(x, "PRIMARY")]);
  return { CLIPBOARD, PRIMARY };
}
