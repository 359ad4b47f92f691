// Main's side of the X11 backend: starts the agent, and replaces it if it dies.

import type { ChildProcess } from "node:child_process";
import { ignore, type Peer, type Remote } from "../../../app/peer.ts";
import type { KeyboardSetup, Platform, PlatformEvents, Press } from "../../../app/platform.ts";
import { causeOf } from "../../../app/wording.ts";
import { forkAgent } from "../channel.ts";
import { processStatus } from "../linux/processes.ts";
import { x11Foreseen } from "./foreseen.ts";
import type { Agent, AgentEvents } from "./protocol.ts";

/** An agent that dies sooner than this after its start would only die again. */
const SETTLED_MS = 1000;

export async function startX11(events: PlatformEvents): Promise<Platform> {
  const tethered = new Set<number>();
  const pressListeners = new Set<(press: Press) => void>();
  const pressed = (press: Press): void => {
    for (const listener of pressListeners) listener(press);
  };
  const updatePresses = (): void => void agent.remote.watchPresses(pressListeners.size > 0).catch(ignore);
  let setup: KeyboardSetup | undefined;
  let excluded: string[] | undefined;
  let closed = false;
  let working = false;
  let child: ChildProcess;
  let agent: Peer<Agent>;

  function start(): Peer<Agent> {
    const startedAt = performance.now();
    const { child: started, peer } = forkAgent<Agent, AgentEvents>("./x11-agent.js", { ...events, pressed });
    [child, agent] = [started, peer];
    let lastWords = "";
    started.stderr?.on("data", (text: Buffer) => {
      lastWords = text.toString().trim();
    });
    started.once("close", (_, signal) => {
      const cause = `Enso lost the keyboard and the clipboard: ${lastWords || "its link to the X server ended"}`;
      agent.close(cause);
      if (closed || !working) return;
      void events.keyboard({ type: "dismiss" });
      if (!signal && performance.now() - startedAt < SETTLED_MS) return events.problem(cause);
      start();
      for (const pid of tethered) agent.remote.tether(pid, true).catch(ignore);
      agent.remote.watchClipboard(excluded).catch(ignore);
      updatePresses();
      if (setup) agent.remote.arm(setup).catch((error) => events.problem(causeOf(error)));
    });
    return agent;
  }
  const first = start();
  // It is answered once the keyboard's thread has all that it needs.
  await first.remote.dismiss();
  working = true;

  // A stopped agent would leave the keyboard frozen at the next press of the trigger.
  process.on("SIGCHLD", () => {
    if (child.pid && processStatus(child.pid)?.stopped) child.kill("SIGCONT");
  });

  /** The agent's methods, of whichever agent is running when they are called. */
  const forward = <Name extends keyof Agent>(...names: Name[]): Pick<Remote<Agent>, Name> =>
    Object.fromEntries(
      names.map((name) => [
        name,
        (...args: unknown[]) => (agent.remote[name] as (...given: unknown[]) => unknown)(...args),
      ]),
    ) as Pick<Remote<Agent>, Name>;

  return {
    abilities: { seesInput: true },
    keyboard: {
      ...forward("summon", "dismiss", "setCapsLock"),
      async arm(wanted) {
        const clashes = await agent.remote.arm(wanted);
        setup = wanted;
        return clashes;
      },
    },
    clipboard: {
      read: () => agent.remote.readClipboard(),
      write: (content) => agent.remote.writeClipboard(content),
      watch(classes) {
        excluded = classes;
        return agent.remote.watchClipboard(classes);
      },
    },
    selection: forward("place", "peek", "read", "replace"),
    windows: { ...forward("stage", "raise"), ...x11Foreseen },
    desktop: forward(
      "applications",
      "launchApplication",
      "folders",
      "windows",
      "actOnWindow",
      "actOnSystem",
      "setVolume",
    ),
    system: {
      ...forward("open", "edit", "launch"),
      tether(pid) {
        tethered.add(pid);
        agent.remote.tether(pid, true).catch(ignore);
        return () => {
          tethered.delete(pid);
          agent.remote.tether(pid, false).catch(ignore);
        };
      },
    },
    watchPresses(listener) {
      pressListeners.add(listener);
      updatePresses();
      return () => void (pressListeners.delete(listener) && updatePresses());
    },
    close() {
      closed = true;
      if (child.connected) child.disconnect();
    },
  };
}
