// The exports of userCommands/ that the rest of the application uses.

export { isLoopback, request } from "./library/web/request.ts";
export { compileJob, stopCompiler } from "./loader/compiler.ts";
export { decodeSource, decodeText, encodeLike } from "./loader/decode.ts";
export { checkModel } from "./model/check.ts";
export type { Fault, LoadReport } from "./protocol.ts";
export { BUILT_IN_LIST, readBuiltInList } from "./supervisor/builtInList.ts";
export type { LineSession } from "./supervisor/hostHandle.ts";
export type { HostLauncher } from "./supervisor/launch.ts";
export { childProcessLauncher, exitCause, workerThreadLauncher } from "./supervisor/launch.ts";
export { HostSupervisor } from "./supervisor/supervisor.ts";
export { timeout } from "./supervisor/timeout.ts";
export { type LoadedFiles, loadUserFiles, type PluginSource, type UserFiles } from "./supervisor/userFiles.ts";

export type UserCommandsBundle = typeof import("./bundleEntry.ts");
