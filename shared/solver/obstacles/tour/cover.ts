/** Cuts a region's boundary at the walls, and covers what is free of it with cells. */
import type { Patch } from "../map/corridor.ts";
import type { FreeSpace, Place } from "../map/free-space.ts";
import { nextEdge } from "../map/mesh.ts";
import { apart, boundsAlong, directionOf, distanceToSegment, hypot, roundingOf, type Xy } from "../plane.ts";
import type { ConicArc } from "./curve.ts";
import type { ChartedRegion } from "./target.ts";

/** A stretch of one curve that crosses no wall. */
interface Span {
  readonly curve: ConicArc;
  readonly from: number;
  readonly to: number;
  /** The edge of the mesh that it lies along, if that is a wall, or -1. */
  readonly wall: number;
}

/** Free spans, each of which begins where the last ends. Position k + t is the share t of span k. */
type Strand = readonly Span[];

const NO_HULL = [0.5, 0, 0, 0, 0, 0, 0, 0].fill(0);

/** A stretch of a strand: whole spans, or part of one. Its place is on it. */
export class Cell implements Patch {
  readonly x: number;
  readonly y: number;
  readonly triangle: number;
  readonly hull: number[] = NO_HULL;
  /** The distance from the place to the furthest point of the hull. */
  readonly radius: number = 0;
  /** The hull's width. */
  readonly thickness: number = 0;
  /** At least the length along it from its place to any of its points. */
  readonly length: number = 0;
  /** The wall that it lies along, or -1. */
  readonly wall: number = -1;
  readonly strand: Strand | undefined;
  readonly from: number;
  readonly to: number;
  private parts: readonly Cell[] | undefined;

  /** With no strand it is the place alone. */
  constructor(place: Place, strand?: Strand, from = 0, to = 1) {
    this.x = place.x;
    this.y = place.y;
    this.triangle = place.triangle;
    this.strand = strand;
    this.from = from;
    this.to = to;
    if (!strand) return;
    if (to - from <= 1) this.wall = strand[Math.floor(from)].wall;
    let corners: Xy[] = [];
    for (let k = Math.floor(from); k < to; k++) {
      const span = strand[k];
      corners.push(
        ...span.curve.hull(shareOf(span, Math.max(0, from - k)), shareOf(span, Math.min(1, to - k))),
      );
    }
    // The place is on the span in the middle.
    const middle = 4 * (Math.floor((from + to) / 2) - Math.floor(from));
    const lengthOf = (first: number, last: number): number => {
      let length = 0;
      for (let k = first; k < last; k++) length += apart(corners[k], corners[k + 1]);
      return length;
    };
    const [before, on, after] = [
      lengthOf(0, middle),
      lengthOf(middle, middle + 3),
      lengthOf(middle + 3, corners.length - 1),
    ];
    const isRing = apart(corners[0], corners[corners.length - 1]) === 0;
    this.length = isRing ? (before + on + after) / 2 : on + Math.max(before, after);
    const [first, last] = [corners[0], corners[corners.length - 1]];
    if (corners.length > 4) {
      corners = rectangleRound(corners);
      this.thickness = apart(corners[0], corners[3]);
    } else this.thickness = distanceToSegment(first.x, first.y, last.x, last.y, corners[1].x, corners[1].y);
    this.hull = [];
    for (const { x, y } of corners) {
      this.hull.push(x - place.x, y - place.y);
      this.radius = Math.max(this.radius, hypot(x - place.x, y - place.y));
    }
  }

  /** Its ends and its place. */
  samples(): Xy[] {
    return this.strand ? [this, pointOf(this.strand, this.from), pointOf(this.strand, this.to)] : [this];
  }

  /** Two halves, or itself if it is as small as can be told. */
  split(space: FreeSpace, tolerance: number): readonly Cell[] {
    const { strand, from, to } = this;
    if (this.parts) return this.parts;
    const middle = to - from > 1 ? Math.floor((from + to) / 2) : (from + to) / 2;
    if (!strand || this.radius <= tolerance || middle === from || middle === to) return [this];
    const first = cellOf(space, strand, from, middle);
    const second = cellOf(space, strand, middle, to);
    this.parts = first && second ? [first, second] : undefined;
    return this.parts ?? [this];
  }
}

function shareOf({ from, to }: Span, t: number): number {
  return t === 1 ? to : from + t * (to - from);
}

function pointOf(strand: Strand, position: number): Xy {
  const k = Math.min(Math.floor(position), strand.length - 1);
  return strand[k].curve.at(shareOf(strand[k], position - k));
}

/** Along the line from the first point to the last. */
function rectangleRound(points: readonly Xy[]): Xy[] {
  const [first] = points;
  const { x: dx, y: dy } = directionOf(first, points[points.length - 1]);
  const [near, low, far, high] = boundsAlong(points, first, { x: dx, y: dy });
  const corner = (along: number, aside: number): Xy => ({
    x: first.x + (along * dx - aside * dy),
    y: first.y + (along * dy + aside * dx),
  });
  return [corner(near, low), corner(far, low), corner(far, high), corner(near, high)];
}

function cellOf(space: FreeSpace, strand: Strand, from: number, to: number): Cell | undefined {
  space.budget.spend(50 + 15 * (to - from));
  // The middle of a span is known to be free; a joint may be in the tip of a wedge.
  const { x, y } = pointOf(strand, to - from > 1 ? Math.floor((from + to) / 2) + 0.5 : (from + to) / 2);
  const place = space.locate(x, y);
  return place && new Cell(place, strand, from, to);
}

/** The free part of a region's boundary. */
export interface FreeBoundary {
  readonly cells: readonly Cell[];
  /** They are in free space to within this. */
  readonly tolerance: number;
}

export function coverOf({ lines, bounds }: ChartedRegion, space: FreeSpace): FreeBoundary {
  const { vertex, floor } = space.mesh;
  const cells: Cell[] = [];
  const own = Math.max(floor, roundingOf(...bounds));
  let tolerance = own;
  let near: { h: number; a: Xy; b: Xy; rounding: number }[] = [];
  const cutsOf = (curve: ConicArc): number[] => {
    const cuts = [0, 1];
    near = space.wallsIn(curve.bounds).map((h) => {
      const [a, b] = [space.placeOf(vertex[h]), space.placeOf(vertex[nextEdge(h)])];
      return { h, a, b, rounding: Math.max(own, roundingOf(a.x, a.y, b.x, b.y)) };
    });
    space.budget.spend(8 * near.length);
    for (const { a, b, rounding } of near) {
      const before = cuts.length;
      curve.meet(a, b, rounding, cuts);
      if (cuts.length > before) tolerance = Math.max(tolerance, rounding);
    }
    return cuts.sort((s, t) => s - t);
  };
  const wallUnder = (p: Xy, q: Xy): number => {
    space.budget.spend(near.length);
    const under = near.filter(({ a, b }) =>
      [p, q].every(({ x, y }) => distanceToSegment(a.x, a.y, b.x, b.y, x, y) <= own),
    );
    // Across a crack of no more than rounding there are two.
    return under.length === 1 ? under[0].h : -1;
  };
  const addPoint = ({ x, y }: Xy): void => {
    const place = space.locate(x, y);
    if (place) cells.push(new Cell(place));
  };
  for (const line of lines) {
    let strand: Span[] = [];
    let component = -1;
    const endStrand = (): void => {
      const cell = strand.length > 0 && cellOf(space, strand, 0, strand.length);
      if (cell) cells.push(cell);
      strand = [];
    };
    for (const curve of line) {
      const cuts = apart(curve.start, curve.end) > 0 || !curve.isStraight ? cutsOf(curve) : [];
      for (let k = 1; k < cuts.length; k++) {
        const [from, to] = [cuts[k - 1], cuts[k]];
        if (from === to) continue;
        const { x, y } = curve.at(from + (to - from) / 2);
        const place = space.locate(x, y);
        // A point between two forbidden spans may touch free space.
        if (!place && strand.length === 0) addPoint(curve.at(from));
        if (!place || space.componentOf(place) !== component) endStrand();
        if (!place) continue;
        component = space.componentOf(place);
        strand.push({
          curve,
          from,
          to,
          wall: curve.isStraight ? wallUnder(curve.at(from), curve.at(to)) : -1,
        });
      }
    }
    if (strand.length === 0) addPoint(line[line.length - 1].end);
    endStrand();
  }
  return { cells, tolerance };
}
