/**
 * Mends the polygons that `solve` would refuse. A ring holds all that it winds round, and the mended polygon is what
 * an odd number of its rings hold. So a loop where a ring crosses itself, or a hole that lies outside its outline,
 * becomes a polygon of its own.
 */
import Flatbush from "flatbush";
import { union, xor } from "polyclip-ts";
import { orient2d } from "robust-predicates";
import { TouringError } from "../../error.ts";
import type { Point } from "../../schema/types.ts";
import { charge, checkRings, metered } from "../../solver/geometry.ts";
import { enclose, gnomonicAbout, middleOf, type Projection, sizeOf } from "../draw/projection.ts";

type Ring = [number, number][];

/** The clipper computes in decimal arithmetic. This is its work for each vertex, and four times it for a crossing. */
const CLIP_WORK = 5000;

/** More crossings than this are no slip in drawing. */
const MOST_CROSSINGS = 5000;

/** Half of what the solver lets a vertex poke through an edge on the earth, in metres. */
const EARTH_SLACK = 5e-8;

const IDENTITY: Projection = { forward: (point) => point, inverse: (flat) => flat };

export interface Repair {
  /** Where the flaw is. */
  readonly at: Point;
  /** Each an outline and its holes. Absent if the flaw is past mending. */
  readonly polygons?: Point[][][];
}

function faultOf(rings: Point[][], slack: number): TouringError | undefined {
  const flat = rings.map((ring) => {
    const coordinates = new Float64Array(2 * ring.length);
    for (const [i, point] of ring.entries()) coordinates.set(point, 2 * i);
    return coordinates;
  });
  try {
    // Under the reading's own meter the check would earn an overdraft, which the clipper could then spend.
    metered(undefined, () => checkRings(flat, slack));
    return undefined;
  } catch (error) {
    if (error instanceof TouringError) return error;
    throw error;
  }
}

/** How many pairs of edges cross or touch, other than neighbours, and a place where they do: a crossing if there is one. */
function findCrossings(rings: Point[][]): { count: number; at?: Point } {
  const edges = rings.flatMap((ring) => {
    const corners = ring.filter((point, i) => `${point}` !== `${ring.at(i - 1)}`);
    return corners.map((from, i) => [from, corners[(i + 1) % corners.length]]);
  });
  const boxOf = ([[ax, ay], [bx, by]]: Point[]) =>
    [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)] as const;
  const turn = (a: Point, b: Point, c: Point): number => orient2d(a[0], a[1], b[0], b[1], c[0], c[1]);
  charge(100 * edges.length);
  const index = new Flatbush(edges.length);
  for (const edge of edges) index.add(...boxOf(edge));
  index.finish();
  let count = 0;
  let crossing: Point | undefined;
  let touch: Point | undefined;
  for (let i = 0; i < edges.length && count <= MOST_CROSSINGS; i++) {
    const [a, b] = edges[i];
    const near = index.search(...boxOf(edges[i]));
    charge(50 + 10 * near.length);
    for (const k of near) {
      const [c, d] = edges[k];
      if (k <= i || b === c || a === d) continue;
      const [sideA, sideB] = [turn(c, d, a), turn(c, d, b)];
      const [across, back] = [sideA * sideB, turn(a, b, c) * turn(a, b, d)];
      if (across > 0 || back > 0) continue;
      count++;
      const share = sideA === sideB ? 0 : sideA / (sideA - sideB);
      const at = a.map((value, axis) => value + share * (b[axis] - value));
      if (across < 0 && back < 0) crossing ??= at;
      else touch ??= at;
    }
  }
  return { count, at: crossing ?? touch };
}

function clip(rings: Point[][]): Point[][][] | undefined {
  const [first, ...others] = rings.map((ring) => [ring as Ring]);
  try {
    const odd = xor(first, ...others);
    // An outline that is listed twice would cancel itself.
    return odd.length > 0 ? odd : union(first, ...others);
  } catch {
    return undefined;
  }
}

/** Edges that all but coincide can defeat the clipper. On a fine grid they coincide or they clearly do not. */
function* roundings(rings: Point[][]): Iterable<Point[][]> {
  yield rings;
  const size = sizeOf(enclose({ min: [], max: [] }, rings.flat()));
  for (const share of [1e-10, 1e-8, 1e-7]) {
    const step = 10 ** Math.floor(Math.log10(share * size));
    yield rings.map((ring) => ring.map((point) => point.map((value) => Math.round(value / step) * step)));
  }
}

/** Undefined for a polygon that needs no repair. Its points have two coordinates. */
export function repairPolygon(rings: Point[][], onEarth: boolean): Repair | undefined {
  const chart = onEarth ? gnomonicAbout(middleOf(rings[0])) : IDENTITY;
  const flat = rings.map((ring) => ring.map(chart.forward));
  const size = rings.reduce((sum, ring) => sum + ring.length, 0);
  charge(400 + 40 * size);
  // No chart holds a polygon that reaches round half the earth.
  if (flat.some((ring) => ring.some(([x]) => Number.isNaN(x)))) return undefined;
  const slack = onEarth ? EARTH_SLACK : 0;
  const fault = faultOf(flat, slack);
  if (!fault) return undefined;

  const crossings = findCrossings(flat);
  const hole = /^holes\[(\d+)/.exec(fault.path);
  const at = crossings.at ? chart.inverse(crossings.at) : rings[hole ? Number(hole[1]) + 1 : 0][0];
  if (crossings.count > MOST_CROSSINGS) return { at };
  // The file's own vertices keep their exact coordinates, so that neighbours still share their borders.
  const given = new Map(flat.flatMap((ring, r) => ring.map((point, i) => [`${point}`, rings[r][i]])));
  const restore = (point: Point): Point => given.get(`${point}`) ?? chart.inverse(point);
  for (const rounded of roundings(flat)) {
    charge(CLIP_WORK * (size + 4 * crossings.count));
    const polygons = clip(rounded);
    if (polygons?.every((polygon) => !faultOf(polygon, slack))) {
      return { at, polygons: polygons.map((polygon) => polygon.map((ring) => ring.map(restore))) };
    }
  }
  return { at };
}
