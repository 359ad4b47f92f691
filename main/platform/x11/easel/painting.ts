// The easel's way of drawing the overlay's bars. Lengths are rounded to real pixels, so that edges are sharp.
import { type Bar, CORNER, FADE, type Piece, type WordsPiece } from "../../../../app/bars/bar.ts";
import { stripsOf } from "../../../../app/rectangles.ts";
import { channelsOf } from "../../../../app/themes.ts";
import type { Rectangle } from "../../../../app/view.ts";
import type { Handle } from "../handle.ts";
import * as cairo from "./cairo.ts";
import type { Icons } from "./icons.ts";
import type { Lettering } from "./lettering.ts";

interface Tools {
  pen: Handle;
  scale: number;
  lettering: Lettering;
  icons: Icons;
}

/** Only the bottom right corner is rounded. */
function fillBox(pen: Handle, { x, y, width, height }: Rectangle, corner: number, colour: string, opacity = 1): void {
  const [red, green, blue] = channelsOf(colour);
  cairo.setColour(pen, red / 255, green / 255, blue / 255, opacity);
  cairo.moveTo(pen, x, y);
  cairo.lineTo(pen, x + width, y);
  cairo.arc(pen, x + width - corner, y + height - corner, corner, 0, Math.PI / 2);
  cairo.lineTo(pen, x, y + height);
  cairo.fill(pen);
}

function clipTo(pen: Handle, { x, y, width, height }: Rectangle): void {
  cairo.rectangle(pen, x, y, width, height);
  cairo.clip(pen);
}

function paintGround({ pen, scale }: Tools, { fill, fillOpacity, edge, last }: Bar, box: Rectangle): void {
  const hairline = edge ? Math.max(1, Math.floor(scale)) : 0;
  const corner = last ? CORNER * scale : 0;
  cairo.setOperator(pen, cairo.Operator.source);
  if (last) fillBox(pen, box, 0, fill, 0);
  if (edge) fillBox(pen, last ? box : { ...box, x: box.width - hairline, width: hairline }, corner, edge);
  const inside = { ...box, width: box.width - hairline, height: box.height - (last ? hairline : 0) };
  fillBox(pen, inside, Math.max(0, corner - hairline), fill, fillOpacity);
  cairo.setOperator(pen, cairo.Operator.over);
}

function paintScrolled({ pen, scale, lettering }: Tools, piece: WordsPiece, box: Rectangle): void {
  cairo.save(pen);
  clipTo(pen, box);
  cairo.beginGroup(pen);
  lettering.write(pen, piece, scale, box.x + box.width - lettering.widthOf(piece, scale), box.y + box.height / 2);
  cairo.endGroupAsSource(pen);
  const fade = cairo.newGradient(box.x, 0, box.x + FADE * scale, 0);
  for (const end of [0, 1]) cairo.addStop(fade, end, 0, 0, 0, end);
  cairo.mask(pen, fade);
  cairo.releasePattern(fade);
  cairo.restore(pen);
}

function paintPiece(tools: Tools, piece: Piece, bar: Rectangle): void {
  const { pen, scale, lettering, icons } = tools;
  const box = { ...bar, x: Math.round(piece.x * scale), width: Math.round(piece.width * scale) };
  const middle = bar.y + bar.height / 2;
  if (box.width === 0) return;
  if ("fill" in piece) {
    const height = Math.round(piece.height * scale);
    fillBox(pen, { ...box, y: Math.round(middle - height / 2), height }, 0, piece.fill);
  } else if ("image" in piece) icons.draw(pen, piece.image, box.x, Math.round(middle - box.width / 2), box.width);
  else if (piece.cut === "start") paintScrolled(tools, piece, box);
  else lettering.write(pen, piece, scale, box.x, middle, piece.cut && box.width);
}

function paintBar(tools: Tools, bar: Bar, box: Rectangle): void {
  const { pen } = tools;
  const faint = bar.piecesOpacity < 1;
  cairo.save(pen);
  clipTo(pen, box);
  paintGround(tools, bar, box);
  if (faint) cairo.beginGroup(pen);
  for (const piece of bar.pieces) paintPiece(tools, piece, box);
  if (faint) {
    cairo.endGroupAsSource(pen);
    cairo.paint(pen, bar.piecesOpacity);
  }
  cairo.restore(pen);
}

/** Returns the parts that they cover. */
export function paintBars(tools: Tools, bars: Bar[]): Rectangle[] {
  const real = (length: number): number => Math.round(length * tools.scale);
  let above = 0;
  return bars.flatMap((bar) => {
    const box = { x: 0, y: real(above), width: real(bar.width), height: real(above + bar.height) - real(above) };
    above += bar.height;
    paintBar(tools, bar, box);
    // The line is translucent wherever a compositor runs, and the corner then needs no cutting.
    const blends = bars.some(({ fillOpacity }) => fillOpacity < 1);
    return bar.last && !blends ? stripsOf(box, { bottomRight: real(CORNER) }) : [box];
  });
}
