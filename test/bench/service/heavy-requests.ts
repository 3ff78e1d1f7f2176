/** Requests built to take as much memory or time as the limits let them. Each is `[path, body]`. */
import { deflateSync } from "node:zlib";
import { problemSize } from "../../../shared/schema/problem-size.ts";
import { measureJson } from "../../../shared/schema/size.ts";
import { convexPolygonIn, disjointDisks, overlappingDisks, walk } from "../../support/families.ts";
import { Random } from "../../support/random.ts";
import { limits } from "./plan.ts";

const times = (count, make) => Array.from({ length: Math.max(1, Math.floor(count)) }, (_, i) => make(i));
const short = (_, value) =>
  typeof value === "number" && Math.abs(value) > 1e-3 ? Number(value.toFixed(5)) : value;

/** The JSON of the problem with as many of its regions, or obstacles, as the limits allow. */
function fitted(problem, list = "regions") {
  for (let count = problem[list].length; ; count = Math.floor(count * 0.98)) {
    const cut = { ...problem, [list]: problem[list].slice(0, count) };
    const { regions, vertices } = problemSize(cut);
    if (count === 0) return JSON.stringify(cut);
    if (regions > limits.regions || vertices > limits.vertices) continue;
    const json = JSON.stringify(cut, short);
    if (json.length <= limits.bodyBytes && measureJson(Buffer.from(json)).values <= limits.values)
      return json;
  }
}

function chain(dimension, count, place, settings = {}) {
  const random = new Random(1);
  const { sites } = walk(random, Math.ceil(count), dimension, false);
  const regions = sites.map((site) => place(site, random));
  return ["/v1/solve", fitted({ regions, closed: true, epsilon: 1e-9, certificate: true, ...settings })];
}

const near = ({ center, radius }, random) =>
  random.direction(center.length).map((u, k) => center[k] + radius * u);
const ball = (site) => ({ type: "ball", ...site });
const sphere = (site) => ({ type: "sphere", ...site });
const box = ({ center, radius }) => ({ type: "box", min: center, max: center.map((x) => x + radius) });
const hull = (count) => (site, random) => ({ type: "hull", points: times(count, () => near(site, random)) });
const ellipsoid = ({ center }, random) => ({
  type: "ellipsoid",
  center,
  axes: center.map(() => random.direction(center.length)),
});
const cutBall = (cuts) => (site, random) => ({
  type: "intersection",
  balls: [site],
  halfspaces: times(cuts, () => {
    const normal = random.direction(site.center.length);
    return { normal, offset: normal.reduce((sum, u, k) => sum + u * site.center[k], site.radius / 2) };
  }),
});
const star =
  (corners) =>
  ({ center: [x, y], radius }) => ({
    type: "polygon",
    vertices: times(corners, (k) => {
      const [angle, reach] = [(2 * Math.PI * k) / corners, k % 2 ? radius : radius / 3];
      return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    }),
  });
const twoSegments = (site, random) => ({
  type: "union",
  parts: times(2, () => ({ type: "segment", from: near(site, random), to: near(site, random) })),
});

const sieve = () => {
  const side = Math.floor(Math.sqrt(vertices / 3)) - 1;
  const triangle = (x, y, size) => [
    [x, y],
    [x + size, y],
    [x, y + size],
  ];
  const holes = times(side * side, (i) => triangle(i % side, Math.floor(i / side), 0.9));
  return { type: "polygon", vertices: triangle(-1, -1, 3 * side), holes };
};
/** A ball cut down to a line, by pairs of half-spaces that touch. */
const flatBall = (site, random) => ({
  type: "intersection",
  balls: [site],
  halfspaces: times(site.center.length - 1, () =>
    random.direction(site.center.length).map((u) => Math.round(9 * u)),
  )
    .flatMap((normal) => [normal, normal.map((u) => -u)])
    .map((normal) => ({ normal, offset: 0 })),
});
const zigzag = (count) => times(count, (i) => [(i % 2) * 17, (i % 7) - 3]);
const earthLine = (count) =>
  JSON.stringify({
    space: "wgs84",
    closed: true,
    regions: [
      { type: "polyline", vertices: zigzag(count) },
      { type: "point", at: [9, 9] },
    ],
  });

const onEarth = (place) => {
  const regions = overlappingDisks(limits.regions).regions.map(({ center, radius }) =>
    place({ center: center.map((x) => x / 100), radius }),
  );
  return ["/v1/solve", fitted({ regions, space: "wgs84", epsilon: 1e-9 })];
};

const paper = (method, count, epsilon) => ["/v1/solve", fitted({ ...disjointDisks(count), method, epsilon })];
const json = (item, values) => ["/v1/solve", `[${times((limits.values - 2) / values, item)}]`];

function file(head, row, tail = "", rows = Infinity, query = "") {
  const parts = [head];
  for (let size = head.length + tail.length + 200; size < limits.fileBytes && parts.length <= rows; ) {
    parts.push(row(parts.length));
    size += parts.at(-1).length;
  }
  return [`/v1/solve/file${query}`, parts.join("") + tail];
}

/** Disks whose names fill the body with text that has to be escaped, and takes two bytes a letter. */
function namedDisks(path, count, bytes) {
  const { regions, ...ends } = overlappingDisks(count);
  const name = "→".padEnd(bytes / count - 112, "&");
  const named = regions.map((disk) => ({ ...disk, name }));
  return [path, JSON.stringify({ ...ends, regions: named, epsilon: 1e-9, certificate: true })];
}

const written = (output) => namedDisks(`/v1/solve?output=${output}`, limits.outputPoints, limits.fileBytes);
const earthTable = (rows, radius, query) =>
  file("lat,lon,radius\n", (i) => `${(i % 2) * radius * 1.7e-4},${i / 1000},${radius}\n`, "", rows, query);

function verified([, problem]) {
  const points = JSON.parse(problem).regions.map((region) =>
    (region.center ?? region.balls?.[0].center ?? (region.points ?? region.vertices)[0]).map(
      (x) => Math.round(x) + 1e-3,
    ),
  );
  return [
    "/v1/verify",
    `{"problem":${problem},"tour":${JSON.stringify({ points, certificate: { directions: points } })}}`,
  ];
}

function batch([, problem]) {
  const most = Math.min(
    limits.batchSize,
    limits.bodyBytes / (problem.length + 20),
    limits.values / (measureJson(Buffer.from(problem)).values + 3),
  );
  return ["/v1/solve/batch", `{"problems":[${times(most, () => problem)}]}`];
}

/** Regions all over a square, in free order and with all the work that may be had. */
function scattered(count, place, settings = {}, dimension = 2) {
  const random = new Random(1);
  const side = 10 * count ** (1 / dimension);
  const regions = times(count, () => place({ center: random.point(dimension, 0, side), radius: 3 }, random));
  return ["/v1/solve", fitted({ regions, order: "free", closed: true, maxWork: limits.work, ...settings })];
}

const inDegrees =
  (place) =>
  ({ center, radius }) =>
    place({ center: center.map((x) => x / 1e4), radius: 11 * radius });

/** A grid of obstacles, with stops in the streets between them. */
function town(count, place, stops, settings = {}) {
  const random = new Random(1);
  const side = Math.ceil(Math.sqrt(count));
  const scale = settings.space ? inDegrees : (same) => same;
  const obstacles = times(count, (i) =>
    scale(place)({
      center: [10 * (i % side) + random.next(), 10 * Math.floor(i / side) + random.next()],
      radius: 4,
    }),
  );
  const corner = () => [0, 1].map(() => 10 * random.integer(0, side - 1) + 5.5);
  const regions = times(stops, () => scale(ball)({ center: corner(), radius: 2 }));
  return ["/v1/solve", fitted({ regions, obstacles, maxWork: limits.work, ...settings }, "obstacles")];
}

/** Long thin walls, half of which cross the other half. */
function lattice(count) {
  const wall = (i) => [
    [-1, i],
    [count, i + 0.3],
    [count, i + 0.4],
  ];
  const obstacles = times(count, (i) => ({
    type: "polygon",
    vertices: wall(i).map((point) => (i % 2 ? point : point.reverse())),
  }));
  return [
    "/v1/solve",
    fitted({ start: [-5, -5], end: [count + 5, count + 5], regions: [], obstacles }, "obstacles"),
  ];
}

/** Nearly the same ball, many times over. */
const manyBalls =
  (count) =>
  ({ center }, random) => ({
    type: "intersection",
    balls: times(count, () => ({ center: random.direction(center.length), radius: 1.001 })),
  });

/** The problem with a faulty region after its others, so that it fails only once they are read. */
const spoilt = ([path, problem]) => [path, problem.replace(/}],"closed"/, '},0],"closed"')];

const { regions, vertices, values, outputPoints } = limits;

export const HEAVY_REQUESTS = {
  "json: deep nesting": () => ["/v1/solve", "[".repeat(values / 2 - 1) + "]".repeat(values / 2 - 1)],
  "json: unclosed nesting": () => ["/v1/solve", "[".repeat(values - 1)],
  "json: empty objects": () => json(() => "{}", 2),
  "json: nothing but empty arrays": () => ["/v1/solve", `[${times(limits.bodyBytes / 3.1, () => "[]")}]`],
  "json: a new field name in each object": () => json((i) => `{"k${i}":0.5}`, 3),
  "json: one object of many fields": () => ["/v1/solve", `{${times(values / 2 - 1, (i) => `"→${i}":0.5`)}}`],
  "json: one huge string": () => ["/v1/solve", `"→${"x".repeat(limits.bodyBytes - 9)}"`],
  disks: () => ["/v1/solve", JSON.stringify(disjointDisks(regions))],
  "disks: overlapping, named, at 1e-9": () => namedDisks("/v1/solve", regions, limits.bodyBytes),
  "output: svg": () => written("svg"),
  "output: geojson": () => written("geojson"),
  "output: csv": () => written("csv"),
  "output: huge names": () => namedDisks("/v1/solve?output=svg", 3, limits.fileBytes - 200),
  "output: long legs on the earth, as geojson": () => earthTable(outputPoints, 1e5, "?output=geojson"),
  "output: long legs on the earth, as gpx": () => earthTable(outputPoints, 1e5, "?output=gpx"),
  "output: long legs on the earth, as svg": () => earthTable(outputPoints, 1e5, "?output=svg"),
  "output: long legs on the earth, as a plan": () =>
    earthTable(outputPoints, 1e5, "?output=plan&altitude=50"),
  "output: long legs on the earth, as kml": () => earthTable(outputPoints, 1e5, "?output=kml"),
  "convex: boxes": () => chain(2, regions, box),
  "convex: balls in 3-D": () => chain(3, regions, ball),
  "convex: boxes in 3-D": () => chain(3, regions, box),
  "convex: balls in 16-D": () => chain(16, regions / 10, ball),
  "convex: boxes in 16-D": () => chain(16, regions / 10, box),
  "convex: ellipsoids in 16-D": () => chain(16, regions / 10, ellipsoid),
  "convex: hulls in 16-D": () => chain(16, 1000, hull(40)),
  "convex: one huge hull in 16-D": () => chain(16, 3, hull(vertices / 32)),
  "convex: triangles": () => chain(2, regions, (site, random) => convexPolygonIn(random, site, 3)),
  "convex: intersections": () => chain(2, regions, cutBall(1)),
  "convex: intersections in 16-D": () => chain(16, 1000, cutBall(30)),
  "convex: huge intersections": () => chain(2, 2, cutBall(vertices / 9)),
  "convex: huge intersections in 16-D": () => chain(16, 2, cutBall(vertices / 65)),
  "convex: an ellipsoid of very many axes": () =>
    chain(16, 2, ({ center }, random) => ({
      type: "ellipsoid",
      center,
      axes: times(vertices / 16, () => random.direction(16)),
    })),
  "cells: a polygon of very many holes": () => [
    "/v1/solve",
    fitted({ start: [0.5, 0.2], end: [9.5, 9.2], regions: [sieve()] }),
  ],
  "cells: circles": () => chain(2, regions, sphere),
  "cells: 300 circles": () => chain(2, 300, sphere),
  "cells: spheres in 3-D": () => chain(3, 300, sphere),
  "cells: spheres in 16-D": () => chain(16, regions / 10, sphere),
  "cells: stars": () => chain(2, vertices / 20, star(20)),
  "cells: two huge stars": () => chain(2, 2, star(vertices / 2)),
  "cells: pairs of segments": () => chain(2, regions / 2, twoSegments),
  "earth: circles": () => onEarth(({ center, radius }) => sphere({ center, radius: 1000 * radius })),
  "earth: disks": () => onEarth(({ center, radius }) => ball({ center, radius: 1000 * radius })),
  "earth: sectors": () =>
    onEarth(({ center, radius }) => ({
      type: "sector",
      center,
      radius: 1000 * radius,
      innerRadius: 200,
      from: 0,
      to: 270,
    })),
  "earth: stars": () => onEarth(({ center, radius }) => star(20)({ center, radius: radius / 100 })),
  "earth: one huge polyline": () => ["/v1/solve", earthLine(vertices / 5)],
  "output: long edges on the earth, as geojson": () => [
    "/v1/solve?output=geojson",
    earthLine(outputPoints - 2),
  ],
  "output: long edges on the earth, as svg": () => ["/v1/solve?output=svg", earthLine(outputPoints - 2)],
  "paper: disks": () => paper("disks", regions, 1e-2),
  "paper: two disks at 1e-9": () => paper("disks", 2, 1e-9),
  "paper: unions": () => paper("unions", 8, 1e-3),
  "paper: fat": () => paper("fat", 2000, 1e-2),
  "paper: polygonal": () => paper("polygonal", 2000, 1e-4),
  "order: 60 disks": () => scattered(60, ball),
  "order: 1,000 disks": () => scattered(1000, ball),
  "order: disks": () => scattered(regions, ball),
  "order: stars": () => scattered(vertices / 20, star(20)),
  "order: intersections in 16-D": () => scattered(20, cutBall(5), {}, 16),
  "order: disks on the earth": () => scattered(regions / 5, inDegrees(ball), { space: "wgs84" }),
  "obstacles: stars": () => town(vertices / 10, star(10), 30),
  "obstacles: disks": () => town(regions, ball, 30),
  "obstacles: stars with clearance": () => town(vertices / 10, star(10), 30, { clearance: 0.3 }),
  "obstacles: disks on the earth": () => town(regions / 5, ball, 30, { space: "wgs84" }),
  "obstacles: many stops in free order": () =>
    town(regions / 50, star(10), regions / 5 - regions / 50, { order: "free" }),
  "obstacles: walls that cross": () => lattice(vertices / 3),
  "verify: intersections in 16-D": () => verified(chain(16, 1000, cutBall(30))),
  "verify: huge hulls in 16-D": () => verified(chain(16, 3, hull(vertices / 32))),
  "batch: points in 16-D": () =>
    batch(chain(16, 50, ({ center }) => ({ type: "point", at: center.map(Math.round) }))),
  "batch: circles": () => batch(chain(2, 50, sphere)),
  "batch: intersections in 16-D": () => batch(chain(16, 10, cutBall(30))),
  "batch: flat intersections in 16-D": () =>
    batch(chain(16, 10, (_, random) => flatBall({ center: Array(16).fill(0), radius: 1 }, random))),
  "batch: intersections of many balls in 16-D": () => batch(chain(16, 1, manyBalls(vertices / 34))),
  "batch: faults after such intersections": () => batch(spoilt(chain(16, 1, manyBalls(vertices / 340)))),
  "batch: free orders": () => batch(scattered(50, ball)),
  "batch: among obstacles": () => batch(town(9, star(10), 5, { clearance: 0.3, epsilon: 1e-9 })),
  "batch: polylines on the earth": () => batch(["", earthLine(240)]),
  "batch: refused by the paper's method": () => batch(paper("unions", 8, 1e-6)),
  "batch: 20 faults each": () => batch(["", JSON.stringify({ regions: times(20, () => ({ type: 0 })) })]),
  "file: table": () => file("x,y,radius\n", (i) => `${i},${i % 7},1\n`, "", regions),
  "file: table on the earth": () => earthTable(regions / 5, 400),
  "file: empty cells": () => file("x,y\n", () => ",,,,,,,\n"),
  "file: XML elements": () => file("<gpx>", () => "<a/>", "</gpx>", values / 4 - 9),
  "file: XML entities": () => file("<gpx>", () => "&lt;", "</gpx>"),
  "file: KML coordinates": () =>
    file(
      "<kml><Placemark><LineString><coordinates>",
      (i) => `${i % 2},0 `,
      "</coordinates></LineString></Placemark></kml>",
    ),
  "file: unpacks to 1 GB": () => [
    "/v1/solve/file",
    `XCTSKZ:${deflateSync(Buffer.alloc(1e9)).toString("base64")}`,
  ],
};
