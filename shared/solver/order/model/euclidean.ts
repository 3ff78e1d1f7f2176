import { copyPoint, distance, distanceAt } from "../../math/vector.ts";
import type { Chain } from "../../problem/chain.ts";
import { boxOf, centerOf, enclosure } from "../../regions/extent.ts";
import { type ConvexShape, isConic, type Shape, type Shell } from "../../regions/shape.ts";
import { partsOf } from "../../regions/union.ts";
import { emptyModel, type Model } from "./model.ts";
import { AnyTarget, ClosestTarget, EdgeTarget, type Target } from "./targets.ts";

const nearest = new Float64Array(2);

/** About the middle of its box. It reaches to the furthest corner of its hull, or failing that of the box. */
function ballRound(shape: Shape, hull: ConvexShape): Pick<Shell, "center" | "radius"> {
  const { dimension } = shape;
  const box = boxOf(shape);
  const { min, max } = box;
  const center = centerOf(box);
  const form = hull.form();
  const corners =
    "vertices" in form
      ? form.vertices
      : center.map((mid, k) => (mid - min[k] > max[k] - mid ? min[k] : max[k]));
  let radius = 0;
  for (let at = 0; at < corners.length; at += dimension) {
    radius = Math.max(radius, distanceAt(corners, at, center, 0, dimension));
  }
  return { center, radius: radius * (1 + 1e-12) };
}

function targetOf(shape: Shape): Target {
  const { dimension } = shape;
  const parts = partsOf(shape);
  if (parts.length > 1) return new AnyTarget(dimension, parts.map(targetOf));
  const contours = dimension === 2 ? shape.boundary() : [];
  if (contours.length === 0 || contours.some(({ arcs, center }) => arcs || center))
    return new ClosestTarget(shape);
  const lines = contours.map(({ role, vertices }) => {
    const line = Array.from(vertices);
    return role === "line" && line.length > 2 ? line : [...line, line[0], line[1]];
  });
  const contains = (point: Float64Array): boolean => {
    shape.closest(point, nearest);
    return distance(point, nearest, dimension) === 0;
  };
  return new EdgeTarget(dimension, lines, contours[0].role === "line" ? undefined : contains);
}

export function euclideanModel(chain: Chain): Model {
  const { dimension, shapes } = chain;
  const model = emptyModel(chain, shapes.length);
  const hulls = shapes.map(enclosure);
  const targets = shapes.map((shape, i) => {
    const { shell } = shape;
    const { center, radius } = shell ?? ballRound(shape, hulls[i]);
    model.centers.set(center, i * dimension);
    model.radii[i] = radius;
    return shell?.innerRadius === 0 ? undefined : targetOf(shape);
  });
  return {
    ...model,
    targets,
    isExact: shapes.every(isConic),
    error: 0,
    hull: (region) => hulls[region],
    locate: (point, out, at) => copyPoint(point, 0, out, at, dimension),
  };
}
