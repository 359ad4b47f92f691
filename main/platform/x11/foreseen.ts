import type { Foreseen } from "../../../app/platform.ts";

export const x11Foreseen: Foreseen = {
  manner: { type: "notification", parks: true, shapes: true, focused: false },
  easel: async () => (await import("./easel/index.ts")).setUpEasel(),
};
