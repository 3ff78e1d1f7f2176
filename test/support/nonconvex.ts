/** Small random problems that are not convex, and two ways to their optimum that owe nothing to the solver. */
import type { JsonProblem, JsonRegion, PartRegion, Point } from "../../shared/schema/types.ts";
import { clarabelReference } from "./clarabel.ts";
import type { Reference } from "./faults.ts";
import { starIn } from "./hard-families.ts";
import type { Random } from "./random.ts";

/** A region, convex pieces that make it up if there are any, and points in it. */
export interface Specimen {
  region: JsonRegion;
  pieces?: PartRegion[];
  samples: Point[];
}

const STEPS = 24;

const range = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
const between = (a: Point, b: Point, t: number): Point => a.map((value, k) => value + t * (b[k] - value));
const distance = (a: Point, b: Point): number => Math.sqrt(a.reduce((sum, x, k) => sum + (x - b[k]) ** 2, 0));

function alongEdges(vertices: Point[]): Point[] {
  return vertices
    .slice(1)
    .flatMap((to, k) => range(STEPS + 1).map((step) => between(vertices[k], to, step / STEPS)));
}

/** Makes regions. On a lattice they often touch, share edges, line up or have no size. */
export class Specimens {
  private readonly random: Random;
  private readonly dimension: number;
  private readonly onLattice: boolean;

  constructor(random: Random, dimension: number) {
    this.random = random;
    this.dimension = dimension;
    this.onLattice = random.next() < 0.5;
  }

  number(low: number, high: number): number {
    return this.onLattice ? this.random.integer(low, high) : this.random.between(low, high);
  }

  point(reach = 4): Point {
    return range(this.dimension).map(() => this.number(-reach, reach));
  }

  convex(): Specimen {
    const at = this.point();
    const near = (): Point => this.point(2).map((value, k) => value + at[k]);
    const [other, radius] = [near(), this.number(1, 3)];
    const normal = this.random.direction(this.dimension);
    const offset = normal.reduce((sum, value, k) => sum + value * at[k], this.number(0, 1));
    const region = this.random.pick<PartRegion>([
      { type: "point", at },
      { type: "ball", center: at, radius: radius - 1 },
      { type: "segment", from: at, to: other },
      { type: "box", min: at, max: at.map((value) => value + this.number(0, 3)) },
      { type: "hull", points: [at, other, near(), near()] },
      { type: "ellipsoid", center: at, axes: at.map(() => this.point(2)) },
      {
        type: "intersection",
        balls: [
          { center: at, radius },
          { center: other, radius: distance(at, other) + 0.5 },
        ],
        halfspaces: [{ normal, offset }],
      },
    ]);
    return { region, pieces: [region], samples: [at] };
  }

  polyline(): Specimen {
    const vertices = range(this.random.integer(3, 4)).map(() => this.point());
    const pieces = vertices.slice(1).map((to, k): PartRegion => ({ type: "segment", from: vertices[k], to }));
    return { region: { type: "polyline", vertices }, pieces, samples: alongEdges(vertices) };
  }

  star(): Specimen {
    const center = this.point();
    const { vertices } = starIn(this.random, { center, radius: this.number(1, 5) }, 6);
    const region: JsonRegion = { type: "polygon", vertices };
    const fan = vertices.map(
      (vertex, k): PartRegion => ({ type: "hull", points: [center, vertex, vertices[(k + 1) % 6]] }),
    );
    return { region, pieces: fan, samples: [center, ...alongEdges([...vertices, vertices[0]])] };
  }

  /** A rectangle with a rectangular hole, or with a corner cut out. */
  frame(): Specimen {
    const [x, y] = this.point();
    const xs = [x - this.number(2, 4), x - 1, x + 1, x + this.number(2, 4)];
    const ys = [y - this.number(2, 4), y - 1, y + 1, y + this.number(2, 4)];
    const ring = (corners: string): Point[] =>
      corners.split(" ").map(([i, j]) => [xs[Number(i)], ys[Number(j)]]);
    const hasHole = this.random.next() < 0.5;
    const outline = ring(hasHole ? "00 30 33 03" : "00 30 31 11 13 03");
    const vertices = this.random.next() < 0.5 ? outline : outline.toReversed();
    const holes = hasHole ? [ring("11 21 22 12")] : [];
    const pieces = ["00 31", "00 13", ...(hasHole ? ["20 33", "02 33"] : [])].map((corners): PartRegion => {
      const [min, max] = ring(corners);
      return { type: "box", min, max };
    });
    const samples = [vertices, ...holes].flatMap((own) => alongEdges([...own, own[0]]));
    return { region: { type: "polygon", vertices, holes }, pieces, samples };
  }

  sphere(): Specimen {
    const [center, radius] = [this.point(2), this.number(1, 6)];
    const samples = range(150).map(() =>
      this.random.direction(this.dimension).map((value, k) => center[k] + radius * value),
    );
    return { region: { type: "sphere", center, radius }, samples };
  }

  sector(): Specimen {
    const [center, radius] = [this.point(), this.number(1, 5)];
    const innerRadius = this.random.pick([0, 0, radius / 2, radius]);
    const [from, sweep] = [45 * this.number(-8, 8), 45 * this.number(0, 8)];
    const samples = range(3).flatMap((ring) =>
      range(2 * STEPS + 1).map((step) => {
        const bearing = ((from + (sweep * step) / (2 * STEPS)) * Math.PI) / 180;
        const reach = innerRadius + ((radius - innerRadius) * ring) / 2;
        return [center[0] + reach * Math.sin(bearing), center[1] + reach * Math.cos(bearing)];
      }),
    );
    return { region: { type: "sector", center, radius, innerRadius, from, to: from + sweep }, samples };
  }

  /** Without `curved`, every specimen has its pieces. */
  any(curved: boolean): Specimen {
    const isPlane = this.dimension === 2;
    const kinds = [this.convex, this.polyline, ...(isPlane ? [this.star, this.frame] : [this.convex])];
    if (curved) kinds.push(this.sphere, ...(isPlane ? [this.sphere, this.sector, this.sector] : []));
    const part = (): Specimen => this.random.pick(kinds).call(this);
    if (this.random.next() < 0.6) return part();
    const parts = [this.convex(), part()];
    return {
      region: { type: "union", parts: parts.map(({ region }) => region as PartRegion) },
      pieces: parts[1].pieces && parts.flatMap(({ pieces }) => pieces ?? []),
      samples: parts.flatMap(({ samples }) => samples),
    };
  }

  /** With any kind of end. Some regions come twice. */
  problem(count: number, curved: boolean): { problem: JsonProblem; specimens: Specimen[] } {
    const specimens: Specimen[] = [];
    while (specimens.length < count) {
      const repeats = specimens.length > 0 && this.random.next() < 0.1;
      specimens.push(repeats ? this.random.pick(specimens) : this.any(curved));
    }
    const [start, end] = [this.point(6), this.point(6)];
    const ends = this.random.pick([
      { start, end },
      { start },
      { end },
      {},
      { start, closed: true },
      { closed: true },
    ]);
    return { problem: { ...ends, regions: specimens.map(({ region }) => region) }, specimens };
  }
}

/** Every choice of convex pieces, each solved by Clarabel. */
export function bruteForce(problem: JsonProblem, specimens: Specimen[]): Reference {
  const choices = specimens.reduce<PartRegion[][]>(
    (sofar, { pieces }) =>
      sofar.flatMap((chosen) => (pieces as PartRegion[]).map((piece) => [...chosen, piece])),
    [[]],
  );
  return choices
    .map((regions) => clarabelReference({ ...problem, regions }))
    .reduce((a, b) => (b.optimum < a.optimum ? b : a));
}

/** The length of the best tour of the samples. A free loop tries only some of the first region's. */
export function sampledLength({ start, end, closed }: JsonProblem, specimens: Specimen[]): number {
  const layers = specimens.map(({ samples }) => samples);
  const shortest = (from: Point | undefined, to: Point | undefined): number => {
    const all = [...(from ? [[from]] : []), ...layers, ...(to ? [[to]] : [])];
    const costs = all.slice(1).reduce(
      (before, points, k) => points.map((q) => Math.min(...all[k].map((p, i) => before[i] + distance(p, q)))),
      all[0].map(() => 0),
    );
    return Math.min(...costs);
  };
  if (!closed || start) return shortest(start, closed ? start : end);
  const origins = layers[0].filter((_, k) => k % Math.ceil(layers[0].length / 5) === 0);
  return Math.min(...origins.map((origin) => shortest(origin, origin)));
}
