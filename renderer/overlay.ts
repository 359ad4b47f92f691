import { takeKeys } from "./typing.ts";
import "./overlay.css";
import { heightOf } from "../app/bars/bar.ts";
import { barsOf } from "../app/bars/layout.ts";
import { paletteOf } from "../app/themes.ts";
import type { OverlayView } from "../app/view.ts";
import { barElement, measure } from "./bars.ts";
import { decodeIcon } from "./icons.ts";
import { sanitised } from "./markup.ts";
import { bridge, element } from "./page.ts";
import { markIfCut, runSurface } from "./surface.ts";

let lastMarkup: { html: string; nodes: Node } | undefined;

/** A preview outlasts many keystrokes, and is sanitised only once. */
function markupOf(html: string): Node {
  if (lastMarkup?.html !== html) lastMarkup = { html, nodes: sanitised(html) };
  return lastMarkup.nodes.cloneNode(true);
}

function previewOf({ text, html, note }: NonNullable<OverlayView["preview"]>): HTMLElement {
  const body =
    html === undefined ? text && element("div", "body plain", text) : element("div", "body markup", markupOf(html));
  return element("div", "bar preview", body || undefined, note ? element("div", "note", note) : undefined);
}

runSurface<"overlay">((view, { theme, translucent }) => {
  const { preview, painted } = view;
  const bars = barsOf(view, { palette: paletteOf(theme), translucent, width: innerWidth, measure });
  // Painted bars are only pixels, so their words stay here for whatever reads the screen as text.
  const rows = element("div", painted ? "unseen" : "", ...bars.map(barElement));
  document.body.replaceChildren(rows, ...(preview ? [previewOf(preview)] : []));
  // The window then begins below the bars, and is as much too long.
  document.body.style.paddingBottom = painted ? `${heightOf(bars)}px` : "";
  markIfCut(document.querySelector(".preview .body"));
  if (painted?.lacking.length)
    void Promise.all(painted.lacking.map((source) => decodeIcon(source, painted.side))).then(bridge.decoded);
});

// Only where the overlay takes the focus does its page have this address.
if (location.hash === "#focused") takeKeys();
