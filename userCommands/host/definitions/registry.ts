// Merges the built-in commands, the user's commands and the plugins' commands into one set.

import { basename } from "node:path";
import { ignore } from "../../../app/base/async.ts";
import { errorMessage, quote } from "../../../app/base/text.ts";
import { foldWords } from "../../../app/matching/fold.ts";
import { type AliasSpec, Declaration } from "../../library/command.ts";
import { setCommandNames } from "../../library/nouns/named.ts";
import type { DocComment, Fault } from "../../protocol.ts";
import type { ScriptCommand } from "../../scriptCommands/declarations.ts";
import { inlineIcon } from "../icons.ts";
import type { Command } from "./command.ts";
import { aliasDefinition, checkAlias, declaredDefinition } from "./declared.ts";
import type { Definition } from "./definition.ts";
import { plainDefinition } from "./plain.ts";

export interface Origin {
  builtIn: boolean;
  plugin?: string;
}

export interface CommandModule extends Origin {
  exports: Record<string, unknown>;
  docComments: Record<string, DocComment>;
}

/** An alias can be defined only once every other command is known. */
type Source = { definition: Definition } | { alias: AliasSpec };

interface Found extends Origin {
  /** The name under which problems with the command are reported. */
  exportName: string;
  name: string;
  description: string;
  docComment?: DocComment;
  iconSource?: string;
  source: Promise<Source>;
}
type Defined = Found & Source;

async function sourceOf(value: unknown, docComment: DocComment | undefined): Promise<Source> {
  if (!(value instanceof Declaration)) return { definition: await plainDefinition(value, docComment) };
  const { declared } = value;
  if (declared.kind === "mistake") throw new Error(declared.cause);
  if (declared.kind !== "alias")
    return {
      definition: declaredDefinition(declared.spec, declared.kind === "transform" ? declared.transform : undefined),
    };
  checkAlias(declared.spec);
  return { alias: declared.spec };
}

function definitionOf(found: Defined, byName: Map<string, Defined>, visited: Defined[] = []): Definition {
  if ("definition" in found) return found.definition;
  if (visited.includes(found)) throw new Error("the alias points at itself");
  const wanted = foldWords(found.alias.target);
  const hasSynonym = (other: Defined): unknown =>
    ("alias" in other ? other.alias : other.definition.details()).synonyms?.map(foldWords).includes(wanted);
  const target = byName.get(wanted) ?? [...byName.values()].find(hasSynonym);
  if (!target) throw new Error(`the alias points at ${quote(found.alias.target)}, which is not a command`);
  const definition = aliasDefinition(found.alias, definitionOf(target, byName, [...visited, found]));
  const description = definition.details().description ?? target.docComment?.description;
  return {
    ...definition,
    storageOwner: definition.storageOwner ?? target.name,
    // The alias's own doc comment takes priority over the description inherited from its target.
    details: () => ({
      ...definition.details(),
      description: found.alias.description ?? (found.docComment?.description || description),
    }),
  };
}

function normaliseName(name: string): string {
  return name.trim().replace(/\s+/g, " ");
}

function nameOfExport(exportName: string): string {
  return exportName.replace(/^cmd_/, "").replaceAll("_", " ");
}

/** Reads a command's name and description without validating them. */
function uncheckedDetailsOf(value: unknown): { name?: unknown; description?: unknown } {
  if (!(value instanceof Declaration)) return Object(value);
  return "spec" in value.declared ? Object(value.declared.spec) : {};
}

function problemWith(
  { exportName, docComment, plugin }: Pick<Found, "exportName" | "docComment" | "plugin">,
  error: unknown,
): Fault {
  const where = plugin ? ` in the plugin ${quote(plugin)}` : "";
  return { cause: `${exportName}${where}: ${errorMessage(error).replace(/\.?$/, ".")}`, at: docComment?.at };
}

export class Registry {
  #found = new Map<string, Found>();
  readonly #problems: Fault[] = [];
  #scripts: Found[] = [];
  #hasAliases = false;

  get listed(): { name: string; description: string; builtIn: boolean; plugin?: string }[] {
    return [...this.#found.values()].map(({ name, description, builtIn, plugin }) => ({
      name,
      description,
      builtIn,
      plugin,
    }));
  }

  get hasAliases(): boolean {
    return this.#hasAliases;
  }

  /** A command that was added earlier keeps its name. */
  async addBuiltIns(builtIns: Omit<CommandModule, keyof Origin>): Promise<void> {
    const own = new Registry();
    await own.add({ ...builtIns, builtIn: true });
    this.#found = new Map([...own.#found, ...this.#found]);
    this.#problems.push(...own.#problems);
  }

  /** When names conflict, the command file overrides plugins, and both override the built-in commands. */
  async add({ exports, docComments, ...origin }: CommandModule): Promise<void> {
    const misplaced = Object.keys(exports.default ?? {}).find((name) => name.startsWith("cmd_") && !(name in exports));
    const mistake = "it must be exported by its own name, not within the default export";
    if (misplaced) this.#problems.push(problemWith({ ...origin, exportName: misplaced }, mistake));
    for (const [exportName, value] of Object.entries(exports).filter(([name]) => name.startsWith("cmd_"))) {
      const docComment = docComments[exportName];
      try {
        const source = await sourceOf(value, docComment);
        this.#hasAliases ||= "alias" in source;
        const details = "alias" in source ? source.alias : source.definition.details();
        const name = normaliseName(details.name ?? nameOfExport(exportName));
        if (!name) throw new Error("it needs a name after “cmd_”");
        const existing = this.#found.get(foldWords(name));
        if (existing && origin.plugin && !existing.builtIn && !existing.plugin) continue;
        if (existing?.builtIn === origin.builtIn) {
          const owner = existing.plugin === origin.plugin ? "" : ` in the plugin ${quote(existing.plugin ?? "")}`;
          throw new Error(`${existing.exportName}${owner} is named ${quote(foldWords(name))} too`);
        }
        const description = details.description ?? docComment?.description ?? "";
        this.#found.set(foldWords(name), {
          ...origin,
          exportName,
          name,
          description,
          docComment,
          source: Promise.resolve(source),
        });
      } catch (error) {
        this.#problems.push(problemWith({ ...origin, exportName, docComment }, error));
      }
    }
  }

  /** Throws only for a missing or taken name. `resolveAll` reports any other problem with the command. */
  register(value: unknown, origin: Origin, replace: boolean): void {
    const unchecked = uncheckedDetailsOf(value);
    const given = typeof unchecked.name === "string" ? unchecked.name : "";
    const name = normaliseName(typeof value === "function" ? nameOfExport(given) : given);
    if (!name) throw new TypeError("register takes a command that has a name.");
    if (this.#found.has(foldWords(name)) && !replace)
      throw new Error(`There is a command ${quote(name)} already. Pass { replace: true } to replace it.`);
    const source = sourceOf(value, undefined);
    source.catch(ignore);
    const description = typeof unchecked.description === "string" ? unchecked.description : "";
    this.#found.set(foldWords(name), { ...origin, exportName: quote(name), name, description, source });
  }

  /** Replaces all the scripts. They override the built-in commands, and give way to the command file and the plugins. */
  setScripts(scripts: ScriptCommand[]): void {
    this.#scripts = scripts.map(({ name, file, declaration, iconSource }) => {
      const docComment = { at: { file, line: 1 } };
      const source = sourceOf(declaration, docComment);
      source.catch(ignore);
      return { builtIn: false, exportName: basename(file), name, description: "", docComment, iconSource, source };
    });
  }

  #withScripts(): Map<string, Found> {
    const all = new Map(this.#found);
    for (const script of this.#scripts) {
      const other = all.get(foldWords(script.name));
      if (!other || other.builtIn) all.set(foldWords(script.name), script);
      else {
        const owner = other.plugin ? `the plugin ${quote(other.plugin)}` : "the command file";
        this.#problems.push(problemWith(script, `${owner} has a command ${quote(script.name)} too`));
      }
    }
    return all;
  }

  unregister(name: string): boolean {
    return this.#found.delete(foldWords(name));
  }

  /**
   * Resolves all the commands and drops the invalid ones. Each problem is returned by one call only. `builtInNames` are
   * for `nouns.command`, if the built-in commands have not been added.
   */
  async resolveAll(builtInNames: string[] = []): Promise<{ commands: Map<string, Command>; problems: Fault[] }> {
    const drop = (found: Found, error: unknown): void => {
      if (this.#found.get(foldWords(found.name))?.source === found.source) this.unregister(found.name);
      this.#problems.push(problemWith(found, error));
    };
    const byName = new Map<string, Defined>();
    for (const [key, found] of this.#withScripts()) {
      try {
        byName.set(key, { ...found, ...(await found.source) });
      } catch (error) {
        drop(found, error);
      }
    }

    const commands = new Map<string, Command>();
    for (const found of byName.values()) {
      const { name, builtIn, plugin, docComment, iconSource } = found;
      try {
        const definition = definitionOf(found, byName);
        const { icon, when } = definition.details();
        commands.set(name, {
          name,
          builtIn,
          plugin,
          docComment,
          definition,
          icon: await inlineIcon(icon),
          iconSource,
          available: !when,
        });
      } catch (error) {
        drop(found, error);
      }
    }
    setCommandNames(() => [
      ...builtInNames.filter((name) => !byName.has(foldWords(name))),
      ...[...commands.values()].filter(({ definition }) => !definition.details().hidden).map(({ name }) => name),
    ]);
    return { commands, problems: this.#problems.splice(0) };
  }
}
