import type { Point } from "../../../schema/types.ts";
import { charge } from "../../budget/meter.ts";
import type { Options } from "../../problem/options.ts";
import { TURN } from "../../regions/boundary.ts";
import { chord, type Earth, earthOf, type Site } from "../../spaces/earth/surface.ts";
import type { Barrier, Barriers } from "../areas.ts";
import { type Chart, EarthChart, PLANE } from "../chart.ts";
import { FENCE } from "../map/walls.ts";
import {
  apart,
  type Bounds,
  type BoxSearch,
  boundsOf,
  boxSearch,
  distanceToSegment,
  mapped,
  padded,
  roundingOf,
  type Xy,
} from "../plane.ts";
import { Band } from "./band.ts";
import { Line, type Run, runsOf, wallsNear } from "./runs.ts";

/** A millimetre: degrees written with eight decimals are this far off. */
export const EARTH_ALLOWANCE = 1e-3;

/** On the earth an edge is tested in pieces of this many metres, each in a chart whose centre is as near. */
const PIECE = 8e3;

/** In metres: above the error of a geodesic, and well below what the solver's chart tells apart. */
const EARTH_FLOOR = 3e-8;

/** A barrier in a chart. */
interface Drawing {
  readonly barrier: Barrier;
  readonly runs: readonly Run[];
  readonly bounds: Bounds;
  readonly allowance: number;
}

interface LocalChart {
  readonly chart: Chart;
  readonly center: Site | undefined;
  readonly fence: readonly Drawing[];
  readonly obstacles: readonly Drawing[];
  readonly search: BoxSearch;
}

export class Inspector {
  private readonly barriers: Barriers;
  private readonly clearance: number;
  private readonly earth: Earth | undefined;
  private view!: LocalChart;

  constructor(barriers: Barriers, { space, clearance }: Options) {
    this.barriers = barriers;
    this.clearance = clearance;
    this.earth = space === "euclidean" ? undefined : earthOf(space);
    if (!this.earth) this.view = this.viewOf(PLANE, undefined);
  }

  private draw(barrier: Barrier, chart: Chart): Drawing {
    const { radius } = barrier;
    const reach = radius + this.clearance;
    const rings = barrier.rings.map((ring) => {
      charge(10 + ring.length);
      return mapped(ring, (x, y) => chart.project(x, y));
    });
    const outline = boundsOf(rings[0]);
    const bounds = padded(outline, this.earth ? 1.1 * reach * chart.stretchAt(2 * reach) : reach);
    const allowance = this.earth
      ? EARTH_ALLOWANCE
      : reach > 0
        ? 16 * roundingOf(...bounds) + 4e-12 * reach
        : 8 * roundingOf(...bounds);
    return { barrier, runs: radius > 0 ? [] : runsOf(rings), bounds, allowance };
  }

  private viewOf(chart: Chart, center: Site | undefined): LocalChart {
    const isNear = ({ zone }: Barrier): boolean =>
      !center || !zone || chord(center, zone.middle) <= zone.extent + this.clearance + 3 * PIECE;
    charge(10 + this.barriers.obstacles.length);
    const drawn = (barriers: readonly Barrier[]): Drawing[] =>
      barriers.filter(isNear).map((one) => this.draw(one, chart));
    const obstacles = drawn(this.barriers.obstacles);
    const search = boxSearch(obstacles.length, (k) => padded(obstacles[k].bounds, obstacles[k].allowance));
    return { chart, center, fence: drawn(this.barriers.fence), obstacles, search };
  }

  /** An edge as seen from a disk's centre, and a radius of it. On the earth that is the gnomonic chart about it. */
  private fromCenter({ rings }: Barrier, radius: number, p: Xy, q: Xy): { p: Xy; q: Xy; radius: number } {
    const { earth } = this;
    const { chart } = this.view;
    const [x, y] = [rings[0][0], rings[0][1]];
    if (!earth) return { p: { x: p.x - x, y: p.y - y }, q: { x: q.x - x, y: q.y - y }, radius };
    const spread = (distance: number): number => earth.a * Math.tan(Math.min(1.57, distance / earth.a));
    const seen = (at: Xy): Xy => {
      const [lon, lat] = chart.pointAt(at);
      const { length, leaving } = chart.bearings(x, y, lon, lat);
      return { x: spread(length) * Math.cos(leaving), y: spread(length) * Math.sin(leaving) };
    };
    return { p: seen(p), q: seen(q), radius: spread(radius) };
  }

  /** The positions between which a line is in a disk of the fence, if there are any. */
  private chordOf({ barrier, allowance }: Drawing, line: Line, margin: number): number[] {
    const { p, q, radius } = this.fromCenter(barrier, barrier.radius - margin + allowance, line.p, line.q);
    const seen = new Line(p, q);
    if (seen.length === 0) return Math.hypot(p.x, p.y) <= radius ? [-Infinity, Infinity] : [];
    const aside = Math.abs(seen.aside(0, 0));
    const half = Math.sqrt((radius - aside) * (radius + aside));
    return radius >= aside
      ? [-half, half].map((step) => ((seen.along(0, 0) + step) * line.length) / seen.length)
      : [];
  }

  private bandRound(line: Line, near: readonly Drawing[], allowance: number): Band {
    const { fence } = this.view;
    const band = new Band(line, allowance, this.earth ? EARTH_FLOOR : 0, this.barriers.fence.length > 0);
    for (const drawing of [...near, ...fence]) {
      const { barrier, runs } = drawing;
      if (barrier.radius === 0) band.addPolygon(barrier, runs);
      else band.addChord(barrier, this.chordOf(drawing, line, fence.length === 1 ? this.clearance : 0));
    }
    return band;
  }

  /** A point is allowed if some line through it is, next to it. Where walls meet, it is one along a wall. */
  private enteredAt(p: Xy, near: readonly Drawing[], allowance: number): number[] {
    const walls = [...near, ...this.view.fence].flatMap(({ runs }) => wallsNear(runs, p, p, allowance));
    const step = this.earth ? 1 : 1e6 * allowance;
    const lines = [new Line(p, { x: p.x + step, y: p.y })];
    for (const [a, b] of walls.slice(0, 16)) if (apart(a, b) > 0) lines.push(new Line(a, b));
    let owners: number[] = [];
    for (const line of lines) {
      const position = line.along(p.x, p.y);
      // Any free part of a stretch this short will do.
      const [from, to] = [position - 2 * allowance, position + 2 * allowance];
      owners = this.bandRound(line, near, allowance).faultsBetween(from, to, to - from);
      if (owners.length === 0) break;
    }
    return owners;
  }

  private crosses(p: Xy, q: Xy, near: readonly Drawing[], allowance: number): number[] {
    const length = apart(p, q);
    return length > 4 * allowance
      ? this.bandRound(new Line(p, q), near, allowance).faultsBetween(0, length, allowance)
      : this.enteredAt(p, near, allowance);
  }

  private comesTooNear({ barrier, runs, allowance }: Drawing, p: Xy, q: Xy, least: number): boolean {
    const reach = barrier.radius + this.clearance - Math.max(allowance, least);
    if (reach <= 0) return false;
    if (barrier.radius === 0) return wallsNear(runs, p, q, reach).length > 0;
    const seen = this.fromCenter(barrier, reach, p, q);
    return distanceToSegment(seen.p.x, seen.p.y, seen.q.x, seen.q.y, 0, 0) < seen.radius;
  }

  /** Whether a fence of several parts fails to hold the lines that go round an edge, within the clearance. */
  private nearsUnion(p: Xy, q: Xy, allowance: number): boolean {
    const heading = Math.atan2(q.y - p.y, q.x - p.x);
    const isCrowded = this.view.fence.some(
      ({ barrier, runs }) => barrier.radius > 0 || wallsNear(runs, p, q, this.clearance).length > 0,
    );
    for (let ring = 4; ring > 0 && isCrowded; ring--) {
      const radius = (ring * (this.clearance - 2 * allowance)) / 4;
      const round = [q, p].flatMap((end, half) =>
        Array.from({ length: 4 * ring + 1 }, (_, k) => {
          const angle = heading + TURN * (half / 2 - 1 / 4 + k / (8 * ring));
          return { x: end.x + radius * Math.cos(angle), y: end.y + radius * Math.sin(angle) };
        }),
      );
      if (round.some((at, k) => this.crosses(at, round[(k + 1) % round.length], [], allowance).length > 0))
        return true;
    }
    return false;
  }

  private faultsInView(p: Xy, q: Xy): number[] {
    const { search, obstacles, fence } = this.view;
    // Even a point at the origin needs a stretch to be tested on.
    const own = this.earth ? EARTH_ALLOWANCE : 8 * roundingOf(p.x, p.y, q.x, q.y) + 1e-150;
    const box = padded(boundsOf([p.x, p.y, q.x, q.y]), 4 * own);
    const near = search(box)
      .sort((a, b) => a - b)
      .map((k) => obstacles[k]);
    charge(20 + 4 * near.length);
    const polygons = near.filter(({ barrier }) => barrier.radius === 0);
    // A wall's own rounding counts only if the edge comes that near to it.
    const allowance = [...polygons, ...fence].reduce(
      (most, { runs, allowance }) =>
        allowance > most && wallsNear(runs, p, q, allowance).length > 0 ? allowance : most,
      own,
    );
    const owners = this.crosses(p, q, polygons, allowance);
    for (const drawing of near) if (this.comesTooNear(drawing, p, q, own)) owners.push(drawing.barrier.owner);
    const isNearFence =
      fence.length === 1
        ? fence[0].barrier.radius === 0 && this.comesTooNear(fence[0], p, q, own)
        : this.clearance > 4 * allowance &&
          this.nearsUnion(p, q, Math.max(allowance, 4e-12 * this.clearance));
    return isNearFence ? [...owners, FENCE] : owners;
  }

  /** The obstacles, or the fence, that forbid an edge. None if it is allowed. */
  faultsOf(from: Point, to: Point): number[] {
    const { earth } = this;
    if (!earth) return [...new Set(this.faultsInView({ x: from[0], y: from[1] }, { x: to[0], y: to[1] }))];
    const chartAt = (point: Point): Chart => new EarthChart(earth, point, 3 * PIECE, charge);
    const line = chartAt(from).densify([from[0], from[1], to[0], to[1]], false, PIECE);
    for (let at = 2; at < line.length; at += 2) {
      const site = earth.site(line[at - 2], line[at - 1]);
      if (!this.view?.center || chord(this.view.center, site) > PIECE)
        this.view = this.viewOf(chartAt([site.lon, site.lat]), site);
      const { chart } = this.view;
      const owners = this.faultsInView(
        chart.project(site.lon, site.lat),
        chart.project(line[at], line[at + 1]),
      );
      if (owners.length > 0) return [...new Set(owners)];
    }
    return [];
  }
}
