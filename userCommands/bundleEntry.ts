// The entry point of user-commands.cjs. The host and the two public modules are in one file, since they share classes.
// The built-in commands are in built-ins.cjs.
import type { Channel } from "../app/ipc/rpc.ts";
import * as enso from "./enso.ts";
import { shareThread } from "./host/mainChannel.ts";

export { enso };

/** A function, since that module loads all the built-in commands. */
export function testing(): typeof import("./testing.ts") {
  return require("./testing.ts");
}

/** Loading the host connects it to main. `channel` is for a host on main's own thread. */
export function startHost(channel?: Channel): Promise<typeof import("./host/host.ts")> {
  if (channel) shareThread(channel);
  return import("./host/host.ts");
}
