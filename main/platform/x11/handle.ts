/** A pointer that only a native library looks into. */
export type Handle = { readonly handle: unique symbol };
