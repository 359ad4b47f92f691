// The program's standard streams and its exit, taken before sameThreadHost.ts hides them from the user's code.
// Node's streams take some 10 ms to load, so each is created on first use, and a short run needs none.
import { fstatSync, readSync, writeSync } from "node:fs";
import { Socket } from "node:net";
import { isatty } from "node:tty";
import { ignore } from "../../app/base/async.ts";
import { ExitStatus } from "../../app/ipc/terminal.ts";
import { hasNonBlockingPipes } from "../platform/index.ts";

/** A pipe takes this much without waiting for its reader, unless it is full. */
const SHORT_OUTPUT_BYTES = 4096;
const READ_BYTES = 65_536;

export const exitNow: (status: ExitStatus) => never = process.exit.bind(process);
export const stdin = Object.getOwnPropertyDescriptor(process, "stdin")?.get as () => NodeJS.ReadStream;

const created = new Map<string, NodeJS.WriteStream>();

function lazyOutput(name: "stdout" | "stderr", onError: (error: Error) => void): () => NodeJS.WriteStream {
  const create = Object.getOwnPropertyDescriptor(process, name)?.get as () => NodeJS.WriteStream;
  return () => {
    const stream = created.get(name) ?? create().on("error", onError);
    created.set(name, stream);
    return stream;
  };
}

export const stderr = lazyOutput("stderr", ignore);
export const stdout = lazyOutput("stdout", (error: NodeJS.ErrnoException) => {
  // The reader, such as `head`, has closed the pipe.
  if (error.code === "EPIPE") exitNow(ExitStatus.ok);
  console.error(`The output could not be written: ${error.message}`);
  exitNow(ExitStatus.failed);
});

/** Whether it may be a terminal. That always needs a stream, since on Windows it does not take UTF-8. */
export function isDevice(descriptor: 0 | 1): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice();
  } catch {
    return true;
  }
}

export function writeStdout(text: string): void {
  let left = Buffer.from(text);
  try {
    if (!created.has("stdout") && left.length <= SHORT_OUTPUT_BYTES && !isDevice(1))
      left = left.subarray(writeSync(1, left));
  } catch {
    // The stream waits for a pipe that is not ready, and reports any other error.
  }
  if (left.length > 0) stdout().write(left);
}

/** Yields standard input, and blocks the thread while it waits for more, unless the input is in non-blocking mode. */
export async function* blockingInput(): AsyncGenerator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(READ_BYTES);
  try {
    for (let size = readSync(0, buffer); size > 0; size = readSync(0, buffer))
      yield Buffer.copyBytesFrom(buffer, 0, size);
  } catch {
    // As in `writeStdout`, the stream takes over.
    yield* stdin();
  }
}

/** Yields standard input. What has already arrived is read directly, which is quicker than through the stream. */
export function nonBlockingInput(): AsyncIterable<Uint8Array> {
  // Creating the stream puts a pipe in non-blocking mode.
  const stream = stdin();
  return hasNonBlockingPipes && !isDevice(0) ? blockingInput() : stream;
}

/**
 * Makes the first call of `stdin` quicker, by loading the modules that it needs and running their code once. It leaves
 * the input itself alone, which other programs may share.
 */
export function preloadStdin(): void {
  isatty(0);
  new Socket();
}

export async function flushOutput(): Promise<void> {
  await Promise.all(
    [...created.values()].map((stream) => new Promise((written) => stream.write("", () => setImmediate(written)))),
  );
}
