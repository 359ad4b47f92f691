// Shapes and draws words, in the pages' typeface and with the system's fonts for what that lacks.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Font, Words } from "../../../../app/bars/bar.ts";
import { channelsOf } from "../../../../app/themes.ts";
import type { Handle } from "../handle.ts";
import * as cairo from "./cairo.ts";
import * as pango from "./pango.ts";
import { Recent } from "./recent.ts";

/** How far Inter's baseline is below the middle of a line, as a share of its size. */
const BASELINE = 0.364;
/** Enough for the rows of some twenty keystrokes. */
const MOST_KEPT = 500;

interface Shaped {
  layout: Handle;
  width: number;
}

function describe({ size, weight, italic }: Font, scale: number): Handle {
  const font = pango.newFont();
  pango.setFamily(font, "Inter,sans-serif");
  pango.setSize(font, size * scale * pango.UNITS);
  pango.setVariations(font, `wght=${weight}`);
  if (italic) pango.setStyle(font, pango.ITALIC);
  return font;
}

/** Lengths are in real pixels, of which `scale` make one of the font's. */
export class Lettering {
  readonly #context: Handle;
  readonly #shaped = new Recent<Shaped>(MOST_KEPT, ({ layout }) => pango.releaseLayout(layout));

  constructor(fontFolder: string) {
    // A set of its own, so that GTK's dialogs never meet these fonts.
    const fonts = pango.systemFonts();
    if (!fonts) throw new Error("fontconfig cannot read its settings.");
    for (const file of readdirSync(fontFolder))
      if (!pango.addFont(fonts, join(fontFolder, file))) throw new Error(`${join(fontFolder, file)} is not a font.`);
    const fontMap = pango.newFontMap();
    pango.setFonts(fontMap, fonts);
    this.#context = pango.newContext(fontMap);
    const options = cairo.newFontOptions();
    // Coloured edges are wrong on a translucent bar.
    cairo.setEdges(options, cairo.GREY_EDGES);
    cairo.setHinting(options, cairo.SLIGHT_HINTING);
    pango.setFontOptions(this.#context, options);
  }

  widthOf(words: Words, scale: number): number {
    return this.#shape(words, scale).width;
  }

  /** With `most`, what is wider ends in an ellipsis. */
  write(pen: Handle, words: Words, scale: number, x: number, middle: number, most?: number): void {
    cairo.moveTo(pen, Math.round(x), Math.round(middle + words.font.size * scale * BASELINE));
    pango.showLine(pen, pango.lineOf(this.#shape(words, scale, most).layout, 0));
  }

  #shape({ font, runs }: Words, scale: number, most?: number): Shaped {
    const key = JSON.stringify([font, runs, scale, most]);
    return this.#shaped.get(key) ?? this.#shaped.set(key, this.#shapeAnew({ font, runs }, scale, most));
  }

  #shapeAnew({ font, runs }: Words, scale: number, most: number | undefined): Shaped {
    const layout = pango.newLayout(this.#context);
    const described = describe(font, scale);
    pango.setFont(layout, described);
    pango.releaseFont(described);
    pango.setGuessesDirection(layout, 0);

    // Colours are attributes and never markup, so the text stays text.
    const attributes = pango.newAttributes();
    if (font.spacing) {
      pango.addAttribute(attributes, pango.spacing(Math.round(font.spacing * scale * pango.UNITS)));
      // As a page does with spaced letters. Otherwise a typed "->" would turn into an arrow.
      pango.addAttribute(attributes, pango.features("calt=0"));
    }
    let text = "";
    for (const run of runs) {
      const start = Buffer.byteLength(text);
      // By way of UTF-8, which mends half a surrogate pair before it can join another run's half.
      text += Buffer.from(run.text).toString();
      const [red, green, blue] = channelsOf(run.colour);
      const colour = pango.colour(red * 257, green * 257, blue * 257);
      pango.addAttribute(attributes, pango.limited(colour, start, Buffer.byteLength(text)));
    }
    pango.setText(layout, text, -1);
    pango.setAttributes(layout, attributes);
    pango.releaseAttributes(attributes);

    if (most !== undefined) {
      pango.setWidth(layout, most * pango.UNITS);
      pango.setEllipsis(layout, pango.ELLIPSIS_AT_END);
    }
    const width = new Int32Array(1);
    pango.sizeOf(layout, width, null);
    return { layout, width: (width[0] as number) / pango.UNITS };
  }
}
