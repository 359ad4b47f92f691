// The calls into Pango and fontconfig. Electron's GTK has loaded both already.
import koffi from "koffi";
import type { Handle } from "../handle.ts";

const fontconfig = koffi.load("libfontconfig.so.1");
const gobject = koffi.load("libgobject-2.0.so.0");
const pango = koffi.load("libpango-1.0.so.0");
const pangoCairo = koffi.load("libpangocairo-1.0.so.0");
const pangoFreeType = koffi.load("libpangoft2-1.0.so.0");

/** Pango's units in a pixel. */
export const UNITS = 1024;
export const ITALIC = 2;
export const ELLIPSIS_AT_END = 3;

type Setter<Value> = (object: Handle, value: Value) => void;

export const systemFonts: () => Handle | null = fontconfig.func("void *FcInitLoadConfigAndFonts()");
export const addFont: (fonts: Handle, path: string) => number = fontconfig.func(
  "int FcConfigAppFontAddFile(void *, const char *)",
);
export const newFontMap: () => Handle = pangoCairo.func("void *pango_cairo_font_map_new()");
export const setFonts: Setter<Handle> = pangoFreeType.func("void pango_fc_font_map_set_config(void *, void *)");
export const newContext: (fontMap: Handle) => Handle = pango.func("void *pango_font_map_create_context(void *)");
export const setFontOptions: Setter<Handle> = pangoCairo.func(
  "void pango_cairo_context_set_font_options(void *, void *)",
);

export const newFont: () => Handle = pango.func("void *pango_font_description_new()");
export const setFamily: Setter<string> = pango.func("void pango_font_description_set_family(void *, const char *)");
export const setSize: Setter<number> = pango.func("void pango_font_description_set_absolute_size(void *, double)");
export const setStyle: Setter<number> = pango.func("void pango_font_description_set_style(void *, int)");
export const setVariations: Setter<string> = pango.func(
  "void pango_font_description_set_variations(void *, const char *)",
);
export const releaseFont: (font: Handle) => void = pango.func("void pango_font_description_free(void *)");

export const newAttributes: () => Handle = pango.func("void *pango_attr_list_new()");
export const releaseAttributes: (list: Handle) => void = pango.func("void pango_attr_list_unref(void *)");
/** The list then owns it. */
export const addAttribute: Setter<Handle> = pango.func("void pango_attr_list_insert(void *, void *)");
export const spacing: (units: number) => Handle = pango.func("void *pango_attr_letter_spacing_new(int)");
export const features: (list: string) => Handle = pango.func("void *pango_attr_font_features_new(const char *)");
export const colour: (red: number, green: number, blue: number) => Handle = pango.func(
  "void *pango_attr_foreground_new(uint16_t, uint16_t, uint16_t)",
);

/** It follows the pointer to an attribute's class. Declared once, since koffi never frees a type. */
const range = koffi.struct({ start: "uint", end: "uint" });

/** Limits an attribute to these bytes of the text. */
export function limited(attribute: Handle, start: number, end: number): Handle {
  koffi.encode(attribute, koffi.sizeof("void *"), range, { start, end });
  return attribute;
}

export const newLayout: (context: Handle) => Handle = pango.func("void *pango_layout_new(void *)");
export const releaseLayout: (layout: Handle) => void = gobject.func("void g_object_unref(void *)");
export const setFont: Setter<Handle> = pango.func("void pango_layout_set_font_description(void *, void *)");
export const setAttributes: Setter<Handle> = pango.func("void pango_layout_set_attributes(void *, void *)");
export const setText: (layout: Handle, text: string, length: -1) => void = pango.func(
  "void pango_layout_set_text(void *, const char *, int)",
);
export const setGuessesDirection: Setter<0> = pango.func("void pango_layout_set_auto_dir(void *, int)");
export const setWidth: Setter<number> = pango.func("void pango_layout_set_width(void *, int)");
export const setEllipsis: Setter<number> = pango.func("void pango_layout_set_ellipsize(void *, int)");
export const sizeOf: (layout: Handle, width: Int32Array, height: null) => void = pango.func(
  "void pango_layout_get_size(void *, int *, int *)",
);
export const lineOf: (layout: Handle, index: 0) => Handle = pango.func(
  "void *pango_layout_get_line_readonly(void *, int)",
);
/** The pen is at the left end of the baseline. */
export const showLine: (pen: Handle, line: Handle) => void = pangoCairo.func(
  "void pango_cairo_show_layout_line(void *, void *)",
);
