// The lines that the REPL has run, latest first. The `enso` program adds to them, and the app can clear them too.
import { isStrings } from "../../app/base/guards.ts";
import type { StoreFormat } from "./store.ts";

export const replHistoryFormat: StoreFormat<string[]> = {
  version: 1,
  empty: [],
  read: (lines) => (isStrings(lines) ? lines : undefined),
};
