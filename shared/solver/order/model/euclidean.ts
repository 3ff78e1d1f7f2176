import { copyPoint, distance } from "../../math/vector.ts";
import type { Chain } from "../../problem/chain.ts";
import { Ball } from "../../regions/ball.ts";
import { Box } from "../../regions/box.ts";
import { ConvexPolygon, hullOf } from "../../regions/convex-polygon.ts";
import { Polygon } from "../../regions/polygon.ts";
import { Polyline } from "../../regions/polyline.ts";
import { Segment } from "../../regions/segment.ts";
import { type ConvexShape, isConic, type Shape } from "../../regions/shape.ts";
import { Sphere } from "../../regions/sphere.ts";
import { partsOf } from "../../regions/union.ts";
import { ballsFor, type Model } from "./model.ts";
import { AnyTarget, ClosestTarget, EdgeTarget, type Target } from "./targets.ts";

function boxOf(shape: Shape): [Float64Array, Float64Array] {
  const min = new Float64Array(shape.dimension);
  const max = new Float64Array(shape.dimension);
  shape.bounds(min, max);
  return [min, max];
}

function enclosure(shape: Shape): ConvexShape {
  if (isConic(shape)) return shape;
  if (shape instanceof Sphere) return shape.ball;
  if (shape instanceof Polygon) return hullOf(2, shape.rings[0]);
  if (shape instanceof Polyline) return hullOf(shape.dimension, shape.vertices);
  return new Box(...boxOf(shape));
}

function targetOf(shape: Shape): Target {
  const { dimension } = shape;
  const parts = partsOf(shape);
  if (parts.length > 1) return new AnyTarget(dimension, parts.map(targetOf));
  if (shape instanceof Polyline || shape instanceof Segment) return new EdgeTarget(dimension, [shape.vertices]);
  const rings = shape instanceof Polygon ? shape.rings : shape instanceof ConvexPolygon ? [shape.vertices] : [];
  if (rings.length === 0) return new ClosestTarget(shape);
  const nearest = new Float64Array(dimension);
  return new EdgeTarget(dimension, rings.map((ring) => [...Array.from(ring), ring[0], ring[1]]), (point) => {
    shape.closest(point, nearest);
    return distance(point, nearest, dimension) === 0;
  });
}

export function euclideanModel(chain: Chain): Model {
  const { dimension, shapes } = chain;
  const start = chain.start && Float64Array.from(chain.start);
  const end = chain.end && Float64Array.from(chain.end);
  const { centers, radii } = ballsFor(shapes.length, dimension, start, end);
  const targets = shapes.map((shape, i) => {
    if (shape instanceof Ball) {
      centers.set(shape.center, i * dimension);
      radii[i] = shape.radius;
      return undefined;
    }
    const [min, max] = boxOf(shape);
    const center = min.map((low, k) => (low + max[k]) / 2);
    centers.set(center, i * dimension);
    radii[i] = Math.hypot(...center.map((mid, k) => Math.max(mid - min[k], max[k] - mid))) * (1 + 1e-12);
    return targetOf(shape);
  });
  const hulls = new Array<ConvexShape | undefined>(shapes.length);
  return {
    dimension,
    count: shapes.length,
    isLoop: chain.loop,
    isReversible: chain.start === chain.end,
    start,
    end,
    centers,
    radii,
    targets,
    isExact: shapes.every(isConic),
    error: 0,
    hull: (region) => (hulls[region] ??= enclosure(shapes[region])),
    locate: (point, out, at) => copyPoint(point, 0, out, at, dimension),
  };
}
