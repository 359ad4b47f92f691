// The page's way of drawing the overlay's bars.
import { type Bar, CORNER, FADE, type Font, type Measure, type Piece } from "../app/bars/bar.ts";
import { element } from "./page.ts";

const ruler = new OffscreenCanvas(0, 0).getContext("2d") as OffscreenCanvasRenderingContext2D;
const { fontFamily } = getComputedStyle(document.body);

function styleOf({ size, weight, spacing, italic }: Font): { font: string; letterSpacing: string } {
  return { font: `${italic ? "italic" : ""} ${weight} ${size}px ${fontFamily}`, letterSpacing: `${spacing}px` };
}

export const measure: Measure = ({ font, runs }) =>
  Object.assign(ruler, styleOf(font)).measureText(runs.map(({ text }) => text).join("")).width;

function styled<Made extends HTMLElement>(made: Made, style: Partial<CSSStyleDeclaration>): Made {
  Object.assign(made.style, style);
  return made;
}

function pieceOf(piece: Piece): HTMLElement {
  const place = { left: `${piece.x}px`, width: `${piece.width}px` };
  if ("fill" in piece)
    return styled(element("div", piece.role), { ...place, height: `${piece.height}px`, background: piece.fill });
  if ("image" in piece) {
    const image = Object.assign(element("img", piece.role), { src: piece.image, alt: "" });
    image.onerror = () => image.remove();
    return styled(image, { ...place, height: place.width });
  }
  const runs = piece.runs.map(({ role, text, colour }) => styled(element("span", role, text), { color: colour }));
  return styled(element("div", `${piece.role} words ${piece.cut ?? ""}`, element("div", "", ...runs)), {
    ...place,
    ...styleOf(piece.font),
    // Of the ellipsis.
    color: piece.runs.at(-1)?.colour,
    maskImage: piece.cut === "start" ? `linear-gradient(to right, transparent, black ${FADE}px)` : "",
  });
}

export function barElement({ role, width, height, fill, fillOpacity, edge, last, pieces, piecesOpacity }: Bar): Node {
  const hairline = edge ? `1px solid ${edge}` : "";
  const inside = pieces.map((piece) => styled(pieceOf(piece), { opacity: String(piecesOpacity) }));
  return styled(element("div", `bar row ${role}`, ...inside), {
    width: `${width}px`,
    height: `${height}px`,
    background: `rgb(from ${fill} r g b / ${fillOpacity})`,
    borderRight: hairline,
    borderBottom: last ? hairline : "",
    borderBottomRightRadius: last ? `${CORNER}px` : "",
  });
}
