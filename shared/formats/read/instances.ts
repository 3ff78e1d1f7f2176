/** The benchmark instances of the travelling salesman, plain (TSPLIB) and close-enough (.cetsp). Each is a loop in any order. */
import { errorAt } from "../../error.ts";
import { describe, readRadius } from "../../input.ts";
import type { JsonProblem, JsonRegion, Point } from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";
import { type Context, invalid, listed, type Task } from "./context.ts";
import { pastLimit } from "./settings.ts";
import { misread, nameOf, numberAt, positionAt } from "./values.ts";

export const TSPLIB_HEADER = /^[ \t]*(NODE_COORD_SECTION|TOUR_SECTION|EDGE_WEIGHT_TYPE[ \t]*:)/m;

const DEPOT = /^[ \t]*\/\/[ \t]*Depot\b(?: is)?:?(.*)/im;

/** With no depot to tell it by, every row must have a z of 0 and a radius. */
const FLAT_DISKS = /^((-?[\d.]+[ \t]+){2}0(\.0*)?[ \t]+[\d.]+([ \t]+[\d.]+)?[ \t]*\n+){2,}[^\n]*$/;

export function isCetsp(text: string, head: string): boolean {
  return (DEPOT.test(text) && /^[ \t]*(-?[\d.]+[ \t]+){3}[\d.]/m.test(head)) || FLAT_DISKS.test(`${head}\n`);
}

/** The lines that are not blank, with their paths. */
function* linesOf(text: string, context: Context): Iterable<[line: string, path: string]> {
  const { limits } = context.settings;
  let [number, filled] = [0, 0];
  for (const [line] of text.matchAll(/.*\n?/g)) {
    charge(10);
    number++;
    if (line.trim() === "") continue;
    charge(200);
    if (++filled > limits.values) throw pastLimit("values", limits);
    yield [line.trim(), `line ${number}`];
  }
}

function numbersOf(line: string, path: string): number[] {
  return line
    .split(/[\s,;]+/, 8)
    .filter(Boolean)
    .map((word) => numberAt(word, path));
}

/** Mennell's format: x, y, z, the radius and perhaps a demand, with the depot in a comment. */
export function readCetsp(text: string, context: Context): Task {
  const { limits } = context.settings;
  const rows: number[][] = [];
  let depot: Point | undefined;
  for (const [line, path] of linesOf(text, context)) {
    const place = DEPOT.exec(line)?.[1];
    if (place !== undefined) {
      depot = numbersOf(place, path);
      if (depot.length < 2) throw misread(path, "the depot's x, y and z", place);
    } else if (!line.startsWith("//")) {
      const row = numbersOf(line, path);
      if (row.length < 4 || row.length > 5) throw misread(path, "x, y, z and a radius", line);
      readRadius(row[3], path);
      if (rows.push(row) > limits.regions) throw pastLimit("regions", limits);
    }
  }
  const isFlat = rows.every((row) => row[2] === 0) && !depot?.[2];
  if (!isFlat) context.warn("Some z is not 0, so the instance is read in three dimensions.");
  if (!depot)
    context.warn(
      "The rows are read as x, y, z and a radius. No depot is given, so the loop may start anywhere.",
    );
  if (rows.some((row) => row[4])) context.warn("The demands in the fifth column are not used.");
  const place = ([x, y, z = 0]: number[]): Point => (isFlat ? [x, y] : [x, y, z]);
  const regions = rows.map((row) => context.spot(place(row), row[3] || undefined));
  const problem: JsonProblem = {
    ...(depot && { start: place(depot) }),
    closed: true,
    order: "free",
    regions,
  };
  return { problem, startName: depot && "Depot" };
}

/** GEO writes degrees and minutes as DDD.MM. */
function fromDegreesAndMinutes(value: number): number {
  return Math.trunc(value) + ((value - Math.trunc(value)) * 100) / 60;
}

const UNROUNDED = "TSPLIB rounds each distance to a whole number, and lengths here are not rounded.";
const ON_EARTH = "TSPLIB measures whole units on a sphere of its own, and lengths here are metres on WGS84.";

/** For each kind of distance: the coordinates of a node, and how our lengths differ from the published ones. */
const WEIGHTS: Readonly<Record<string, readonly [size: number, caveat: string]>> = {
  EUC_2D: [2, UNROUNDED],
  CEIL_2D: [2, UNROUNDED],
  EUC_3D: [3, UNROUNDED],
  ATT: [2, "TSPLIB divides ATT distances by √10 and rounds them up, and lengths here are plain ones."],
  GEO: [2, ON_EARTH],
  GEOM: [2, ON_EARTH],
};

export function readTsplib(text: string, context: Context): Task {
  const { limits } = context.settings;
  const fields = new Map<string, string>();
  const nodes: { numbers: number[]; path: string }[] = [];
  const unused = new Set<string>();
  let section = "";
  for (const [line, path] of linesOf(text, context)) {
    const [, keyword, value] = /^([A-Z][A-Z_]*)\s*:?(.*)/.exec(line) ?? [];
    if (keyword === "EOF") break;
    if (keyword) {
      section = keyword;
      fields.set(keyword, value.trim());
    } else if (section === "NODE_COORD_SECTION") {
      if (nodes.push({ numbers: numbersOf(line, path), path }) > limits.regions)
        throw pastLimit("regions", limits);
    } else if (section.endsWith("_SECTION")) unused.add(section.slice(0, 40));
  }
  const weight = fields.get("EDGE_WEIGHT_TYPE") ?? "EUC_2D";
  if (!Object.hasOwn(WEIGHTS, weight) || nodes.length === 0) {
    const found = nodes.length > 0 ? `distances of type ${describe(weight)}` : "no NODE_COORD_SECTION";
    throw errorAt(
      "not_supported",
      "",
      `this TSPLIB file has ${found}; give one with coordinates, of type ${Object.keys(WEIGHTS).join(", ")}`,
    );
  }
  const dimension = Number(fields.get("DIMENSION") ?? nodes.length);
  if (dimension !== nodes.length) {
    throw invalid(
      nodes[nodes.length - 1].path,
      `DIMENSION is ${dimension} and the file lists ${nodes.length} nodes; is it cut short?`,
    );
  }
  const [size, caveat] = WEIGHTS[weight];
  context.warn(caveat);
  if (unused.size > 0)
    context.warn(`Left out ${listed([...unused])}: the tour is one loop through every node.`);
  const regions = nodes.map(({ numbers: [id, ...at], path }): JsonRegion => {
    if (at.length !== size)
      throw invalid(path, `expected a node's number and ${size} coordinates; found ${at.length}`);
    const [lat, lon] = weight === "GEO" ? at.map(fromDegreesAndMinutes) : at;
    return { ...context.spot(caveat === ON_EARTH ? positionAt(lon, lat, path) : at), id };
  });
  const problem: JsonProblem = {
    ...(caveat === ON_EARTH && { space: "wgs84" }),
    closed: true,
    order: "free",
    regions,
  };
  return { problem, title: nameOf(fields.get("NAME")) };
}
