// Builds the `enso` program and the host as CommonJS. One such file starts in half the time that the same code takes as
// ES modules, and main/cli/codeCache.ts can cache its compiled code.
import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { parse } from "@babel/parser";
import { traverseFast } from "@babel/types";
import * as esbuild from "esbuild";

/** Imports that are large and seldom used. Each becomes a file of its own, so it must share no class with the rest. */
const LARGE =
  /^(linkedom|iconv-lite|chokidar|jsonc-parser\/.*|htmlparser2|@babel\/parser|chrono-node\/\w+|\.\/math\.ts)$/;
const PRELUDE = [
  '"use strict";',
  "const requireLazily = (name, loaded) => new Proxy({}, { get: (_, key) => (loaded ??= process.getBuiltinModule(name))[key] });",
  'const ownUrl = requireLazily("node:url").pathToFileURL(__filename).href;',
  "module.importModule ??= (url) => import(url);",
].join(" ");

/** Adds each large import to `entryPoints`, and replaces it with a `require` of the file that will be built from it. */
function separateLargeImports(entryPoints: Record<string, string>): esbuild.Plugin {
  const setup = (build: esbuild.PluginBuild): void => {
    build.onResolve({ filter: LARGE }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData === "resolving") return undefined;
      const name = `lib/${path.replace(/^\W+|\.ts$/g, "").replaceAll("/", "-")}`;
      entryPoints[name] = (await build.resolve(path, { kind, resolveDir, pluginData: "resolving" })).path;
      return { path: name, namespace: "large" };
    });
    build.onResolve({ filter: /./, namespace: "large" }, () => ({ external: true }));
    build.onLoad({ filter: /./, namespace: "large" }, ({ path }) => ({
      contents: `module.exports = require("./${path}.cjs");`,
    }));
  };
  return { name: "separate-large-imports", setup };
}

/** The host and built-ins.cjs load each other, so that they share one `enso` module. */
const separateBuiltIns: esbuild.Plugin = {
  name: "separate-built-ins",
  setup(build) {
    build.onResolve({ filter: /\/builtin\/index\.ts$/ }, ({ kind }) =>
      kind === "entry-point" ? undefined : { path: 'require("./built-ins.cjs")', namespace: "separate" },
    );
    build.onResolve({ filter: /^enso$/ }, () => ({
      path: 'require("./user-commands.cjs").enso',
      namespace: "separate",
    }));
    build.onResolve({ filter: /./, namespace: "separate" }, () => ({ external: true }));
    build.onLoad({ filter: /./, namespace: "separate" }, ({ path }) => ({ contents: `module.exports = ${path};` }));
  },
};

function escapeNonAscii(text: string): string {
  return text.replace(/\P{ASCII}/gu, (character) =>
    character
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join(""),
  );
}

/**
 * Replaces each `import()`, which cached code cannot use. Also escapes the patterns, which esbuild leaves as they are:
 * one character outside ASCII makes the whole file slower to read. A tagged template cannot be escaped without changing
 * its raw text, so one that has such a character needs an HTML entity in the source.
 */
function forCodeCache(code: string): string {
  const edits: { start: number; end: number; text: string }[] = [];
  traverseFast(parse(code), (node) => {
    const [start, end] = [node.start ?? 0, node.end ?? 0];
    if (node.type === "Import") edits.push({ start, end, text: "module.importModule" });
    if (node.type === "RegExpLiteral") edits.push({ start, end, text: escapeNonAscii(code.slice(start, end)) });
  });
  return edits
    .sort((one, other) => other.start - one.start)
    .reduce((edited, { start, end, text }) => edited.slice(0, start) + text + edited.slice(end), code);
}

/** Loading one of Node's modules takes up to 5 ms, so each is loaded when one of its exports is first read. */
function withLazyNodeModules(code: string): string {
  return code.replace(/\b(import_\w+)=require\((?="node:)/g, "$1=requireLazily(");
}

/** An ES module that runs `statement` with the exports of user-commands.cjs as `bundle`. */
function writeWrapper(file: string, statement: string): void {
  const bundle = 'process.getBuiltinModule("module").createRequire(import.meta.url)("./user-commands.cjs")';
  writeFileSync(file, `const bundle = ${bundle};\n${statement}\n`);
}

async function exportsOf(source: string): Promise<string[]> {
  const { metafile } = await esbuild.build({ entryPoints: [source], format: "esm", metafile: true, write: false });
  return Object.values(metafile.outputs).flatMap(({ exports }) => exports);
}

export async function buildCommonJs(shared: esbuild.BuildOptions): Promise<esbuild.BuildResult[]> {
  const options = { ...shared, format: "cjs", outExtension: { ".js": ".cjs" } } satisfies esbuild.BuildOptions;
  const large: Record<string, string> = {};
  const bundles = await esbuild.build({
    ...options,
    entryPoints: {
      cli: "main/cli/index.ts",
      "host-thread": "main/cli/hostThreadEntry.ts",
      program: "main/cli/program.ts",
      run: "main/cli/runEntry.ts",
      "user-commands": "userCommands/bundleEntry.ts",
      "built-ins": "userCommands/builtin/index.ts",
    },
    define: { "import.meta.url": "ownUrl" },
    plugins: [...(shared.plugins ?? []), separateLargeImports(large), separateBuiltIns],
    write: false,
  });
  for (const { path, text } of bundles.outputFiles) {
    const [shebang = ""] = /^#!.*\n/.exec(text) ?? [];
    const code = withLazyNodeModules(forCodeCache(text.slice(shebang.length)));
    writeFileSync(`dist/${basename(path)}`, `${shebang}${PRELUDE}\n${code}`, { mode: shebang ? 0o755 : 0o644 });
  }

  writeWrapper("dist/host.js", "bundle.startHost();");
  for (const [name, exported] of Object.entries({ enso: "bundle.enso", testing: "bundle.testing()" })) {
    const names = await exportsOf(`userCommands/${name}.ts`);
    writeWrapper(`dist/${name}.js`, `export const { ${names.join(", ")} } = ${exported};`);
  }
  return [bundles, await esbuild.build({ ...options, entryPoints: large })];
}
