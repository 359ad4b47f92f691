// The host's end of the channel to main. supervisor/launch.ts sets up the other end.
import { resolve } from "node:path";
import { type MessagePort, parentPort } from "node:worker_threads";
import { ignore } from "../../app/base/async.ts";
import { type Channel, portChannel } from "../../app/ipc/rpc.ts";

/** Operations that a worker thread cannot perform itself, and asks the main thread to perform. */
export type ThreadRequest =
  { kind: "print"; text: string | Uint8Array } | { kind: "chdir"; folder: string; outcome: Int32Array };

function threadChannel(port: MessagePort): Channel {
  const request = (wanted: ThreadRequest): void => port.postMessage(wanted);
  // Output uses the same port as a command's result, so that the result cannot arrive first and the output be lost.
  const write = (text: string | Uint8Array, ...rest: unknown[]): boolean => {
    request({ kind: "print", text });
    const written = rest.at(-1);
    if (typeof written === "function") process.nextTick(written);
    return true;
  };
  for (const name of ["stdout", "stderr"] as const) {
    // The stream is created on first use, since few commands use it.
    const stream = Object.getOwnPropertyDescriptor(process, name)?.get as () => NodeJS.WriteStream;
    Object.defineProperty(process, name, { get: () => Object.assign(stream(), { write }) });
  }
  process.chdir = (folder) => {
    const outcome = new Int32Array(new SharedArrayBuffer(4));
    request({ kind: "chdir", folder, outcome });
    Atomics.wait(outcome, 0, 0);
    if (outcome[0] !== 1) throw new Error(`Cannot change to the folder ${resolve(folder)}.`);
  };
  return portChannel(port);
}

function processChannel(): Channel {
  // Captured before the user's code can replace `process.send`.
  const send = process.send?.bind(process);
  // A process that a command forks would otherwise run the platform's prelude again.
  process.execArgv = [];
  process.on("disconnect", () => process.exit(0));
  return {
    send: (message) => send?.(message, undefined, undefined, ignore),
    listen: (receive) => process.on("message", receive),
  };
}

let sameThreadChannel: Channel | undefined;

/** Declares that this host runs on main's own thread. Must be called before the host is loaded. */
export function shareThread(channel: Channel): void {
  sameThreadChannel = channel;
}

export function hostKind(): "process" | "worker" | "sameThread" {
  if (sameThreadChannel) return "sameThread";
  return parentPort ? "worker" : "process";
}

export function channelToMain(): Channel {
  // With this set, any Electron application that a command starts would run as plain Node.
  delete process.env.ELECTRON_RUN_AS_NODE;
  return sameThreadChannel ?? (parentPort ? threadChannel(parentPort) : processChannel());
}
