// Loads the user's files: the settings, the command file, the plugins and the scripts.

import { existsSync, realpathSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { ignore } from "../../app/base/async.ts";
import { expandHome } from "../../app/base/home.ts";
import { withoutPossibleKeys } from "../../app/settings/model.ts";
import type { FileSettings, ResolvedSettings } from "../../app/settings/settings.ts";
import { fileStamp } from "../cacheFiles.ts";
import { compileJob, keepCompiler } from "../loader/compiler.ts";
import type { Bundle, Compilation, CompileJob, LoadReport, UserModule } from "../protocol.ts";
import { type ScriptFolder, ScriptFolders } from "../scriptCommands/folders.ts";
import type { CompiledModule } from "./boot.ts";
import { HostHandle } from "./hostHandle.ts";
import type { HostLauncher } from "./launch.ts";
import { type Load, loadAndWatch, type Reloader } from "./reloader.ts";
import type { HostSupervisor } from "./supervisor.ts";

export interface PluginSource {
  name: string;
  job: CompileJob;
}

export interface UserFiles {
  commands?: string;
  /** Source text to compile in place of the command file's contents. */
  draft?: string;
  settings?: string;
  /** The default folder of scripts. Without it, those in the settings are not loaded either. */
  scripts?: string;
  /** The folder for the compilation cache. */
  cache?: string;
  /** The plugins that are not in the settings, and the file that changes when they do. */
  added: { file?: string; sources(): PluginSource[] };
  launch: HostLauncher;
  hosts: HostSupervisor;
  /** Applies the settings. If `failed` is true, the file did not load and `settings` are the last good settings. */
  apply(settings: FileSettings, failed: boolean): Promise<void> | void;
  report(which: "commands" | "settings" | "scripts", report: LoadReport): void;
  /** The files are watched until this signal is aborted. If it is absent, nothing is watched. */
  watchUntil?: AbortSignal;
}

type Plugin = PluginSource & Pick<UserModule, "options">;

/** A package that `use` installed can be named in the settings too, to give it options. */
function pluginsOf(
  { settings: file = "", added }: UserFiles,
  named: ResolvedSettings["plugins"],
  settings?: Bundle,
): Plugin[] {
  const others = added.sources();
  if (named.length === 0) return others;
  const from = existsSync(file) ? [...new Set([dirname(file), dirname(realpathSync(file))])] : [dirname(file)];
  const listed = named.map(({ name, optionsAt: at }) => ({
    name,
    job: others.find((other) => other.name === name)?.job ?? {
      specifier: name.replaceAll(sep, "/").replace(/^~(?=\/)/, "."),
      from,
    },
    options: settings && at !== undefined ? { settings, at } : undefined,
  }));
  return [...listed, ...others.filter(({ name }) => !named.some((other) => other.name === name))];
}

/** A relative path in the setting starts from the folder that holds the default one, which is the home folder. */
function scriptFoldersOf({ scripts }: UserFiles, named: string[]): ScriptFolder[] {
  if (!scripts) return [];
  const home = dirname(scripts);
  const others = named.map((folder) => ({ path: resolve(home, expandHome(folder, home)) }));
  return [{ path: scripts, optional: true }, ...others];
}

function compiledModules(compiled: Compilation, plugin?: Plugin): CompiledModule[] {
  if (compiled.fault) return [{ ...compiled.fault, plugin: plugin?.name }];
  if (compiled.value) return [{ bundle: compiled.value, plugin: plugin?.name, options: plugin?.options }];
  return plugin ? [{ cause: "Its file is missing.", plugin: plugin.name }] : [];
}

export interface LoadedFiles extends Reloader {
  /** Resolves when the scripts are listed too, which may be after `loaded`. */
  complete: Promise<void>;
  /** Starts the compiler and a spare host, which makes the next save quick. That is also done after each save. */
  expectSave(): void;
  hasPlugins(): boolean;
}

/** Loads the user's files. The returned `reload` reloads the commands and the plugins. */
export function loadUserFiles(files: UserFiles): LoadedFiles {
  const { cache, watchUntil } = files;
  const compileFile = async (file: string | undefined, draft?: string): Promise<Compilation> =>
    file ? compileJob(draft === undefined ? { file } : { file, draft }, cache) : { value: undefined, stamps: {} };
  let current: { settings: FileSettings; bundle?: Bundle } = { settings: {} };
  const plugins = (): Plugin[] => pluginsOf(files, current.settings.plugins ?? [], current.bundle);
  let pluginsLoaded: string | undefined;
  let everRead = false;
  let onSettingsRead = (): void => {};
  const settingsRead = new Promise<void>((resolve) => {
    onSettingsRead = resolve;
  });

  const scriptFolders = new ScriptFolders(({ scripts, problems }) => {
    files.hosts.setScripts(scripts);
    if (files.scripts) files.report("scripts", { problems });
  }, watchUntil);
  let scriptsFound: Promise<void> | undefined;
  let scriptsAreLate = false;

  const loadSettings: Load = (superseded) => {
    // The settings file is code too, so it may loop or exit. The first load evaluates it in the spare host that the
    // commands will then use. Later loads use a separate host.
    const usesSpareHost = !everRead;
    const compiling = compileFile(files.settings);
    const report = compiling.then(async (compiled): Promise<LoadReport> => {
      const bundle = compiled.fault ? undefined : compiled.value;
      const host = bundle && (usesSpareHost ? files.hosts.prepare() : new HostHandle(files.launch));
      const parseResult = bundle && (await host?.attempt((remote) => remote.parseSettings(bundle), superseded));
      if (!usesSpareHost || parseResult?.fault) host?.kill();
      if (superseded.aborted) return { problems: [] };

      const failure = compiled.fault ?? parseResult?.fault;
      const read = parseResult?.fault ? undefined : parseResult?.value;
      if (!failure) current = { settings: read?.settings ?? {}, bundle };
      everRead = true;
      scriptsFound = scriptFolders.use(scriptFoldersOf(files, current.settings.scripts ?? []));
      onSettingsRead();
      if (pluginsLoaded !== undefined && pluginsLoaded !== JSON.stringify(plugins())) void commands.reload();
      await files.apply(current.settings, failure !== undefined);
      return {
        failure: failure && { ...failure, cause: withoutPossibleKeys(failure.cause) },
        problems: read?.problems.map((cause) => ({ cause })) ?? [],
      };
    });
    return { stamps: compiling.then(({ stamps }) => stamps), report };
  };

  function expectSave(): void {
    if (watchUntil?.aborted) return;
    files.hosts.prepare();
    keepCompiler(files.commands);
  }

  const loadCommands: Load = (superseded) => {
    const editing = watchUntil !== undefined && pluginsLoaded !== undefined;
    if (editing) keepCompiler();
    const compiling = Promise.all([compileFile(files.commands, files.draft), settingsRead]).then(async ([own]) => {
      const { file } = files.added;
      const stamps = { ...own.stamps, ...(file && { [file]: fileStamp(file) }) };
      const sources = plugins();
      pluginsLoaded = JSON.stringify(sources);
      const compiled = await Promise.all(sources.map(({ job }) => compileJob(job, cache)));
      // A large collection would hold up the start, so the app goes on without it. The host takes it in later.
      const givingUp = watchUntil ? [scriptFolders.manyFound] : [];
      scriptsAreLate ||= (await Promise.race([scriptsFound, ...givingUp])) === true;
      return {
        stamps: Object.assign(stamps, ...compiled.map((each) => each.stamps)),
        wanted: [...compiledModules(own), ...compiled.flatMap((each, index) => compiledModules(each, sources[index]))],
      };
    });
    const wanted = compiling.then((done) => done.wanted);
    const report = files.hosts.load(wanted, superseded);
    if (editing) report.then(() => setTimeout(expectSave), ignore);
    return { stamps: compiling.then(({ stamps }) => stamps), report };
  };

  const settings = loadAndWatch(loadSettings, (report) => files.report("settings", report), watchUntil);
  const commands = loadAndWatch(loadCommands, (report) => files.report("commands", report), watchUntil);
  const loaded = settings.loaded.then(() => commands.loaded);
  const complete = loaded.then(async () => {
    await scriptsFound;
    if (scriptsAreLate) await files.hosts.settle();
  });
  return {
    loaded,
    complete,
    reload: commands.reload,
    expectSave,
    stamps: () => ({ ...settings.stamps(), ...commands.stamps() }),
    hasPlugins: () => plugins().length > 0,
  };
}
