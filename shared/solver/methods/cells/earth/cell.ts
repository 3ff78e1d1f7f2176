/**
 * A cell is a stretch of an outline. Each of its points lies within `slack` of a point of the parabola
 *
 *     centre + s·half + (1 − s²)·bulge/2,    −1 ≤ s ≤ 1,
 *
 * whose Bézier control points are centre − half, centre + bulge and centre + half. On one curve the parabola
 * goes through the ends and the middle, and then errs by at most |x‴|·Δt³/(72√3).
 */
import type { Curve, Edge, Station } from "../../../spaces/earth/curves.ts";
import { chord, SITE_ERROR, type Site, type Xyz } from "../../../spaces/earth/surface.ts";

export abstract class Cell {
  declare readonly first: Site;
  declare readonly middle: Site;
  declare readonly last: Site;
  /** The centre. */
  declare readonly x: number;
  declare readonly y: number;
  declare readonly z: number;
  declare readonly halfX: number;
  declare readonly halfY: number;
  declare readonly halfZ: number;
  declare readonly bulgeX: number;
  declare readonly bulgeY: number;
  declare readonly bulgeZ: number;
  /** |half|. */
  declare readonly size: number;
  declare readonly slack: number;
  /** How far a point of the cell may be from the chord between its ends. */
  declare readonly thickness: number;
  /** Its split, kept for those who probe it again and again. */
  halves: Cell[] | undefined;

  constructor(first: Site, middle: Site, last: Site, bulging: boolean, slack: number) {
    this.first = first;
    this.middle = middle;
    this.last = last;
    this.x = (first.x + last.x) / 2;
    this.y = (first.y + last.y) / 2;
    this.z = (first.z + last.z) / 2;
    this.halfX = (last.x - first.x) / 2;
    this.halfY = (last.y - first.y) / 2;
    this.halfZ = (last.z - first.z) / 2;
    this.bulgeX = bulging ? 2 * (middle.x - this.x) : 0;
    this.bulgeY = bulging ? 2 * (middle.y - this.y) : 0;
    this.bulgeZ = bulging ? 2 * (middle.z - this.z) : 0;
    this.size = chord(first, last) / 2;
    // Errors at the three sites move the parabola by up to 1.25 times as much.
    this.slack = slack + 1.25 * SITE_ERROR;
    this.thickness = this.slack + (bulging ? chord(middle, this) : 0);
  }

  /** How far a point of the cell may be from its centre. */
  get reach(): number {
    return this.size + this.thickness;
  }

  /** The work of `split`, beyond the sites it places. */
  abstract get cost(): number;
  abstract split(): Cell[];
  /** A station near the parabola's point s. */
  abstract stationAt(s: number): Station;
}

/** The part of one curve from t = `from` to t = `to`. */
export class Piece extends Cell {
  readonly curve: Curve;
  private readonly from: number;
  private readonly to: number;

  constructor(curve: Curve, from = 0, to = 1, first = curve.at(from).site, last = curve.at(to).site) {
    super(first, curve.at((from + to) / 2).site, last, true, (curve.jerk * (to - from) ** 3) / 124);
    this.curve = curve;
    this.from = from;
    this.to = to;
  }

  get cost(): number {
    return 0;
  }

  split(): Cell[] {
    const { curve, from, to, first, middle, last } = this;
    const half = (from + to) / 2;
    return [new Piece(curve, from, half, first, middle), new Piece(curve, half, to, middle, last)];
  }

  stationAt(s: number): Station {
    return this.curve.at(this.from + ((s + 1) / 2) * (this.to - this.from));
  }
}

/** Two or more edges in a row, held near the chord from the first vertex to the last. */
class Run extends Cell {
  private readonly edges: readonly Edge[];

  constructor(edges: readonly Edge[]) {
    const first = edges[0].from;
    const last = edges[edges.length - 1].to;
    let stray = 0;
    let sag = 0;
    for (const edge of edges) {
      stray = Math.max(stray, distanceToChord(edge.to, first, last));
      sag = Math.max(sag, edge.sag);
    }
    super(first, edges[edges.length >> 1].from, last, false, stray + sag);
    this.edges = edges;
  }

  get cost(): number {
    return 3 * this.edges.length;
  }

  split(): Cell[] {
    const half = this.edges.length >> 1;
    return [cellOfEdges(this.edges.slice(0, half)), cellOfEdges(this.edges.slice(half))];
  }

  stationAt(s: number): Station {
    const position = ((s + 1) / 2) * this.edges.length;
    const index = Math.min(Math.floor(position), this.edges.length - 1);
    return this.edges[index].at(position - index);
  }
}

/** Two or more whole outlines, held near one of their sites. */
class Cluster extends Cell {
  private readonly members: readonly Cell[];

  constructor(members: readonly Cell[]) {
    const { middle } = members[members.length >> 1];
    const reach = members.reduce((most, member) => Math.max(most, chord(middle, member) + member.reach), 0);
    super(middle, middle, middle, false, reach);
    this.members = members;
  }

  get cost(): number {
    return 10 * this.members.length * Math.log2(this.members.length);
  }

  split(): Cell[] {
    const { members, middle } = this;
    const furthest = (from: Xyz): Cell => members.reduce((a, b) => (chord(from, b) > chord(from, a) ? b : a));
    const pole = furthest(furthest(middle));
    const sorted = members.toSorted((a, b) => chord(pole, a) - chord(pole, b));
    const half = members.length >> 1;
    return [cellOfCells(sorted.slice(0, half)), cellOfCells(sorted.slice(half))];
  }

  stationAt(s: number): Station {
    return this.members[this.members.length >> 1].stationAt(s);
  }
}

export function cellOfCells(cells: readonly Cell[]): Cell {
  return cells.length > 1 ? new Cluster(cells) : cells[0];
}

export function cellOfEdges(edges: readonly Edge[]): Cell {
  return edges.length > 1 ? new Run(edges) : new Piece(edges[0], 0, 1, edges[0].from, edges[0].to);
}

export function distanceToChord(point: Xyz, from: Xyz, to: Xyz): number {
  const x = point.x - from.x;
  const y = point.y - from.y;
  const z = point.z - from.z;
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const dz = to.z - from.z;
  const t = Math.min(1, Math.max(0, (x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz) || 0));
  return Math.sqrt((x - t * dx) ** 2 + (y - t * dy) ** 2 + (z - t * dz) ** 2);
}
