// Creates the worker threads that the `enso` program uses as command hosts. The first can be started early.
import { SHARE_ENV, Worker } from "node:worker_threads";
import { bundledFile, paths } from "../paths.ts";

let prestarted: Worker | undefined;

export function hostThread(): Worker {
  const thread =
    prestarted ??
    new Worker(bundledFile("host-thread.cjs"), {
      workerData: { bundle: bundledFile("user-commands.cjs"), cacheFolder: paths.cache },
      env: SHARE_ENV,
      execArgv: [],
      stdout: true,
      stderr: true,
      // Otherwise Node warns when the host closes a pipe that it has made for a script.
      trackUnmanagedFds: false,
    });
  prestarted = undefined;
  return thread;
}

/** Makes this the next thread that `hostThread` returns. */
export function usePrestartedThread(thread: Worker | undefined): void {
  prestarted = thread;
}
