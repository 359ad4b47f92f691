// Loads the command file and the plugins into a host. If a module fails, the host is killed, along with anything that
// it started. A new host then gets that module's last good version, or goes without the module.
import type { CommandInfo } from "../../app/commands/catalogue.ts";
import type { Fault, LoadReport, UserModule } from "../protocol.ts";
import type { Script } from "../scriptCommands/scriptFile.ts";
import { withBuiltIns } from "./builtInList.ts";
import type { HostHandle } from "./hostHandle.ts";

/** A user module, or the fault if it failed to compile. */
export type CompiledModule = UserModule | Fault;

export interface BootOptions {
  spawn(): HostHandle;
  /** A host started in advance, to use for the first attempt. */
  first?: HostHandle;
  lastGood: UserModule[];
  scripts: Script[];
  /** With these, the host may leave the built-in commands unloaded. */
  builtIns?: CommandInfo[];
  /** Whether a host with the last good modules is already serving, which makes an identical host unnecessary. */
  served(): boolean;
  signal?: AbortSignal;
}

export interface BootResult {
  report: LoadReport;
  fresh?: { host: HostHandle; userModules: UserModule[]; scripts: Script[]; commands: CommandInfo[] };
}

function same(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

async function firstFault(
  host: HostHandle,
  userModules: UserModule[],
  signal?: AbortSignal,
): Promise<Fault | undefined> {
  for (const userModule of userModules) {
    const { fault } = await host.attempt((remote) => remote.add(userModule), signal);
    if (fault) return { ...fault, plugin: userModule.plugin };
  }
  return undefined;
}

export async function boot(
  wanted: CompiledModule[],
  { spawn, first, lastGood, scripts, builtIns, served, signal }: BootOptions,
): Promise<BootResult> {
  const report: LoadReport = { problems: [] };
  const builtInNames = builtIns?.filter(({ hidden }) => !hidden).map(({ summary }) => summary.name);
  let host = first;
  let faults = wanted.filter((userModule) => "cause" in userModule);
  let current = wanted;
  for (;;) {
    for (const fault of faults) {
      if (fault.plugin === undefined) report.failure ??= fault;
      else if (!report.problems.some(({ plugin }) => plugin === fault.plugin)) report.problems.push(fault);
    }
    const userModules = current.flatMap((userModule): UserModule[] => {
      if ("bundle" in userModule && !faults.some(({ plugin }) => plugin === userModule.plugin)) return [userModule];
      return lastGood.filter((good) => good.plugin === userModule.plugin && !same(good, userModule));
    });
    if (signal?.aborted || (faults.length > 0 && served() && same(userModules, lastGood))) {
      host?.kill();
      return { report };
    }

    host ??= spawn();
    const fault = await firstFault(host, userModules, signal);
    const listed = fault ? { fault } : await host.attempt((remote) => remote.list(scripts, builtInNames), signal);
    if (!listed.fault) {
      const { commands, problems, hasBuiltIns } = listed.value;
      report.problems.push(...problems);
      const all = builtIns && !hasBuiltIns ? withBuiltIns(commands, builtIns) : commands;
      return { report, fresh: { host, userModules, scripts, commands: all } };
    }
    host.kill();
    host = undefined;
    if (userModules.length === 0 && !signal?.aborted) throw new Error(listed.fault.cause);
    // A failure after every module has loaded is attributed to the last module.
    faults = [fault ?? { ...listed.fault, plugin: userModules.at(-1)?.plugin }];
    current = userModules;
  }
}
