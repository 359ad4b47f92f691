// Icons come from anywhere, so they are decoded here in the sandbox, even those that main paints.
import type { Icon } from "../app/view.ts";

/** One that is no image comes out blank. */
export async function decodeIcon(source: string, side: number): Promise<Icon> {
  const canvas = new OffscreenCanvas(side, side).getContext("2d") as OffscreenCanvasRenderingContext2D;
  try {
    const image = Object.assign(new Image(), { src: source });
    await image.decode();
    const longest = Math.max(image.width, image.height);
    const [width, height] = [(side * image.width) / longest, (side * image.height) / longest];
    canvas.imageSmoothingQuality = "high";
    canvas.drawImage(image, (side - width) / 2, (side - height) / 2, width, height);
    return { source, side, pixels: canvas.getImageData(0, 0, side, side).data };
  } catch {
    return { source, side, pixels: new Uint8ClampedArray(side * side * 4) };
  }
}
