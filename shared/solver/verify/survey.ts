/** A problem's regions as `verify` sees them: by their closest points, in any space. */

import type { Point, Problem } from "../../schema/types.ts";
import { distance } from "../math/vector.ts";
import { EARTH_ALLOWANCE } from "../obstacles/check/inspector.ts";
import type { Chain } from "../problem/chain.ts";
import { readEarthPoint, readItinerary } from "../problem/itinerary.ts";
import type { Options } from "../problem/options.ts";
import { readChain } from "../problem/read.ts";
import { negligibleNear } from "../regions/extent.ts";
import { distanceToZone, nearestSite } from "../spaces/earth/measure.ts";
import { MEASURE_WORK } from "../spaces/earth/surface.ts";
import { type Metric, metricOf } from "../spaces/metric.ts";

/** What is put down to rounding: this share of a length, and so many roundings of a coordinate. */
export const SHARE = 1e-9;
export const ROUNDINGS = 64;

export interface Survey {
  readonly dimension: number;
  readonly regions: number;
  /** Only in Euclidean space. */
  readonly chain?: Chain;
  readonly metric: Metric;
  /** Throws for coordinates that are no place in this space. */
  readonly checkPoint?: (point: unknown, path: string) => void;
  closest(i: number, point: Point): Point;
  /** The work of one `closest` and one length. */
  cost(i: number): number;
  distanceTo(i: number, point: Point): number;
  /** How far rounding may put a point outside region i. */
  allowance(i: number): number;
  /** To coordinates in which straight distances are nearly the true ones, and back to the nearest place. */
  embed(point: Point): Point;
  project(embedded: Point): Point;
}

function earthSurvey(problem: Problem, options: Options): Survey {
  const { earth, zones, offset, count } = readItinerary(problem, options);
  return {
    dimension: 2,
    regions: count,
    metric: metricOf(options.space),
    checkPoint: readEarthPoint,
    closest(i, point) {
      const { lon, lat } = nearestSite(earth, zones[offset + i], earth.site(point[0], point[1]));
      return [lon, lat];
    },
    cost: (i) => zones[offset + i].cost + 4 * MEASURE_WORK,
    distanceTo: (i, point) => distanceToZone(earth, zones[offset + i], earth.site(point[0], point[1])),
    allowance: () => EARTH_ALLOWANCE,
    embed(point) {
      const { x, y, z } = earth.site(point[0], point[1]);
      return [x, y, z];
    },
    project([x, y, z]) {
      const { lon, lat } = earth.siteAt({ x, y, z });
      return [lon, lat];
    },
  };
}

function euclideanSurvey(problem: Problem, options: Options): Survey {
  const chain = readChain(problem, options.closed);
  const { dimension, shapes } = chain;
  const nearest = new Float64Array(dimension);
  const approach = (i: number, point: Point): Float64Array => {
    for (let k = 0; k < dimension; k++) nearest[k] = point[k];
    shapes[i].closest(nearest, nearest);
    return nearest;
  };
  return {
    dimension,
    regions: shapes.length,
    chain,
    metric: metricOf(options.space),
    closest(i, point) {
      approach(i, point);
      return point.map((_, k) => nearest[k]);
    },
    cost: (i) => shapes[i].cost,
    distanceTo: (i, point) => distance(point, approach(i, point), dimension),
    allowance: (i) => negligibleNear(shapes[i], SHARE, ROUNDINGS, dimension),
    embed: (point) => point,
    project: (point) => point,
  };
}

export function surveyOf(problem: Problem, options: Options): Survey {
  return (options.space === "euclidean" ? euclideanSurvey : earthSurvey)(problem, options);
}
