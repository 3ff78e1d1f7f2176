/** Turns any plane shape into its outline. */

import type { Work } from "../../../budget/work.ts";
import { planeHull } from "../../../math/plane-hull.ts";
import { ULP, type Vector } from "../../../math/vector.ts";
import { Ball } from "../../../regions/ball.ts";
import { Polygon } from "../../../regions/polygon.ts";
import { Polyline } from "../../../regions/polyline.ts";
import { Sector } from "../../../regions/sector.ts";
import type { ConstraintForm, ConvexShape, Shape } from "../../../regions/shape.ts";
import { Sphere } from "../../../regions/sphere.ts";
import { partsOf } from "../../../regions/union.ts";
import { Outline } from "./outline.ts";

const QUARTER = Math.PI / 2;
const QUARTER_POINTS = [1, 0, 0, 1, -1, 0, 0, -1, 1, 0];

/** Closed curves go to `solid`, and bare lines to `bare`. */
interface Tracing {
  readonly solid: Outline;
  readonly bare: Outline;
  readonly origin: Vector;
}

function addCircle(outline: Outline, x: number, y: number, r: number, turn: 1 | -1): void {
  for (let k = 0; k < 4; k++) {
    const arc = { x, y, ax: r, ay: 0, bx: 0, by: r, from: turn * k * QUARTER, sweep: turn * QUARTER };
    const at = 2 * k;
    const fromY = y + turn * r * QUARTER_POINTS[at + 1];
    const toY = y + turn * r * QUARTER_POINTS[at + 3];
    outline.add(x + r * QUARTER_POINTS[at], fromY, x + r * QUARTER_POINTS[at + 2], toY, arc);
  }
}

function addSector({ center, innerRadius, radius, from, sweep, isRing }: Sector, tracing: Tracing): void {
  const x = center[0] - tracing.origin[0];
  const y = center[1] - tracing.origin[1];
  const outline = innerRadius < radius ? tracing.solid : tracing.bare;
  if (isRing) {
    addCircle(outline, x, y, radius, 1);
    addCircle(outline, x, y, innerRadius, -1);
    return;
  }
  const steps = Math.ceil(sweep / QUARTER);
  const angle = (k: number): number => QUARTER - from - sweep * (1 - k / steps);
  const corner = (r: number, k: number): [number, number] => [
    x + r * Math.cos(angle(k)),
    y + r * Math.sin(angle(k)),
  ];
  const addArc = (r: number, k: number, turn: number): void => {
    const arc = { x, y, ax: r, ay: 0, bx: 0, by: r, from: angle(k), sweep: (turn * sweep) / steps };
    outline.add(...corner(r, k), ...corner(r, k + turn), arc);
  };
  for (let k = 0; k < steps; k++) addArc(radius, k, 1);
  if (innerRadius === radius) return;
  outline.add(...corner(radius, steps), ...corner(innerRadius, steps));
  for (let k = steps; k > 0 && innerRadius > 0; k--) addArc(innerRadius, k, -1);
  outline.add(...corner(innerRadius, 0), ...corner(radius, 0));
}

type Row = [number, number, number];

function rowsOf(flat: Vector): Row[] {
  return Array.from({ length: flat.length / 3 }, (_, k) => [flat[3 * k], flat[3 * k + 1], flat[3 * k + 2]]);
}

/** Where the line a·u = b meets a circle; if it misses, the point at which it comes nearest. */
function crossings([ax, ay, b]: Row, [x, y, r]: Row): number[][] {
  const size = Math.hypot(ax, ay);
  const away = (b - ax * x - ay * y) / size;
  const half = Math.sqrt(Math.max(0, (r - away) * (r + away)));
  return [half, -half].map((along) => [
    x + (away * ax - along * ay) / size,
    y + (away * ay + along * ax) / size,
  ]);
}

/** The ends of the part of a line's edge that the other lines leave, or where they cross if they leave none. */
function clippedEnds([ax, ay, b]: Row, lines: readonly Row[]): number[][] {
  const share = b / (ax * ax + ay * ay);
  let low = -Infinity;
  let high = Infinity;
  for (const [cx, cy, e] of lines) {
    const rate = ax * cy - ay * cx;
    const meet = (e - share * (ax * cx + ay * cy)) / rate;
    if (Math.abs(rate) <= 4 * ULP * Math.abs(ax * cy)) continue;
    if (rate > 0) high = Math.min(high, meet);
    else low = Math.max(low, meet);
  }
  return [low, high].map((along) => [share * ax - along * ay, share * ay + along * ax]);
}

/** A set of lines and circles with an inside: the hull of its corners, with arcs where a circle joins two. */
function addConstrained({ origin, axes, halfspaces, balls }: ConstraintForm, tracing: Tracing): void {
  const lines = rowsOf(halfspaces);
  const circles = rowsOf(balls).sort((a, b) => b[2] - a[2]);
  // How far beyond a constraint a point is, in units of rounding. A corner on a circle carries that of the radius.
  const widest = circles[0]?.[2] ?? 0;
  const pastLine = ([ax, ay, b]: Row, u: number, v: number): number =>
    (ax * u + ay * v - b) / (32 * ULP * (Math.hypot(ax, ay) * (Math.abs(u) + Math.abs(v) + widest) + b));
  const pastCircle = ([x, y, r]: Row, u: number, v: number): number =>
    (Math.hypot(u - x, v - y) - r) / (32 * ULP * widest);
  const corners: number[] = [];
  const offer = ([u, v]: number[]): void => {
    const isInside =
      circles.every((c) => pastCircle(c, u, v) <= 1) && lines.every((l) => pastLine(l, u, v) <= 1);
    if (isInside) corners.push(u, v);
  };
  for (const line of lines) clippedEnds(line, lines).forEach(offer);
  circles.forEach((circle, k) => {
    const [x, y, r] = circle;
    for (let at = 0; at < 8; at += 2) offer([x + r * QUARTER_POINTS[at], y + r * QUARTER_POINTS[at + 1]]);
    for (const line of lines) crossings(line, circle).forEach(offer);
    for (const [u, v, s] of circles.slice(0, k)) {
      const [dx, dy] = [u - x, v - y];
      crossings([dx, dy, dx * x + dy * y + (dx * dx + dy * dy + (r - s) * (r + s)) / 2], circle).forEach(
        offer,
      );
    }
  });

  const hull = planeHull(corners);
  const mirror = axes[0] * axes[3] < axes[1] * axes[2] ? -1 : 1;
  const place = (u: number, v: number): [number, number] => [
    origin[0] - tracing.origin[0] + u * axes[0] + v * axes[2],
    origin[1] - tracing.origin[1] + u * axes[1] + v * axes[3],
  ];
  for (let k = 0; k < hull.length; k += 2) {
    const at = mirror > 0 ? k : hull.length - 2 - k;
    const next = (at + 2) % hull.length;
    const [u0, v0, u1, v1] = [hull[at], hull[at + 1], hull[next], hull[next + 1]];
    const pointsLeft = (dx: number, dy: number): boolean => (u1 - u0) * dy > (v1 - v0) * dx;
    const isStraight = lines.some(
      (l) => pastLine(l, u0, v0) >= -1 && pastLine(l, u1, v1) >= -1 && pointsLeft(-l[0], -l[1]),
    );
    const circle = circles.find(
      (c) => pastCircle(c, u0, v0) >= -1 && pastCircle(c, u1, v1) >= -1 && pointsLeft(c[0] - u0, c[1] - v0),
    );
    const [first, second] = mirror > 0 ? [place(u0, v0), place(u1, v1)] : [place(u1, v1), place(u0, v0)];
    if (isStraight || !circle) {
      tracing.solid.add(...first, ...second);
      continue;
    }
    const r = circle[2];
    const [x, y] = place(circle[0], circle[1]);
    const sweep = 2 * Math.asin(Math.hypot(u1 - u0, v1 - v0) / (2 * r));
    const from = mirror * Math.atan2(v0 - circle[1], u0 - circle[0]) - (mirror > 0 ? 0 : sweep);
    const [ax, ay, bx, by] = [r * axes[0], r * axes[1], mirror * r * axes[2], mirror * r * axes[3]];
    tracing.solid.add(...first, ...second, { x, y, ax, ay, bx, by, from, sweep });
  }
}

/** A form with one axis or none: a segment or a point. */
function addFlat({ origin, rank, axes, halfspaces, balls }: ConstraintForm, tracing: Tracing): void {
  let high = rank && Infinity;
  let low = -high;
  for (let at = 0; at < halfspaces.length; at += 2) {
    if (halfspaces[at] > 0) high = Math.min(high, halfspaces[at + 1] / halfspaces[at]);
    if (halfspaces[at] < 0) low = Math.max(low, halfspaces[at + 1] / halfspaces[at]);
  }
  for (let at = 0; at < balls.length; at += 2) {
    high = Math.min(high, balls[at] + balls[at + 1]);
    low = Math.max(low, balls[at] - balls[at + 1]);
  }
  const end = (u: number, k: number): number => origin[k] - tracing.origin[k] + (rank && u * axes[k]);
  tracing.bare.add(end(low, 0), end(low, 1), end(high, 0), end(high, 1));
}

/** False if the work ran out. */
function addPart(part: Shape, tracing: Tracing, work: Work): boolean {
  const { solid, bare, origin } = tracing;
  if (part instanceof Polygon) {
    for (let k = 0; k < part.rings.length; k++) solid.addEdges(part.rings[k], origin, k ? "hole" : "outline");
  } else if (part instanceof Polyline) {
    bare.addEdges(part.vertices, origin);
  } else if (part instanceof Sector) {
    addSector(part, tracing);
  } else if (part instanceof Sphere || (part instanceof Ball && part.radius > 0)) {
    const { center, radius } = part;
    addCircle(part.conic ? solid : bare, center[0] - origin[0], center[1] - origin[1], radius, 1);
  } else {
    const form = (part as ConvexShape).form();
    if ("vertices" in form) {
      if (form.vertices.length > 4) solid.addEdges(form.vertices, origin, "outline");
      else bare.addEdges(form.vertices, origin);
    } else if (form.rank === 2) {
      const count = (form.halfspaces.length + form.balls.length) / 3;
      if (!work.spend(count * (100 + count * (4 + form.balls.length * 2)))) return false;
      addConstrained(form, tracing);
    } else addFlat(form, tracing);
  }
  return true;
}

/** Cells are runs of pieces, so parts that are near each other should be near in the list. */
function inSpatialOrder(parts: readonly Shape[]): readonly Shape[] {
  if (parts.length < 4) return parts;
  const [min, max] = [new Float64Array(2), new Float64Array(2)];
  const placed = parts.map((part) => {
    part.bounds(min, max);
    return { part, at: [min[0] + max[0], min[1] + max[1]] };
  });
  const halve = (group: typeof placed, axis: number): Shape[] => {
    if (group.length === 1) return [group[0].part];
    group.sort((a, b) => a.at[axis] - b.at[axis]);
    return halve(group.splice(0, group.length >> 1), 1 - axis).concat(halve(group, 1 - axis));
  };
  return halve(placed, 0);
}

/** Undefined if the work runs out. */
export function trace(shape: Shape, origin: Vector, work: Work): Outline | undefined {
  const tracing = { solid: new Outline(), bare: new Outline(), origin };
  const { solid, bare } = tracing;
  if (!inSpatialOrder(partsOf(shape)).every((part) => addPart(part, tracing, work))) return undefined;
  solid.solid = solid.count;
  for (let piece = 0, at = 0; piece < bare.count; piece++, at += 4) {
    solid.add(bare.ends[at], bare.ends[at + 1], bare.ends[at + 2], bare.ends[at + 3], bare.arcAt(piece));
  }
  return work.spend(20 + 6 * solid.cost) ? solid.finish() : undefined;
}
