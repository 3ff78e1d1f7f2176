/** Which part of the sheet is on the screen. Pixels have y down. */
import { type Bounds, sizeOf } from "../../../shared/formats/draw/projection.ts";
import type { Point } from "../../../shared/schema/types.ts";
import { centerOf } from "./chart.ts";

/** How far the view may be zoomed in and out from the one that fits everything. */
const CLOSEST = 1e5;
const FURTHEST = 100;

/** The controls lie over the top and the bottom of the map. */
const TOP_AND_BOTTOM = 124;

export class Camera {
  width = 1;
  height = 1;
  center: Point = [0, 0];
  /** Pixels to a unit of length. */
  scale = 1;
  /** Whether the view is still the fitted one, and so should be fitted again when the map changes size. */
  isFitted = true;
  #fittedScale = 1;

  readonly toPixel = (flat: Point): Point => [
    this.width / 2 + (flat[0] - this.center[0]) * this.scale,
    this.height / 2 - (flat[1] - this.center[1]) * this.scale,
  ];

  toFlat([x, y]: Point): Point {
    return [
      this.center[0] + (x - this.width / 2) / this.scale,
      this.center[1] - (y - this.height / 2) / this.scale,
    ];
  }

  /** With no more decimals than the screen can tell apart. */
  rounded(flat: Point): Point {
    const decimals = Math.min(100, Math.max(0, Math.ceil(Math.log10(this.scale))));
    return flat.map((value) => Number(value.toFixed(decimals)));
  }

  /** `emptySize` is the size of the view if the bounds have none. */
  fit(bounds: Bounds, emptySize: number): void {
    const { min, max } = bounds;
    const across = Math.max(40, 0.88 * this.width);
    const down = Math.max(40, 0.62 * this.height, 0.96 * this.height - TOP_AND_BOTTOM);
    const scale = Math.min(across / (max[0] - min[0]), down / (max[1] - min[1]));
    this.scale = sizeOf(bounds) > 1e-290 ? scale : down / emptySize;
    this.#fittedScale = this.scale;
    this.center = centerOf(bounds);
    this.isFitted = true;
  }

  pan(right: number, down: number): void {
    this.center = this.toFlat([this.width / 2 - right, this.height / 2 - down]);
    this.isFitted = false;
  }

  /** What is under `pixel` stays there. */
  zoom(factor: number, pixel: Point = [this.width / 2, this.height / 2]): void {
    const held = this.toFlat(pixel);
    const fitted = this.#fittedScale;
    this.scale = Math.min(fitted * CLOSEST, Math.max(fitted / FURTHEST, this.scale * factor));
    const [x, y] = this.toPixel(held);
    this.pan(pixel[0] - x, pixel[1] - y);
  }

  sees({ min, max }: Bounds, margin = 0): boolean {
    const across = (this.width / 2 + margin) / this.scale;
    const down = (this.height / 2 + margin) / this.scale;
    const { center } = this;
    return (
      max[0] >= center[0] - across &&
      min[0] <= center[0] + across &&
      max[1] >= center[1] - down &&
      min[1] <= center[1] + down
    );
  }
}
