/** Problems on the earth, laid out on a local map. */
import geographiclib from "geographiclib-geodesic";
import { Random } from "../../../../support/random.ts";

const { Geodesic } = geographiclib;

export const GEODESICS = { wgs84: Geodesic.WGS84, "fai-sphere": new Geodesic.Geodesic(6371000, 0) };

export function travel([lon, lat], azimuth, metres, space = "wgs84") {
  const { lon2, lat2 } = GEODESICS[space].Direct(lat, lon, azimuth, metres);
  return [lon2, lat2];
}

export function course(from, to, space = "wgs84") {
  return GEODESICS[space].Inverse(from[1], from[0], to[1], to[0]);
}

export function metres(from, to, space = "wgs84") {
  return course(from, to, space).s12;
}

export const circle = (center, radius) => ({ type: "sphere", center, radius });

/** Metres east and north of an origin, by the azimuthal equidistant map. */
export function mapAround(origin, space = "wgs84") {
  return (east, north) =>
    travel(origin, (Math.atan2(east, north) * 180) / Math.PI, Math.hypot(east, north), space);
}

export const SHAPES = ["point", "ball", "sphere", "segment", "polyline", "polygon", "sector", "union"];

/** Any shapes, size, place and ends. Half of them lie on a coarse grid, where regions repeat, touch and nest. */
export function randomProblem(seed, choices = {}) {
  const random = new Random(seed);
  const {
    shapes = SHAPES,
    most = 6,
    space = random.pick(["wgs84", "wgs84", "fai-sphere"]),
    origin = random.pick([
      [8, 46],
      [180, -17],
      [0, 90],
      [30, -89.9],
      [0, 0],
      [-70, random.between(-90, 90)],
    ]),
    unit = random.pick([100, 3e3, 20e3, 150e3]),
    onGrid = random.next() < 0.5,
  } = choices;
  const map = mapAround(origin, space);
  const number = (low, high) => (onGrid ? random.integer(low, high) : random.between(low, high));
  const spot = () => [unit * number(-2, 2), unit * number(-2, 2)];
  const place = () => map(...spot());
  const star = ([x, y], radius) => {
    const corners = random.integer(4, 12);
    return Array.from({ length: corners }, (_, k) => {
      const angle = (2 * Math.PI * k) / corners;
      const reach = radius * (onGrid ? random.pick([0.5, 1]) : random.between(0.5, 1));
      return map(x + reach * Math.cos(angle), y + reach * Math.sin(angle));
    });
  };
  const makers = {
    point: () => ({ at: place() }),
    ball: () => ({ center: place(), radius: unit * number(0, 3) }),
    sphere: () => ({ center: place(), radius: unit * number(0, 3) }),
    segment: () => ({ from: place(), to: place() }),
    polyline: () => ({ vertices: Array.from({ length: random.integer(2, 6) }, place) }),
    polygon: () => {
      const middle = spot();
      const radius = unit * number(1, 3);
      return { vertices: star(middle, radius), holes: random.next() < 0.4 ? [star(middle, radius / 4)] : [] };
    },
    sector: () => {
      const radius = unit * number(0, 3);
      const innerRadius = radius * random.pick([0, 0, 0.5, 1]);
      return { center: place(), radius, innerRadius, from: 45 * number(0, 8), to: 45 * number(0, 8) };
    },
    union: () => ({
      parts: Array.from({ length: random.integer(1, 3) }, () => region(random.pick(SHAPES.slice(0, -1)))),
    }),
  };
  const region = (type) => ({ type, ...makers[type]() });
  const regions = [];
  for (let count = random.integer(1, most); regions.length < count; ) {
    const repeat = onGrid && regions.length > 0 && random.next() < 0.15;
    regions.push(repeat ? structuredClone(random.pick(regions)) : region(random.pick(shapes)));
  }
  const ends = random.pick([
    { start: place(), end: place() },
    { start: place() },
    { end: place() },
    {},
    { closed: true },
    { start: place(), closed: true },
  ]);
  return { space, ...ends, regions };
}

/** A race in the Alps: small and large cylinders, some of them left from inside, and two about the goal. */
export function raceTask(seed, turnpoints = 10) {
  const random = new Random(seed);
  const map = mapAround([8, 46.5]);
  const place = () => map(random.between(-25e3, 25e3), random.between(-15e3, 15e3));
  const regions = Array.from({ length: turnpoints - 2 }, () =>
    circle(place(), random.pick([400, 400, 1000, 1000, 2000, 3000, 5000, 8000, 15000])),
  );
  const goal = place();
  return { space: "wgs84", start: place(), regions: [...regions, circle(goal, 2000), circle(goal, 400)] };
}

/** A drone's wandering flight, with waypoints `spacing` metres apart. */
export function mission(count, { spacing = 60, radius = 5, type = "ball", seed = 1 } = {}) {
  const random = new Random(seed);
  const start = [-122.1, 37.4];
  let center = start;
  let azimuth = 0;
  const regions = Array.from({ length: count }, () => {
    azimuth += random.pick([0, 0, random.between(-20, 20), random.between(-150, 150)]);
    center = travel(center, azimuth, spacing * random.between(0.5, 1.5));
    return { type, center, radius };
  });
  return { space: "wgs84", start, regions };
}

/** The problems that a pilot meets, one for every `stride` metres, weaving towards each aim point in turn. */
export function flight(task, aimOf, fixes, stride) {
  const problems = [];
  let { start, regions } = task;
  while (problems.length < fixes && regions.length > 0) {
    const problem = { ...task, start, regions };
    problems.push(problem);
    const { azi1, s12 } = course(start, aimOf(problem));
    if (s12 < stride) regions = regions.slice(1);
    start = travel(start, azi1 + 40 * Math.sin(problems.length / 15), stride);
  }
  return problems;
}

/** A town of districts about 1 km wide, whose ragged borders are shared vertex for vertex. A map lists them by name or by row. */
export function districts(count, seed = 1, { shuffled = true } = {}) {
  const random = new Random(seed);
  const map = mapAround([random.between(-180, 180), random.between(-60, 60)]);
  const side = Math.ceil(Math.sqrt(count));
  const grid = (make) =>
    Array.from({ length: side + 1 }, (_, i) => Array.from({ length: side + 1 }, (_, j) => make(i, j)));
  const corners = grid((i, j) => [i, j].map((k) => 1000 * (k + random.between(-0.2, 0.2))));
  // A border is the graph of a function over its chord, and leaves each corner within 17°, so none cross.
  const ragged = ([s, g], [t, h], depth) => {
    if (depth === 0) return [];
    const at = s + (t - s) * random.between(0.4, 0.6);
    const most = 0.3 * Math.min(at, 1 - at);
    const middle = [at, Math.max(-most, Math.min(most, (g + h) / 2 + (t - s) * random.between(-0.2, 0.2)))];
    return [...ragged([s, g], middle, depth - 1), middle, ...ragged(middle, [t, h], depth - 1)];
  };
  const border = (p, q) => {
    if (!q) return [];
    const [dx, dy] = [q[0] - p[0], q[1] - p[1]];
    const inner = ragged([0, 0], [1, 0], random.integer(2, 6));
    const path = [p, ...inner.map(([t, h]) => [p[0] + t * dx - h * dy, p[1] + t * dy + h * dx]), q];
    return path.map(([x, y]) => map(x, y));
  };
  const east = grid((i, j) => border(corners[i][j], corners[i + 1]?.[j]));
  const north = grid((i, j) => border(corners[i][j], corners[i][j + 1]));
  const placed = Array.from({ length: count }, (_, k) => {
    const [i, j] = [k % side, Math.floor(k / side)];
    const sides = [east[i][j], north[i + 1][j], east[i][j + 1].toReversed(), north[i][j].toReversed()];
    return { rank: shuffled ? random.next() : k, vertices: sides.flatMap((line) => line.slice(1)) };
  });
  const regions = placed
    .sort((a, b) => a.rank - b.rank)
    .map(({ vertices }) => ({ type: "polygon", vertices }));
  return { space: "wgs84", regions };
}
