// Loads one of Enso's CommonJS bundles with V8's code cache, which saves parsing and compiling it at each start.
// Node 20 has no such cache of its own.
import { readFileSync } from "node:fs";
import { createRequire, Module } from "node:module";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";
import { fileStamp, writeCacheFile } from "../../userCommands/cacheFiles.ts";

export interface LoadedBundle<Exports> {
  exports: Exports;
  /** Writes the cache if it was missing or stale. It holds only the functions that have run by then. */
  saveCache(): void;
}

/** V8 checks only the source's length, so the cache begins with a line that identifies the file and the runtime. */
function headerFor(file: string): Buffer {
  return Buffer.from(`${JSON.stringify({ version: 1, file, stamp: fileStamp(file), v8: process.versions.v8 })}\n`);
}

function readCache(cacheFile: string, header: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(cacheFile);
    return header.equals(stored.subarray(0, header.length)) ? stored.subarray(header.length) : undefined;
  } catch {
    return undefined;
  }
}

/** The bundles beside the file, which it may require, are cached too. A later `require` of any gets the same instance. */
export function loadBundle<Exports>(file: string, cacheFolder: string): LoadedBundle<Exports> {
  const [cacheFile, header] = [join(cacheFolder, `${basename(file, ".cjs")}.v8`), headerFor(file)];
  const cachedData = readCache(cacheFile, header);
  // Read as bytes, since Node reads a file as text in small pieces.
  const source = `(function (module, exports, require, __filename) {${readFileSync(file)}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  let isSaved = cachedData !== undefined && !script.cachedDataRejected;

  const require = createRequire(file);
  const required: LoadedBundle<unknown>[] = [];
  function requireWithCache(name: string): unknown {
    if (!/^\.\/[\w-]+\.cjs$/.test(name)) return require(name);
    const beside = join(dirname(file), name);
    if (!require.cache[beside]) required.push(loadBundle(beside, cacheFolder));
    return require.cache[beside]?.exports;
  }
  // Code that comes from a cache cannot use `import()`, so the build has replaced each with `module.importModule`.
  const module = Object.assign(new Module(file), { loaded: true, importModule: (url: string) => import(url) });
  require.cache[file] = module;
  script.runInThisContext()(module, module.exports, requireWithCache, file);
  return {
    exports: module.exports,
    saveCache() {
      // Flushed, since V8 has no checksum that would reveal a file left incomplete by a power cut.
      if (!isSaved) writeCacheFile(cacheFile, Buffer.concat([header, script.createCachedData()]), { flush: true });
      isSaved = true;
      for (const bundle of required) bundle.saveCache();
    },
  };
}
