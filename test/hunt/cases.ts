/** A problem for each number: every shape, space, kind of end and feature, and the awkward ones often. */
import type { Area, JsonProblem } from "../../shared/schema/types.ts";
import type { Random } from "../support/random.ts";
import { type Patch, type Style, specimen, spot, typesIn, type Workshop } from "./shapes.ts";
import { flat, type Geometry, round } from "./spaces.ts";

export const FEATURES = ["given", "earth", "order", "obstacles"] as const;
export type Feature = (typeof FEATURES)[number];

export interface Case {
  readonly feature: Feature;
  readonly style: Style;
  readonly geometry: Geometry;
  readonly problem: JsonProblem;
  /** For each region. */
  readonly patches: Patch[][];
  /** How far rounding, in a judge or in a disguise, may move the optimum. */
  readonly slack: number;
}

/** The tip of a sliver moves by far more than the rounding of its sides. */
const SLACK: Record<Style, number> = { plain: 1e-10, whole: 1e-6, huge: 1e-8, thin: 1e-4 };

function someEarth(random: Random, largestUnit: number): Geometry {
  const middle = [
    random.pick([180, random.between(-180, 180)]),
    random.pick([0, 89.99, random.between(-80, 80)]),
  ];
  const unit = 10 ** random.between(0, Math.log10(largestUnit));
  return round(random.pick(["wgs84", "wgs84", "fai-sphere"] as const), middle, unit);
}

function geometryFor(feature: Feature, random: Random): Geometry {
  if (feature === "obstacles") return random.next() < 0.15 ? someEarth(random, 300) : flat(2);
  if (feature === "earth" || (feature === "order" && random.next() < 0.1)) return someEarth(random, 9e4);
  return flat(random.pick([1, 2, 2, 2, 2, 2, 2, 3, 3, random.integer(3, 6)]));
}

function areas(shop: Workshop, count: number): Area[] {
  const types = typesIn(shop.geometry).filter((type) => ["polygon", "ball", "box"].includes(type));
  return Array.from({ length: count }, () => specimen(shop, [...types, "polygon"], 0.1).region as Area);
}

export function drawCase(random: Random, only?: Feature): Case {
  const draw = random.next();
  const feature =
    only ?? (draw < 0.84 ? "given" : draw < 0.94 ? "earth" : draw < 0.97 ? "order" : "obstacles");
  const geometry = geometryFor(feature, random);
  const styles: Style[] = feature === "obstacles" ? ["plain", "whole"] : ["plain", "whole", "huge", "thin"];
  const style = random.pick(styles);
  const isLong =
    feature !== "order" && feature !== "obstacles" && geometry.dimension <= 3 && random.next() < 0.03;
  const count = isLong ? random.integer(6, 30) : random.integer(feature === "order" ? 2 : 1, 4);
  const spread = feature === "obstacles" ? 10 : random.pick([2, 6, 6, 12]);
  const shop = { random, geometry, style, spread };

  const all = typesIn(geometry).filter((type) => geometry.dimension <= 3 || type !== "sphere" || count <= 2);
  const types = random.next() < 0.6 ? all : [random.pick(all), random.pick(all)];
  const specimens = Array.from({ length: count }, () => specimen(shop, types, 0.15));
  if (count > 2 && random.next() < 0.1) specimens[count - 1] = specimens[0];

  const problem: JsonProblem = { space: geometry.space, regions: specimens.map(({ region }) => region) };
  if (random.next() < 0.6) problem.start = geometry.place(spot(shop, spread + 2));
  if (random.next() < 0.3) problem.closed = true;
  else if (random.next() < 0.6) problem.end = geometry.place(spot(shop, spread + 2));
  if (feature === "order" || (feature === "obstacles" && random.next() < 0.2)) problem.order = "free";
  if (feature === "obstacles") {
    problem.obstacles = areas({ ...shop, spread: 7 }, random.integer(1, 4));
    if (random.next() < 0.2) problem.clearance = geometry.unit * random.pick([0.5, random.next()]);
    if (random.next() < 0.2)
      problem.fence = { type: "ball", center: geometry.place([0, 0]), radius: 13 * geometry.unit };
  }
  const slack = geometry.space === "euclidean" ? SLACK[style] * count : 1e-6 * count;
  return { feature, style, geometry, problem, patches: specimens.map(({ patches }) => patches), slack };
}
