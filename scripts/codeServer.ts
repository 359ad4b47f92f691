// Installs code-server, which serves VS Code's own workbench to a browser, for the tests of real applications.
import { join } from "node:path";
import { cachedFolder } from "../main/platform/setup/cache.ts";
import { SetupError } from "../main/platform/setup/programs.ts";
import { hasMicromamba, installFromConda } from "./conda.ts";

const VERSION = "4.114.0";

function install(scratch: string): string {
  if (!hasMicromamba()) throw new SetupError("The tests of VS Code need micromamba, to install code-server.");
  const folder = join(scratch, "code-server");
  installFromConda(`code-server=${VERSION}`, folder);
  return folder;
}

/** Returns the folder that it is installed in. */
export function ensureCodeServer(): string {
  return cachedFolder(`code-server-${VERSION}`, install);
}
