/** Strokes on the canvas, in pixels. Points are placed here in doubles, for a canvas transform has only floats. */
import { type Mark, pointsOf } from "../../../shared/formats/draw/scene.ts";
import type { Point } from "../../../shared/schema/types.ts";
import type { Camera } from "./camera.ts";

const COLOR_NAMES = [
  "map",
  "grid",
  "ink",
  "muted",
  "region",
  "obstacle",
  "path",
  "optimum",
  "danger",
] as const;

export type Colors = Record<(typeof COLOR_NAMES)[number], string>;

export class Brush {
  readonly context: CanvasRenderingContext2D;
  readonly camera: Camera;
  /** From the style sheet, and so light or dark as the page is. */
  readonly colors: Colors;
  readonly fontFamily: string;

  constructor(canvas: HTMLCanvasElement, camera: Camera) {
    const style = getComputedStyle(canvas);
    const entries = COLOR_NAMES.map((name) => [name, style.getPropertyValue(`--${name}`)]);
    this.colors = Object.fromEntries(entries);
    this.fontFamily = style.fontFamily;
    this.camera = camera;
    const [width, height] = [camera.width, camera.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    Object.assign(this.context, { lineJoin: "round", lineCap: "round", textBaseline: "middle" });
    this.context.fillStyle = this.colors.map;
    this.context.fillRect(0, 0, camera.width + 1, camera.height + 1);
  }

  use(fill: string, stroke: string, lineWidth: number): void {
    this.context.fillStyle = fill;
    this.context.strokeStyle = stroke;
    this.context.lineWidth = lineWidth;
  }

  /** Adds flat points to the current path, but for those within a pixel of the one before. */
  trail(flats: Point[]): void {
    let last: Point | undefined;
    for (let i = 0; i < flats.length; i++) {
      const pixel = this.camera.toPixel(flats[i]);
      if (last && i + 1 < flats.length && Math.abs(pixel[0] - last[0]) + Math.abs(pixel[1] - last[1]) < 1)
        continue;
      if (last) this.context.lineTo(pixel[0], pixel[1]);
      else this.context.moveTo(pixel[0], pixel[1]);
      last = pixel;
    }
  }

  line(flats: Point[], color: string, width: number, dashes: number[] = []): void {
    const { context } = this;
    this.use(color, color, width);
    context.setLineDash(dashes);
    context.beginPath();
    this.trail(flats);
    context.stroke();
    context.setLineDash([]);
  }

  dot([x, y]: Point, radius: number): void {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.context.fill();
    this.context.stroke();
  }

  /** Adds a mark to the current path. */
  outline(mark: Mark): void {
    const { context, camera } = this;
    if (mark.kind === "circle" || mark.kind === "dot") {
      const [x, y] = camera.toPixel(mark.at);
      const radius = mark.kind === "dot" ? 5 : mark.radius * camera.scale;
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    } else {
      for (const points of pointsOf(mark)) {
        this.trail(points);
        if (mark.kind === "area") context.closePath();
      }
    }
  }

  /** `tint` is the opacity of the inside. The mark stays the current path. */
  mark(mark: Mark, tint: number): void {
    const { context } = this;
    context.beginPath();
    this.outline(mark);
    if (mark.kind === "circle" ? mark.solid : mark.kind !== "line") {
      const { globalAlpha } = context;
      context.globalAlpha *= tint;
      context.fill("evenodd");
      context.globalAlpha = globalAlpha;
    }
    context.stroke();
  }

  text(content: string, [x, y]: Point, color: string, align: CanvasTextAlign = "left", halo = true): void {
    this.context.textAlign = align;
    this.use(color, this.colors.map, 4);
    if (halo) this.context.strokeText(content, x, y);
    this.context.fillText(content, x, y);
  }

  setFont(weight: number, size: number): void {
    this.context.font = `${weight} ${size}px ${this.fontFamily}`;
  }
}
