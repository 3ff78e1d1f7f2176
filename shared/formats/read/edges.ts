/**
 * In GeoJSON (RFC 7946, 3.1.1) and WKT an edge is straight in longitude and latitude, and in a problem it is a
 * geodesic. An edge that spans λ and φ radians, at a latitude with sine s and cosine c, bows from the geodesic by
 *
 *     R·|s·λ|·(c²λ² + 2φ²) / 8√(c²λ² + φ²),
 *
 * and each of n equal pieces of it by 1/n² of that.
 */
import type { Point } from "../../schema/types.ts";
import { defaultEpsilon } from "../../schema/vocabulary.ts";
import { charge } from "../../solver/geometry.ts";
import { type Bounds, enclose } from "../draw/projection.ts";
import { DEGREE, MEAN_RADIUS, wrapDegrees } from "../surface.ts";
import type { Context } from "./context.ts";
import type { Geometry } from "./geometry.ts";

/** In metres. No map is drawn more finely. */
const FINEST = 0.005;

/** The vertices that one file may gain. */
const MOST_ADDED = 50_000;

function bowOf(from: Point, to: Point): number {
  const lon = wrapDegrees(to[0] - from[0]) * DEGREE;
  const lat = (to[1] - from[1]) * DEGREE;
  let most = 0;
  for (let k = 0; k <= 2; k++) {
    const latitude = from[1] * DEGREE + (lat * k) / 2;
    const east = (Math.cos(latitude) * lon) ** 2;
    const bow = (Math.abs(Math.sin(latitude) * lon) * (east + 2 * lat * lat)) / Math.sqrt(east + lat * lat);
    if (bow > most) most = bow;
  }
  return (MEAN_RADIUS * most) / 8;
}

/** About the least that a tour can measure, in metres: the widest gap between two features, or a share of the map. */
function leastLength(features: readonly (readonly Geometry[])[]): number {
  const lows: Bounds = { min: [], max: [] };
  const highs: Bounds = { min: [], max: [] };
  let origin: number | undefined;
  for (const geometries of features) {
    const box: Bounds = { min: [], max: [] };
    for (const line of geometries.flatMap(({ lines }) => lines)) {
      for (const [lon, lat] of line) {
        origin ??= lon;
        enclose(box, [[wrapDegrees(lon - origin), lat]]);
      }
    }
    enclose(lows, [box.min]);
    enclose(highs, [box.max]);
  }
  const narrowing = Math.cos(Math.max(-lows.min[1], highs.max[1]) * DEGREE);
  const [across, up] = [0, 1].map((k) =>
    Math.max(lows.max[k] - highs.min[k], (highs.max[k] - lows.min[k]) / 100),
  );
  return MEAN_RADIUS * DEGREE * Math.max(across * narrowing, up);
}

/** The points within an edge. They are the same from either end, so that neighbours still share it. */
function pointsWithin(from: Point, to: Point, pieces: number): Point[] {
  if ((from[0] - to[0] || from[1] - to[1]) > 0) return pointsWithin(to, from, pieces).reverse();
  return Array.from({ length: pieces - 1 }, (_, k) => [
    wrapDegrees(from[0] + (wrapDegrees(to[0] - from[0]) * (k + 1)) / pieces),
    from[1] + ((to[1] - from[1]) * (k + 1)) / pieces,
  ]);
}

/** Adds vertices to each edge that strays from its geodesic by more than epsilon of the tour's length. */
export function followStraightEdges(features: readonly (readonly Geometry[])[], context: Context): void {
  const bowed: { line: Point[]; index: number; bow: number }[] = [];
  for (const { kind, lines } of features.flat()) {
    for (const line of lines) {
      if (line.length < (kind === "line" ? 2 : 3)) continue;
      charge(10 * line.length);
      for (let index = 0; index < line.length - (kind === "line" ? 1 : 0); index++) {
        const [from, to] = [line[index], line[(index + 1) % line.length]];
        const span = Math.abs(to[0] - from[0]);
        if (span > 180 && span < 360) {
          context.warn(
            "An edge spans more than 180° of longitude, and is read the short way, over the date line.",
          );
        }
        const bow = bowOf(from, to);
        if (bow > FINEST) bowed.push({ line, index, bow });
      }
    }
  }
  if (bowed.length === 0) return;
  charge(60 * bowed.length);

  const epsilon = context.settings.overrides.epsilon ?? defaultEpsilon("wgs84", "auto");
  let tolerance = Math.max(FINEST, epsilon * leastLength(features));
  const piecesOf = (bow: number): number => Math.ceil(Math.sqrt(bow / tolerance));
  const added = (): number => bowed.reduce((sum, { bow }) => sum + piecesOf(bow) - 1, 0);
  if (added() > MOST_ADDED) {
    while (added() > MOST_ADDED) tolerance *= 2;
    context.warn(
      `Long edges are straight in longitude and latitude only to within ${Number(tolerance.toPrecision(2))} m.`,
    );
  }
  const cuts = new Map<Point[], number[]>();
  for (const { line, index, bow } of bowed) {
    if (bow <= tolerance) continue;
    if (!cuts.has(line)) cuts.set(line, []);
    (cuts.get(line) as number[])[index] = piecesOf(bow);
  }
  for (const [line, pieces] of cuts) {
    const given = line.splice(0);
    for (const [i, from] of given.entries()) {
      line.push(from);
      for (const point of pointsWithin(from, given[(i + 1) % given.length], pieces[i] ?? 1)) line.push(point);
    }
  }
}
