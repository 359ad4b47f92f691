// Builds dist/, which is all that Enso needs to run beside its native packages.

import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import * as esbuild from "esbuild";
import { SetupError } from "../../main/platform/setup/programs.ts";
import { dependencies } from "../../package.json";
import { compile } from "../../userCommands/loader/compile.ts";
import { apiCompletions } from "../apiCompletions.ts";
import { writeFonts } from "../fonts.ts";
import { licencesOf } from "../licences.ts";
import { writePublicTypes } from "../publicTypes.ts";

/** Each group shares chunks. Whatever Enso waits for at its start has a group to itself, and so few files to load. */
const programs: Record<string, string>[] = [
  { main: "main/index.ts" },
  { "x11-agent": "main/platform/x11/agent.ts" },
  { "x11-keyboard": "main/platform/x11/keyboard/thread.ts" },
  // These share their classes.
  { host: "userCommands/host/host.ts", enso: "userCommands/enso.ts", testing: "userCommands/testing.ts" },
  {
    "wayland-agent": "main/platform/wayland/agent.ts",
    "windows-keyboard": "main/platform/windows/keyboardThread.ts",
    "windows-clipboard": "main/platform/windows/clipboardThread.ts",
    "macos-keyboard": "main/platform/macos/keyboardThread.ts",
    "input-agent": "main/platform/input/agent.ts",
    diagnose: "main/platform/diagnose.ts",
    "linux-prelude": "main/platform/linux/closeInherited.ts",
    loader: "userCommands/loader/thread.ts",
  },
];
const pages = {
  overlay: "renderer/overlay.ts",
  messages: "renderer/messages.ts",
  tiles: "renderer/tiles.ts",
  home: "renderer/home/index.tsx",
};
const assets = ["icon.png", "tray.png", "tray-paused.png", "starter.ts"];
const STAMP = "dist/.sources";

function sourcesHash(): string {
  const files = ["app", "assets", "main", "renderer", "scripts", "userCommands"]
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
    .filter((path) => statSync(path).isFile());
  const hash = createHash("sha256");
  for (const file of [...files.sort(), "package.json", "package-lock.json"])
    hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

/** A module whose default export is worked out now. */
function madeModule(name: string, make: () => unknown): esbuild.Plugin {
  const setup = (build: esbuild.PluginBuild): void => {
    build.onResolve({ filter: new RegExp(`^${name}$`) }, ({ path }) => ({ path, namespace: "made" }));
    build.onLoad({ filter: /./, namespace: "made" }, async () => ({
      contents: JSON.stringify(await make()),
      loader: "json",
    }));
  };
  return { name, setup };
}

async function builtInNotes(): Promise<object> {
  const compiled = await compile(resolve("userCommands/builtin/index.ts"), "enso");
  if (compiled.fault) throw new SetupError(compiled.fault.cause);
  // Without `at`, which would be a path on the machine that built it.
  return Object.fromEntries(
    Object.entries(compiled.value?.notes ?? {}).map(([name, { at: _, ...note }]) => [name, note]),
  );
}

/** Importing one of Node's modules as an ES module loads all that it could ever need. This way takes only what is used. */
const leanBuiltIns: esbuild.Plugin = {
  name: "lean-built-ins",
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: "built-in" }));
    build.onLoad({ filter: /./, namespace: "built-in" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule("${path}");`,
    }));
  },
};

/** Three quarters of the x11 package are a server, and tables and extensions that Enso never asks for. */
const leanX11: esbuild.Plugin = {
  name: "lean-x11",
  setup(build) {
    const unused =
      /^\.\/(xserver|keysyms|ext\/(apple-wm|composite|damage|dbe|dpms|dri3|glx|present|randr|record|render|screen-saver|shape|shm|sync|xv))$/;
    build.onResolve({ filter: unused }, ({ importer }) =>
      /node_modules.x11/.test(importer) ? { external: true } : undefined,
    );
  },
};

export default async function build(): Promise<void> {
  const hash = sourcesHash();
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === hash) return;
  rmSync("dist", { recursive: true, force: true });

  const browser = { bundle: true, metafile: true, target: "chrome130", outdir: "dist/renderer" };
  const node = {
    outdir: "dist",
    bundle: true,
    metafile: true,
    // Less to read at each start. Names stay, for stack traces.
    minifyWhitespace: true,
    platform: "node",
    target: "node20",
    external: ["electron", ...Object.keys(dependencies)],
  } satisfies esbuild.BuildOptions;
  const built = await Promise.all([
    ...programs.map((entryPoints, group) =>
      esbuild.build({
        ...node,
        entryPoints,
        splitting: true,
        format: "esm",
        chunkNames: `${group}-[name]-[hash]`,
        // The CommonJS packages in the bundle require Node's modules.
        banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
        plugins: [madeModule("enso:built-in-notes", builtInNotes), leanBuiltIns, leanX11],
      }),
    ),
    // One CommonJS file starts in half the time that the same code takes as ES modules.
    esbuild.build({
      ...node,
      entryPoints: { cli: "main/cli/index.ts" },
      outExtension: { ".js": ".cjs" },
      define: { "import.meta.url": "ownUrl" },
      banner: { js: '"use strict"; const ownUrl = require("node:url").pathToFileURL(__filename).href;' },
    }),
    esbuild.build({
      ...browser,
      entryPoints: pages,
      minify: true,
      loader: { ".woff2": "file", ".svg": "dataurl" },
      plugins: [madeModule("enso:api", apiCompletions)],
    }),
    esbuild.build({
      ...browser,
      entryPoints: ["renderer/preload.ts", "renderer/homePreload.ts"],
      format: "cjs",
      external: ["electron"],
      outExtension: { ".js": ".cjs" },
    }),
  ]);

  const html = readFileSync("renderer/page.html", "utf8");
  for (const page of Object.keys(pages)) {
    const own =
      page === "home"
        ? html.replace("style-src", "style-src 'nonce-codemirror'").replace("<link", "<title>Enso</title><link")
        : html;
    writeFileSync(`dist/renderer/${page}.html`, own.replaceAll("PAGE", page));
  }
  await writeFonts("dist/fonts");
  for (const asset of assets) cpSync(`assets/${asset}`, `dist/${asset}`);
  writeFileSync("dist/licences.txt", licencesOf(built.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}))));
  writePublicTypes("dist");
  writeFileSync(STAMP, hash);
}
