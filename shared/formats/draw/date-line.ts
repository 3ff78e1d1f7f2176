/**
 * Cuts figures on the earth where they cross the date line, as RFC 7946 asks of GeoJSON.
 *
 * A ring with its inside on the left falls into arcs that begin and end on the edge of the map. From the
 * end of one arc, the inside goes on counterclockwise along that edge to the start of the next. Walking
 * so also closes a ring that goes round a pole.
 */
import type { Point } from "../../schema/types.ts";
import { wrapDegrees } from "../surface.ts";
import { toUnitVector } from "./projection.ts";

const CORNERS: Point[] = [
  [180, -90],
  [180, 90],
  [-180, 90],
  [-180, -90],
];

/** A pole has every longitude: a line reaches it on one meridian and leaves it on another. */
function openPoles(points: Point[], isRing: boolean): Point[] {
  return points.flatMap(([lon, lat], i) => {
    if (Math.abs(lat) < 90) return [[lon, lat]];
    const beside = isRing
      ? [points.at(i - 1), points[(i + 1) % points.length]]
      : [points[i - 1], points[i + 1]];
    return beside.map((other) => [other?.[0] ?? lon, lat]);
  });
}

function cut(points: Point[]): Point[][] {
  const pieces: Point[][] = [[]];
  let last: Point | undefined;
  for (const [anyLon, lat] of points) {
    let lon = wrapDegrees(anyLon);
    // A point on the date line belongs to the side from which it is reached.
    if (last && Math.abs(lon) === 180) lon = last[0] < 0 ? -180 : 180;
    if (last && Math.abs(lon - last[0]) > 180) {
      const edge = 180 * Math.sign(last[0]);
      const crossing = last[1] + ((lat - last[1]) * (edge - last[0])) / wrapDegrees(lon - last[0]);
      pieces[pieces.length - 1].push([edge, crossing]);
      pieces.push([[-edge, crossing]]);
    }
    last = [lon, lat];
    pieces[pieces.length - 1].push(last);
  }
  return pieces;
}

export function cutLine(points: Point[]): Point[][] {
  return cut(openPoles(points, false));
}

/** Twice the area, positive if the ring runs counterclockwise. On the earth it need only have the right sign. */
function signedArea(ring: Point[], onEarth: boolean): number {
  const [origin, ...others] = onEarth ? ring.map(toUnitVector) : ring;
  const normal = onEarth ? toUnitVector(ring[0]) : [0, 0, 1];
  const spokes = others.map((point) => normal.map((_, k) => (point[k] ?? 0) - (origin[k] ?? 0)));
  let area = 0;
  for (let i = 1; i < spokes.length; i++) {
    const [a, b] = [spokes[i - 1], spokes[i]];
    for (let k = 0; k < 3; k++)
      area += normal[k] * (a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
  }
  return area;
}

/** The outline counterclockwise and the holes clockwise. */
export function orient(rings: Point[][], onEarth: boolean): Point[][] {
  return rings.map((ring, i) => (signedArea(ring, onEarth) < 0 === (i === 0) ? ring.toReversed() : ring));
}

/** How far counterclockwise round the edge of the map a point is, in sides from the south-east corner. */
function alongEdge([lon, lat]: Point): number {
  return lon > 0 ? (lat + 90) / 180 : 2 + (90 - lat) / 180;
}

function firstFrom<T extends { at: number }>(sorted: T[], from: number): T | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].at < from) low = middle + 1;
    else high = middle;
  }
  return sorted[low];
}

function rejoin(arcs: Point[][]): Point[][] {
  const starts = arcs.map((arc) => ({ arc, at: alongEdge(arc[0]) })).sort((a, b) => a.at - b.at);
  const unused = new Set(arcs);
  const rings: Point[][] = [];
  for (const first of unused) {
    const ring: Point[][] = [];
    for (let arc = first; unused.delete(arc); ) {
      const from = alongEdge(arc[arc.length - 1]);
      const next = firstFrom(starts, from) ?? { arc: starts[0].arc, at: starts[0].at + 4 };
      ring.push(arc);
      for (let corner = Math.floor(from) + 1; corner <= next.at; corner++) ring.push([CORNERS[corner % 4]]);
      arc = next.arc;
    }
    rings.push(ring.flat());
  }
  return rings;
}

function contains(ring: Point[], [x, y]: Point): boolean {
  let inside = false;
  for (const [i, [ax, ay]] of ring.entries()) {
    const [bx, by] = ring[(i + 1) % ring.length];
    if (ay > y !== by > y && x < ax + ((bx - ax) * (y - ay)) / (by - ay)) inside = !inside;
  }
  return inside;
}

/** The polygons, each an outline and its holes, into which the date line cuts one. */
export function cutPolygon(rings: Point[][]): Point[][][] {
  const whole: Point[][] = [];
  const arcs: Point[][] = [];
  for (const oriented of orient(rings, true)) {
    const ring = openPoles(oriented, true);
    // Starting off the date line makes the ring end on the side where it began.
    const from = Math.max(
      0,
      ring.findIndex(([lon]) => Math.abs(wrapDegrees(lon)) < 180),
    );
    const [head, ...rest] = cut([...ring.slice(from), ...ring.slice(0, from + 1)]);
    const tail = rest.pop();
    if (!tail) whole.push(head.slice(0, -1));
    else for (const arc of [...rest, [...tail, ...head.slice(1)]]) arcs.push(arc);
  }
  if (arcs.length === 0) return [whole];
  const polygons = rejoin(arcs).map((outline) => [outline]);
  for (const hole of whole)
    (polygons.find(([outline]) => contains(outline, hole[0])) ?? polygons[0]).push(hole);
  return polygons;
}
