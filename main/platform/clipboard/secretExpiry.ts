// A password manager clears its copy after a while, or ends to make it vanish. Once Enso has restored that copy, Enso is
// its owner, and has to do the same.
import { setTimeout as sleep } from "node:timers/promises";

/** For a secret whose owner is unknown, or ended when it lost the clipboard. It is KeePassXC's default, and the shortest in use. */
const SHORT_LIFE_MS = 10_000;
/** For a secret whose owner is still running. That may have stopped watching the clipboard. */
const LONG_LIFE_MS = 45_000;
const POLL_MS = 100;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Resolves when a secret that Enso has just restored must go. */
export async function whenSecretExpires(owner: number | undefined, signal: AbortSignal): Promise<void> {
  const wait = (ms: number): Promise<void> => sleep(ms, undefined, { signal, ref: false });
  if (owner === undefined || !isRunning(owner)) return wait(SHORT_LIFE_MS);
  for (const end = performance.now() + LONG_LIFE_MS; isRunning(owner) && performance.now() < end; ) await wait(POLL_MS);
}
