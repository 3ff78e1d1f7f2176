/**
 * Generated problems with fixed ends. The regions stand along a random walk that turns by some 45° a step,
 * so a tour bends at some and passes straight through others. In a disjoint family no two regions meet, nor
 * does one hold an end. In an overlapping family about seven in ten neighbours overlap.
 */
import type { BallRegion, JsonRegion, Point, PolygonRegion, Problem } from "../../shared/schema/types.ts";
import { Random } from "./random.ts";

export type Family<R = JsonRegion> = (
  count: number,
  seed?: number,
) => Problem<R> & { start: Point; end: Point };

export interface Site {
  center: Point;
  radius: number;
}

const CELL = 2;

/** The balls placed so far, by the grid cell of their centres. No two radii add up to more than a cell. */
class Occupancy {
  private readonly cells = new Map<number, Site[]>();

  /** Cells that share a key only cost a few more comparisons. */
  private static key(x: number, y: number): number {
    return (Math.floor(x / CELL) * 32749 + Math.floor(y / CELL)) % 2 ** 30;
  }

  add(site: Site): void {
    const key = Occupancy.key(site.center[0], site.center[1]);
    this.cells.set(key, [...(this.cells.get(key) ?? []), site]);
  }

  meets({ center, radius }: Site): boolean {
    const touches = (other: Site): boolean =>
      Math.hypot(...center.map((value, k) => value - other.center[k])) <= radius + other.radius;
    return [-CELL, 0, CELL].some((dx) =>
      [-CELL, 0, CELL].some((dy) =>
        this.cells.get(Occupancy.key(center[0] + dx, center[1] + dy))?.some(touches),
      ),
    );
  }
}

/** `count` balls with radii from 0.3 to 1, between a start and an end. */
export function walk(random: Random, count: number, dimension: number, disjoint: boolean) {
  const occupancy = new Occupancy();
  let heading = random.direction(dimension);
  const step = (from: Site, radius: number): Site => {
    // A walk that has shut itself in takes ever longer strides until it is out.
    for (let stretch = 1; ; stretch *= 1.1) {
      const turned = heading.map((value) => value + 0.7 * random.normal());
      const size = Math.hypot(...turned);
      heading = turned.map((value) => value / size);
      const spacing = disjoint ? random.between(1.05, 2.5) : random.between(0.3, 1.3);
      const stride = stretch * spacing * (from.radius + radius);
      const site = { center: from.center.map((value, k) => value + stride * heading[k]), radius };
      if (!disjoint) return site;
      if (occupancy.meets(site)) continue;
      occupancy.add(site);
      return site;
    }
  };
  const start: Point = new Array(dimension).fill(0);
  const sites: Site[] = [];
  let last: Site = { center: start, radius: 0.5 };
  occupancy.add(last);
  for (let i = 0; i < count; i++) {
    last = step(last, random.between(0.3, 1));
    sites.push(last);
  }
  return { start, end: step(last, 0.5).center, sites };
}

/** A strictly convex polygon inside the site: uneven corners on an ellipse that is turned at random. */
export function convexPolygonIn(random: Random, { center, radius }: Site, corners: number): PolygonRegion {
  const [cos, sin] = random.direction(2);
  const minor = radius * random.between(0.5, 1);
  const vertices = Array.from({ length: corners }, (_, k) => {
    const angle = (2 * Math.PI * (k + random.between(0, 0.8))) / corners;
    const [u, v] = [radius * Math.cos(angle), minor * Math.sin(angle)];
    return [center[0] + cos * u - sin * v, center[1] + sin * u + cos * v];
  });
  return { type: "polygon", vertices };
}

export function family<R>(
  dimension: number,
  disjoint: boolean,
  place: (site: Site, random: Random) => R,
): Family<R> {
  return (count, seed = 1) => {
    const random = new Random(seed);
    const { start, end, sites } = walk(random, count, dimension, disjoint);
    return { start, end, regions: sites.map((site) => place(site, random)) };
  };
}

const ball = ({ center, radius }: Site): BallRegion => ({ type: "ball", center, radius });
const sixteenGon = (site: Site, random: Random): PolygonRegion => convexPolygonIn(random, site, 16);

export const disjointDisks = family(2, true, ball);
export const overlappingDisks = family(2, false, ball);
export const ballsInSpace = family(3, true, ball);
export const overlappingBallsInSpace = family(3, false, ball);
export const disjointPolygons = family(2, true, sixteenGon);
export const overlappingPolygons = family(2, false, sixteenGon);
