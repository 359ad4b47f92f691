// The calls into libxkbcommon, which knows what a key means in the server's current keymap.
import koffi from "koffi";
import type { Handle } from "../handle.ts";

const xcb = koffi.load("libxcb.so.1");
const xkb = koffi.load("libxkbcommon.so.0");
const xkbX11 = koffi.load("libxkbcommon-x11.so.0");

export const connect: (display: null, screen: null) => Handle = xcb.func("void *xcb_connect(const char *, int *)");
export const disconnect: (connection: Handle) => void = xcb.func("void xcb_disconnect(void *)");

export const setUpExtension: (connection: Handle, major: 1, minor: 0, flags: 0, ...unwanted: null[]) => number =
  xkbX11.func("int xkb_x11_setup_xkb_extension(void *, uint16_t, uint16_t, int, void *, void *, void *, void *)");
export const coreKeyboard: (connection: Handle) => number = xkbX11.func(
  "int32_t xkb_x11_get_core_keyboard_device_id(void *)",
);
export const keymapFromDevice: (context: Handle, connection: Handle, device: number, flags: 0) => Handle | null =
  xkbX11.func("void *xkb_x11_keymap_new_from_device(void *, void *, int32_t, int)");

const newContext: (flags: number) => Handle = xkb.func("void *xkb_context_new(int)");
export const releaseKeymap: (keymap: Handle) => void = xkb.func("void xkb_keymap_unref(void *)");
export const groupCount: (keymap: Handle) => number = xkb.func("uint32_t xkb_keymap_num_layouts(void *)");
export const newState: (keymap: Handle) => Handle = xkb.func("void *xkb_state_new(void *)");
export const releaseState: (state: Handle) => void = xkb.func("void xkb_state_unref(void *)");
export const setState: (
  state: Handle,
  mods: number,
  latched: 0,
  locked: 0,
  group: 0,
  latchedGroup: 0,
  lockedGroup: number,
) => number = xkb.func("int xkb_state_update_mask(void *, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t)");
export const keysymOf: (state: Handle, keycode: number) => number = xkb.func(
  "uint32_t xkb_state_key_get_one_sym(void *, uint32_t)",
);
export const codePointOf: (keysym: number) => number = xkb.func("uint32_t xkb_keysym_to_utf32(uint32_t)");

export const composeTable: (context: Handle, locale: string, flags: 0) => Handle | null = xkb.func(
  "void *xkb_compose_table_new_from_locale(void *, const char *, int)",
);
export const newCompose: (table: Handle, flags: 0) => Handle = xkb.func("void *xkb_compose_state_new(void *, int)");
export const feedCompose: (compose: Handle, keysym: number) => number = xkb.func(
  "int xkb_compose_state_feed(void *, uint32_t)",
);
export const resetCompose: (compose: Handle) => void = xkb.func("void xkb_compose_state_reset(void *)");
export const composeStatus: (compose: Handle) => number = xkb.func("int xkb_compose_state_get_status(void *)");
export const composedText: (compose: Handle, into: Buffer, size: number) => number = xkb.func(
  "int xkb_compose_state_get_utf8(void *, void *, size_t)",
);

/** The keymap comes whole from the server, so no keymap files are looked for. */
const NO_DEFAULT_INCLUDES = 1;
export const context: Handle = newContext(NO_DEFAULT_INCLUDES);
