import type { Point, Space } from "../../schema/types.ts";
import { distance } from "../math/vector.ts";
import { earthOf } from "./earth/surface.ts";

/** The length of the edge between two points. */
export type Metric = (from: Point, to: Point) => number;

export const euclidean: Metric = (from, to) => distance(from, to, from.length);

export function metricOf(space: Space | undefined): Metric {
  if (space === undefined || space === "euclidean") return euclidean;
  const earth = earthOf(space);
  return (from, to) => earth.course(earth.site(from[0], from[1]), earth.site(to[0], to[1])).s12;
}
