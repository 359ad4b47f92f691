// Main's handle on one command host.

import { ignore } from "../../app/base/async.ts";
import { errorMessage } from "../../app/base/text.ts";
import type { CommandInfo, Invocation } from "../../app/commands/catalogue.ts";
import type { RunEnvironment } from "../../app/commands/environment.ts";
import type { DisplayValue, LineAnalysis } from "../../app/commands/lineAnalysis.ts";
import { connectRpc, type Remote, type RpcConnection } from "../../app/ipc/rpc.ts";
import type { Fault, HostEvents, HostMethods, LineQueries, Result } from "../protocol.ts";
import type { Script } from "../scriptCommands/scriptFile.ts";
import type { HostChild, HostLauncher } from "./launch.ts";
import { timeout } from "./timeout.ts";

/**
 * The typing of one line, from the opening of the overlay (or Tab in a terminal) until it runs or is abandoned. The
 * host keeps the nouns' results and the user's picks for each session apart, so that a run uses only its own.
 */
export interface LineSession {
  environment: RunEnvironment;
}

interface SessionState {
  id: number;
  /** Counts the lines that were sent for analysis. Answers about an earlier one are dropped. */
  serial: number;
  onAnalysis(analysis: LineAnalysis): void;
}

export interface HostListener {
  changed(command: CommandInfo): void;
  relisted(commands: CommandInfo[]): void;
  failed(what: string, fault: Fault): void;
  /** `explained` is true if a command was running, or the host was killed from outside. */
  crashed(cause: string, explained: boolean, hadCommands: boolean): void;
}

const LOAD_TIMEOUT_MS = 4000;
/** How long a stopped command gets to clean up. */
const STOP_MS = 500;
/** The methods that a stopped command may still call while it cleans up. */
const cleanUpMethods: (keyof RunEnvironment)[] = ["displayMessage", "readStored", "writeStored"];
const SETTLE_MS = 2000;
const ACTIONS_MS = 1200;

/** Resolves to undefined if the promise has not settled in time. */
function within<Value>(ms: number, promise: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    // `setImmediate` lets a reply that arrived while main was busy be read before the time-out takes effect.
    const cancel = timeout(ms, () => setImmediate(resolve, undefined));
    promise.then(resolve, reject).finally(cancel);
  });
}

export class HostHandle {
  listener: HostListener | undefined;
  readonly ended: Promise<void>;
  readonly #child: HostChild;
  readonly #rpc: RpcConnection<HostMethods>;
  readonly #environments = new Map<number, RunEnvironment>();
  readonly #commands = new Set<number>();
  readonly #stopping = new Set<number>();
  #started: Promise<void> | undefined;
  #lastRun = 0;
  readonly #sessions = new Map<LineSession, SessionState>();
  #state: "serving" | "retired" | "ended" = "serving";

  constructor(launch: HostLauncher) {
    let resolve = ignore;
    this.ended = new Promise((done) => {
      resolve = done;
    });
    this.#child = launch((cause, fromOutside) => {
      const expected = this.#state !== "serving";
      const hadCommands = this.hasCommands;
      this.#state = "ended";
      this.#rpc.close(cause);
      resolve();
      if (!expected) this.listener?.crashed(cause, fromOutside || hadCommands, hadCommands);
    });
    this.#rpc = connectRpc<HostMethods, HostEvents>(this.#child, {
      invoke: (run, method, args) => this.#invoke(run, method, args),
      forget: (run) => void this.#environments.delete(run),
      analysis: (id, serial, analysis) =>
        [...this.#sessions.values()].find((state) => state.id === id && state.serial === serial)?.onAnalysis(analysis),
      changed: (command) => this.#state === "serving" && this.listener?.changed(command),
      relisted: (commands) => this.#state === "serving" && this.listener?.relisted(commands),
      failed: (what, fault) => this.#state === "serving" && this.listener?.failed(what, fault),
    });
  }

  get isServing(): boolean {
    return this.#state === "serving";
  }

  get hasCommands(): boolean {
    return this.#commands.size > 0;
  }

  #invoke(run: number, method: keyof RunEnvironment, args: unknown[]): unknown {
    const environment = this.#environments.get(run);
    const allowed = this.#stopping.has(run)
      ? cleanUpMethods.includes(method)
      : this.isServing || this.#commands.has(run);
    if (!environment || !allowed) throw new Error("This command has been stopped.");
    return (environment[method] as (...args: unknown[]) => unknown)(...args);
  }

  #register(environment: RunEnvironment): number {
    this.#environments.set(++this.#lastRun, environment);
    return this.#lastRun;
  }

  /** Runs `load` with a time-out, since the user's code may loop, exit or wait for ever. */
  async attempt<Value>(
    load: (remote: Remote<HostMethods>) => Promise<Result<Value>>,
    signal?: AbortSignal,
  ): Promise<Result<Value>> {
    const kill = (): void => this.kill();
    signal?.addEventListener("abort", kill);
    try {
      // The time-out starts once the process is up, however long that takes on a busy machine.
      this.#started ??= this.#rpc.remote.ping();
      await this.#started;
      const cause = `Loading did not finish in ${LOAD_TIMEOUT_MS / 1000} seconds. Is there an endless loop at the top level?`;
      return (await within(LOAD_TIMEOUT_MS, load(this.#rpc.remote))) ?? { fault: { cause } };
    } catch (error) {
      return { fault: { cause: errorMessage(error) } };
    } finally {
      signal?.removeEventListener("abort", kill);
    }
  }

  async respondsWithin(ms: number): Promise<boolean> {
    return (
      (await within(
        ms,
        this.#rpc.remote.ping().then(
          () => true,
          () => false,
        ),
      )) ?? false
    );
  }

  async run(
    invocation: Invocation,
    environment: RunEnvironment,
    signal: AbortSignal,
    session?: LineSession,
  ): Promise<Result<DisplayValue | undefined>> {
    const run = this.#register(environment);
    const result = this.#rpc.remote
      .run(run, invocation, session && this.#sessions.get(session)?.id)
      .catch((error) => ({ fault: { cause: errorMessage(error) } }));
    const stopped = new Promise<undefined>((resolve) => signal.addEventListener("abort", () => resolve(undefined)));
    this.#commands.add(run);
    const outcome = await Promise.race([result, stopped]);
    if (!outcome) {
      this.#stopping.add(run);
      this.#rpc.remote.abort(run).catch(ignore);
      // A command that ignores its signal can be stopped only by ending its host.
      if (!(await within(STOP_MS, result))) this.retire();
      this.#environments.delete(run);
      this.#stopping.delete(run);
    }
    this.#commands.delete(run);
    if (this.#state === "retired" && !this.hasCommands) this.kill();
    return outcome ?? { value: undefined };
  }

  #stateOf(session: LineSession): SessionState {
    const state = this.#sessions.get(session) ?? {
      id: this.#register(session.environment),
      serial: 0,
      onAnalysis: ignore,
    };
    this.#sessions.set(session, state);
    return state;
  }

  /** Resolves to undefined if the host fails or takes too long. */
  query(session: LineSession, name: keyof LineQueries, argument: unknown): Promise<unknown> {
    const answer = this.#rpc.remote.query(this.#stateOf(session).id, name, argument).catch(ignore);
    // The user's next keys wait for the actions, and a backend gives up on main after two seconds.
    return name === "actions" ? within(ACTIONS_MS, answer) : answer;
  }

  analyseLine(session: LineSession, subject: Invocation | undefined, onAnalysis: SessionState["onAnalysis"]): void {
    const { id, serial } = this.#stateOf(session);
    this.#sessions.set(session, { id, serial: serial + 1, onAnalysis });
    this.#rpc.remote.analyseLine(id, serial + 1, subject).catch(ignore);
  }

  endSession(session: LineSession): void {
    const state = this.#sessions.get(session);
    this.#sessions.delete(session);
    if (state) this.#rpc.remote.endSession(state.id).catch(ignore);
  }

  startUp(environment: RunEnvironment, desktop: { reloaded: boolean } | undefined): void {
    this.#rpc.remote.startUp(this.#register(environment), desktop).catch(ignore);
  }

  quasimodeStarted(environment: RunEnvironment): void {
    this.#rpc.remote.quasimodeStarted(this.#register(environment)).catch(ignore);
  }

  setScripts(scripts: Script[]): void {
    this.#rpc.remote.setScripts(scripts).catch(ignore);
  }

  quasimodeCancelled(): void {
    this.#rpc.remote.quasimodeCancelled().catch(ignore);
  }

  async settle(): Promise<void> {
    await within(SETTLE_MS, this.#rpc.remote.settle().catch(ignore));
  }

  /** Ends the host as soon as its running commands have finished. */
  retire(): void {
    if (!this.isServing) return;
    this.#state = "retired";
    if (this.hasCommands) this.#rpc.remote.retire().catch(ignore);
    else this.kill();
  }

  kill(): void {
    this.#state = "ended";
    this.#child.kill();
  }
}
