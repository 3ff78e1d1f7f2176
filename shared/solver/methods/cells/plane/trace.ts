/** Turns any plane shape's boundary into the outline that the search works on. */
import type { StopReason } from "../../../../schema/types.ts";
import type { Work } from "../../../budget/work.ts";
import type { Vector } from "../../../math/vector.ts";
import { type Contour, edgeCount, subdivided, TURN } from "../../../regions/boundary.ts";
import { checkedBoundary } from "../../../regions/boundary-check.ts";
import type { Shape } from "../../../regions/shape.ts";
import { partsOf } from "../../../regions/union.ts";
import { inSpatialOrder } from "../surface/spatial-order.ts";
import { PlaneOutline } from "./outline.ts";

function addContour(outline: PlaneOutline, contour: Contour, origin: Vector): void {
  const short = subdivided(contour, TURN / 4);
  const { vertices, arcs, center } = short;
  const x = (center ? center[0] : 0) - origin[0];
  const y = (center ? center[1] : 0) - origin[1];
  const before = outline.count;
  for (let edge = 0, count = edgeCount(short), at = 0; edge < count; edge++, at += 2) {
    const next = at + 2 < vertices.length ? at + 2 : 0;
    const fromX = x + vertices[at];
    const fromY = y + vertices[at + 1];
    const toX = x + vertices[next];
    const toY = y + vertices[next + 1];
    const arc = arcs?.[edge];
    if (arc) outline.add(fromX, fromY, toX, toY, { ...arc, x: x + arc.x, y: y + arc.y });
    else if (fromX !== toX || fromY !== toY) outline.add(fromX, fromY, toX, toY);
  }
  if (outline.count === before)
    outline.add(x + vertices[0], y + vertices[1], x + vertices[0], y + vertices[1]);
}

const min = new Float64Array(2);
const max = new Float64Array(2);

function placeOf(part: Shape): number[] {
  part.bounds(min, max, true);
  return [min[0] + max[0], min[1] + max[1]];
}

/** A reason instead, if the work runs out or the boundary fails its check. */
export function trace(shape: Shape, origin: Vector, work: Work): PlaneOutline | StopReason {
  const outline = new PlaneOutline();
  const lines: Contour[] = [];
  for (const part of inSpatialOrder(partsOf(shape), placeOf)) {
    if (!work.spend(10)) return "budget";
    const contours = checkedBoundary(part);
    if (!contours) return "precision";
    for (const contour of contours) {
      if (contour.role === "line") lines.push(contour);
      else addContour(outline, contour, origin);
    }
  }
  outline.solid = outline.count;
  for (const line of lines) addContour(outline, line, origin);
  return work.spend(10 + 6 * outline.finish().cost) ? outline : "budget";
}
