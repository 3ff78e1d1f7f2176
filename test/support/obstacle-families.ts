/** Small problems among obstacles, with points of each region. On whole numbers, paths graze corners and follow walls. */
import geographiclib from "geographiclib-geodesic";
import type { Area, AreaPart, JsonProblem, JsonRegion, Point } from "../../shared/schema/types.ts";
import { Random } from "./random.ts";
import { wrapped } from "./visibility.ts";

export interface Recipe {
  whole: boolean;
  /** Disks, and at times a clearance. */
  round: boolean;
  /** The most regions. */
  regions: number;
}

function spot(random: Random, whole: boolean, size = 12): Point {
  return whole ? [random.integer(0, size), random.integer(0, size)] : random.point(2, 0, size);
}

function boxCorners([x, y]: Point, [right, top]: Point): Point[] {
  return [
    [x, y],
    [right, y],
    [right, top],
    [x, top],
  ];
}

function areaPart(random: Random, { whole, round }: Recipe): AreaPart {
  const [x, y] = spot(random, whole, 10);
  const size = (): number => (whole ? random.integer(1, 3) : random.between(0.3, 3));
  const [w, h] = [size(), size()];
  const at = (points: number[]): Point[] =>
    points.filter((_, k) => k % 2 === 0).map((dx, k) => [x + dx, y + points[2 * k + 1]]);
  switch (random.integer(round ? 0 : 2, 7)) {
    case 0:
    case 1:
      return { type: "ball", center: [x, y], radius: whole ? random.integer(1, 2) : w * 0.7 };
    case 2:
      return { type: "polygon", vertices: at([0, 0, w, random.integer(-1, 0), random.integer(-1, 2), h]) };
    case 3:
      return { type: "polygon", vertices: at([0, 0, 0, h + 1, 1, h + 1, 1, 1, w + 1, 1, w + 1, 0]) };
    case 4:
      return random.next() < 0.3
        ? {
            type: "polygon",
            vertices: boxCorners([x, y], [x + w + 2, y + h + 2]),
            holes: [at([1, 1, w + 1, 1, 1, h + 1])],
          }
        : { type: "hull", points: at([0, 0, w, h, w + 1, h - 1, 1, -1]) };
    default:
      return { type: "box", min: [x, y], max: [x + w, y + h] };
  }
}

function along(line: Point[], steps: number): Point[] {
  return line.slice(1).flatMap((q, i) => {
    const p = line[i];
    return Array.from({ length: steps + 1 }, (_, k) =>
      p.map((from, axis) => from + ((q[axis] - from) * k) / steps),
    );
  });
}

function oval([x, y]: Point, a: Point, b: Point): Point[] {
  return Array.from({ length: 24 }, (_, k) => {
    const [cos, sin] = [Math.cos((k * Math.PI) / 12), Math.sin((k * Math.PI) / 12)];
    return [x + a[0] * cos + b[0] * sin, y + a[1] * cos + b[1] * sin];
  });
}

/** Points of a region of the types that `region` draws. */
export function samplesOf(region: JsonRegion): Point[] {
  const ring = (points: Point[]): Point[] => along([...points, points[0]], 5);
  switch (region.type) {
    case "point":
      return [region.at];
    case "ball":
    case "sphere":
      return [
        ...oval(region.center, [region.radius, 0], [0, region.radius]),
        ...(region.type === "ball" ? [region.center] : []),
      ];
    case "ellipsoid":
      return oval(region.center, region.axes[0], region.axes[1]);
    case "segment":
      return along([region.from, region.to], 12);
    case "polyline":
      return along(region.vertices, 8);
    case "box":
      return ring(boxCorners(region.min, region.max));
    case "hull":
      return ring(region.points);
    case "polygon":
      return [region.vertices, ...(region.holes ?? [])].flatMap(ring);
    case "sector":
      return [region.innerRadius ?? 0, region.radius].flatMap((radius) =>
        Array.from({ length: 10 }, (_, k) => {
          const bearing = ((region.from + ((region.to - region.from) * k) / 9) * Math.PI) / 180;
          return [
            region.center[0] + radius * Math.sin(bearing),
            region.center[1] + radius * Math.cos(bearing),
          ];
        }),
      );
    case "union":
      return region.parts.flatMap(samplesOf);
    default:
      throw new Error(`There are no samples of a ${region.type}`);
  }
}

function region(random: Random, recipe: Recipe, obstacles: Area[]): JsonRegion {
  const { whole } = recipe;
  const center = spot(random, whole);
  const radius = whole ? random.integer(1, 3) : random.between(0.2, 3);
  switch (random.integer(0, 11)) {
    case 0:
      return { type: "point", at: center };
    case 1:
      return { type: "segment", from: center, to: spot(random, whole) };
    case 2:
      return { type: "polyline", vertices: [center, spot(random, whole), spot(random, whole)] };
    case 3:
      return { type: "sphere", center, radius };
    case 4:
      return {
        type: "ellipsoid",
        center,
        axes: [
          [radius, 1],
          [-1, 1],
        ],
      };
    case 5:
      return {
        type: "sector",
        center,
        radius,
        innerRadius: random.pick([0, radius / 2]),
        from: 0,
        to: random.pick([90, 270]),
      };
    case 6:
      return { type: "union", parts: [areaPart(random, recipe), { type: "point", at: center }] };
    case 7:
      return areaPart(random, recipe);
    case 8:
    case 9:
      return random.pick(obstacles);
    default:
      return { type: "ball", center, radius };
  }
}

function fence(random: Random, { round }: Recipe): Area {
  const middle: AreaPart = { type: "ball", center: [6, 6], radius: 8 };
  const whole: AreaPart = { type: "box", min: [0, 0], max: [12, 12] };
  const notched: AreaPart = {
    type: "polygon",
    vertices: [...boxCorners([-1, -1], [13, 13]).slice(0, 3), [7, 13], [6, 5], [5, 13], [-1, 13]],
  };
  const bar: AreaPart = { type: "box", min: [-1, -1], max: [13, 6] };
  const post: AreaPart = round
    ? { type: "ball", center: [5, 8], radius: 6 }
    : { type: "box", min: [2, 2], max: [11, 13] };
  return random.pick<Area>([round ? middle : whole, whole, notched, { type: "union", parts: [bar, post] }]);
}

export function amongObstacles(random: Random, recipe: Recipe): JsonProblem {
  const { whole, round } = recipe;
  const obstacles = Array.from(
    { length: random.integer(1, round ? 4 : 8) },
    (): Area =>
      random.next() < 0.1
        ? { type: "union", parts: [areaPart(random, recipe), areaPart(random, recipe)] }
        : areaPart(random, recipe),
  );
  const regions = Array.from({ length: random.integer(0, recipe.regions) }, () =>
    region(random, recipe, obstacles),
  );
  const problem: JsonProblem = { regions, obstacles };
  if (regions.length === 0 || random.next() < 0.6) problem.start = spot(random, whole);
  if (regions.length > 0 && random.next() < 0.3) problem.closed = true;
  else if (regions.length === 0 || random.next() < 0.6) problem.end = spot(random, whole);
  if (random.next() < 0.25) problem.fence = fence(random, recipe);
  if (round && random.next() < 0.3) problem.clearance = whole ? 0.5 : random.between(0.05, 0.6);
  return problem;
}

/** A path from corner to corner of a square town of turned, L-shaped buildings, given in no order. */
export function cityBlocks(count: number): JsonProblem {
  const random = new Random(count);
  const side = Math.ceil(Math.sqrt(count));
  const obstacles = Array.from({ length: count }, (_, k): Area => {
    const [x, y] = [10 * (k % side), 10 * Math.floor(k / side)].map((at) => at + random.between(-1, 1));
    const angle = random.between(0, 2 * Math.PI);
    const [cos, sin] = [2.7 * Math.cos(angle), 2.7 * Math.sin(angle)];
    const [us, vs] = [
      [-1, 1, 1, 0, 0, -1],
      [-1, -1, 0, 0, 1, 1],
    ];
    return {
      type: "polygon",
      vertices: us.map((u, i) => [x + u * cos - vs[i] * sin, y + u * sin + vs[i] * cos]),
    };
  });
  const keys = new Map(obstacles.map((obstacle) => [obstacle, random.next()]));
  obstacles.sort((a, b) => (keys.get(a) as number) - (keys.get(b) as number));
  return { start: [-5, -5], end: [10 * side - 5, 10 * side - 15], regions: [], obstacles };
}

/** Disks and boxes among round and straight obstacles, in a square of side 100 about the origin. All can be reached. */
export function scatteredAmongObstacles(
  random: Random,
  regionCount: number,
  obstacleCount: number,
): JsonProblem {
  const side = Math.ceil(Math.sqrt(obstacleCount));
  const pitch = 100 / side;
  const middles = Array.from({ length: obstacleCount }, (_, k) =>
    [k % side, Math.floor(k / side)].map((at) => (at + random.between(0.42, 0.58)) * pitch - 50),
  );
  const obstacles = middles.map(([x, y], k): Area => {
    const radius = pitch * random.between(0.15, 0.35);
    if (k % 3 === 0) return { type: "ball", center: [x, y], radius };
    const first = random.between(0, 2 * Math.PI);
    const angles = [0, 0.5, 2, 3.1, 3.7].map((angle) => first + angle);
    return {
      type: "polygon",
      vertices: angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]),
    };
  });
  const regions: JsonRegion[] = [];
  while (regions.length < regionCount) {
    const [x, y] = random.point(2, -50, 50);
    const size = random.between(0.3, 1.5);
    if (middles.some((middle) => Math.hypot(middle[0] - x, middle[1] - y) < 0.35 * pitch + 0.5)) continue;
    regions.push(
      regions.length % 4 > 0
        ? { type: "ball", center: [x, y], radius: size }
        : { type: "polygon", vertices: boxCorners([x - size, y - size], [x + size, y + size]) },
    );
  }
  return { start: [-50, -50], closed: true, regions, obstacles };
}

/** The problem laid round a place on the earth, with `unit` metres to each of its own. */
export function onEarth(problem: JsonProblem, [lon, lat]: Point, unit: number): JsonProblem {
  const place = ([x, y]: Point): Point => {
    const { lon2, lat2 } = geographiclib.Geodesic.WGS84.Direct(
      lat,
      lon,
      (Math.atan2(x, y) * 180) / Math.PI,
      unit * Math.hypot(x, y),
    );
    return [lon2 as number, lat2 as number];
  };
  const moved = (key: string, value: unknown): unknown => {
    if (["radius", "innerRadius", "clearance"].includes(key)) return unit * (value as number);
    if (Array.isArray(value) && typeof value[0] === "number") return place(value);
    return value;
  };
  const withPolygons = (_: string, value: JsonRegion): JsonRegion => {
    if (value?.type === "box") return { type: "polygon", vertices: boxCorners(value.min, value.max) };
    if (value?.type === "hull") return { type: "polygon", vertices: wrapped(value.points) };
    return value?.type === "ellipsoid" ? { type: "ball", center: value.center, radius: 1 } : value;
  };
  return { ...JSON.parse(JSON.stringify(problem, withPolygons), moved), space: "wgs84" };
}
