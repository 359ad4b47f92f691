import type { Foreseen, Platform, PlatformEvents, Shell } from "../../app/platform.ts";
import { causeOf } from "../../app/wording.ts";
import { type DesktopKind, desktopKind, headless } from "./index.ts";
import { x11Foreseen } from "./x11/foreseen.ts";
import { startX11 } from "./x11/index.ts";

/** It rejects, naming the cause, if it cannot start. `data` is a folder for what it must remember. */
export type Backend = (events: PlatformEvents, shell: Shell, data: string) => Promise<Platform>;

const backends: Record<DesktopKind, () => Promise<Backend>> = {
  // An import would resolve only once Chromium has started, and the agent is to start beside it.
  x11: async () => startX11,
  wayland: async () => (await import("./wayland/index.ts")).startWayland,
  windows: async () => (await import("./windows/index.ts")).startWindows,
  macos: async () => (await import("./macos/index.ts")).startMac,
};

export const startPlatform: Backend = async (events, shell, data) => {
  try {
    return await (await backends[desktopKind()]())(events, shell, data);
  } catch (error) {
    return (await import("./fallback.ts")).fallback(causeOf(error), events, shell, await headless());
  }
};

/** What the windows will be like if the backend starts, where that can be told before it has. */
export function foreseenWindows(): Foreseen | undefined {
  return desktopKind() === "x11" ? x11Foreseen : undefined;
}
