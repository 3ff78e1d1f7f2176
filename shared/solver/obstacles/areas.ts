/** Reads the obstacles and the fence. */
import { errorAt, within } from "../../error.ts";
import { describe, expected, type Reading, readEach, readObject } from "../../input.ts";
import type { AreaPart, Problem, Space } from "../../schema/types.ts";
import type { Vector } from "../math/vector.ts";
import type { Options } from "../problem/options.ts";
import { readShape } from "../regions/read-shape.ts";
import type { Shape } from "../regions/shape.ts";
import { partsOf } from "../regions/union.ts";
import { earthOf } from "../spaces/earth/surface.ts";
import { readEarthShape, readZone, type Zone } from "../spaces/earth/zones.ts";
import { FENCE } from "./map/walls.ts";

/** A checked region. */
export interface Figure {
  readonly shape: Shape;
  /** On the earth. */
  readonly zone?: Zone;
}

/** A polygon or a disk of an obstacle or of the fence, in the problem's coordinates. */
export interface Barrier {
  /** The index of its obstacle, or `FENCE`. */
  readonly owner: number;
  /** The outline, then the holes, in either winding. Of a disk, the centre alone. */
  readonly rings: readonly Vector[];
  /** Above 0 only for a disk. */
  readonly radius: number;
  /** On the earth: that of the whole obstacle or fence. */
  readonly zone: Zone | undefined;
}

export type Areas = Pick<Problem, "obstacles" | "fence">;

export interface Barriers {
  readonly obstacles: readonly Barrier[];
  /** Empty if there is none. */
  readonly fence: readonly Barrier[];
  /** What they were read from. */
  readonly areas: Areas;
}

const PART_TYPES: readonly unknown[] = ["polygon", "ball", "box", "hull"] satisfies AreaPart["type"][];

/** A place in the problem, with the name that the thing there has, if any. */
export function labelOf(path: string, region: { readonly name?: string } | undefined): string {
  return region?.name ? `${path} (${describe(region.name)})` : path;
}

export function nameOf(owner: number, { obstacles, fence }: Areas): string {
  return owner === FENCE ? labelOf("the fence", fence) : labelOf(`obstacles[${owner}]`, obstacles?.[owner]);
}

export function readFigure(region: unknown, space: Space, reading: Reading): Figure {
  if (space === "euclidean") return { shape: readShape(region, reading) };
  return { zone: readZone(region, earthOf(space)), shape: readEarthShape(region) };
}

/** `field` is the one that asks for the plane. 0 is a dimension that is not yet known. */
function refuseOtherDimensions(dimension: number, field: string): void {
  if (dimension === 0 || dimension === 2) return;
  const what = field === "fence" ? "a fence needs" : "obstacles need";
  const message = `${what} the plane or the earth, and this problem has ${dimension} coordinates; give 2`;
  throw errorAt("not_supported", field, message);
}

export function refuseOtherMethods({ method }: Options): void {
  if (method === "auto" || method === "cells" || method === "conic") return;
  throw errorAt(
    "method_not_applicable",
    "method",
    `method ${method} takes no obstacles and no fence; use auto`,
  );
}

function checkType(area: unknown, isPart: boolean): void {
  const { type, parts } = readObject(area, "");
  if (type === "union" && !isPart) readEach(parts, "parts", 1, (part) => checkType(part, true));
  else if (!PART_TYPES.includes(type))
    throw expected("type", `one of ${PART_TYPES.join(", ")}${isPart ? "" : ", union"}`, type);
}

function readArea(area: unknown, owner: number, space: Space, reading: Reading): Barrier[] {
  checkType(area, false);
  const { shape, zone } = readFigure(area, space, reading);
  if (shape.dimension !== 2) return [];
  return partsOf(shape).map((part) => {
    const contours = part.boundary();
    const [{ center, arcs }] = contours;
    const rings = center ? [center] : contours.map(({ vertices }) => vertices);
    return { owner, rings, radius: arcs?.[0]?.ax ?? 0, zone };
  });
}

/** `dimension` is that of the rest of the problem, or 0. */
function readObstacles(obstacles: unknown, space: Space, dimension: number): Barrier[] {
  if (obstacles === undefined) return [];
  const reading: Reading = { dimension };
  let owner = 0;
  const barriers = readEach(obstacles, "obstacles", 0, (area) =>
    (reading.dimension || 2) === 2 ? readArea(area, owner++, space, reading) : [],
  );
  if (barriers.length > 0) refuseOtherDimensions(reading.dimension, "obstacles");
  return barriers.flat();
}

function readFence(fence: unknown, space: Space, dimension: number): Barrier[] {
  if (fence === undefined) return [];
  refuseOtherDimensions(dimension, "fence");
  const reading: Reading = { dimension };
  let barriers: Barrier[];
  try {
    barriers = readArea(fence, FENCE, space, reading);
  } catch (error) {
    throw within("fence", error);
  }
  refuseOtherDimensions(reading.dimension, "fence");
  return barriers;
}

export function readBarriers({ obstacles, fence }: Areas, space: Space, dimension: number): Barriers {
  return {
    obstacles: readObstacles(obstacles, space, dimension),
    fence: readFence(fence, space, dimension),
    areas: { obstacles, fence },
  };
}
