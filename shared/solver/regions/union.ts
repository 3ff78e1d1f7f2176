import { errorAt } from "../../error.ts";
import { type Fields, MAX_DIMENSION, type Reading, readEach, readObject } from "../../input.ts";
import { copyPoint } from "../math/vector.ts";
import type { Contour } from "./boundary.ts";
import { isNearer } from "./polyline.ts";
import type { Shape } from "./shape.ts";

/** Two or more parts, none of them a union. */
export class Union implements Shape {
  readonly conic: boolean = false;
  readonly cost: number;
  readonly parts: readonly Shape[];

  constructor(parts: readonly Shape[]) {
    this.cost = parts.reduce((sum, part) => sum + part.cost, 0);
    this.parts = parts;
  }

  get dimension(): number {
    return this.parts[0].dimension;
  }

  closest(point: Float64Array, out: Float64Array): void {
    const { parts, dimension } = this;
    // An oracle part runs the caller's code, which may solve another problem, so no buffer is shared.
    const nearest = new Float64Array(dimension);
    const candidate = new Float64Array(dimension);
    parts[0].closest(point, nearest);
    for (let i = 1; i < parts.length; i++) {
      parts[i].closest(point, candidate);
      if (isNearer(candidate, nearest, point, dimension)) nearest.set(candidate);
    }
    copyPoint(nearest, 0, out, 0, dimension);
  }

  support(z: Float64Array, origin: Float64Array): number {
    let least = Infinity;
    for (const part of this.parts) least = Math.min(least, part.support(z, origin));
    return least;
  }

  bounds(min: Float64Array, max: Float64Array, isRough?: boolean): void {
    const low = new Float64Array(MAX_DIMENSION);
    const high = new Float64Array(MAX_DIMENSION);
    this.parts.forEach((part, i) => {
      part.bounds(low, high, isRough);
      for (let k = 0; k < this.dimension; k++) {
        min[k] = i === 0 ? low[k] : Math.min(min[k], low[k]);
        max[k] = i === 0 ? high[k] : Math.max(max[k], high[k]);
      }
    });
  }

  boundary(): Contour[] {
    return this.parts.flatMap((part) => part.boundary());
  }
}

/** The parts of a union, or any other shape alone. */
export function partsOf(shape: Shape): readonly Shape[] {
  return shape instanceof Union ? shape.parts : [shape];
}

/** Reads the parts of a union, in any space. */
export function readParts<Part>(fields: Fields, readPart: (part: unknown) => Part): Part[] {
  return readEach(fields.parts, "parts", 1, (part) => {
    if (readObject(part, "").type === "union") {
      throw errorAt("invalid_input", "type", "unions do not nest; list these parts in the outer union");
    }
    return readPart(part);
  });
}

export function readUnion(
  fields: Fields,
  reading: Reading,
  readPart: (region: unknown, reading: Reading) => Shape,
): Shape {
  const parts = readParts(fields, (part) => readPart(part, reading));
  return parts.length === 1 ? parts[0] : new Union(parts);
}
