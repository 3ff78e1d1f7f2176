/** What `GET /v1/methods` says of each method. */
import type { MethodInfo } from "../shared/schema/service-types.ts";
import type { Method } from "../shared/schema/types.ts";
import { defaultEpsilon, METHOD_NAMES } from "../shared/schema/vocabulary.ts";

const FLAT = "Euclidean space";
const PLANE = "2 dimensions";
const FIXED_ENDS = "A start, and an end or closed";
const CONVEX = "Convex regions";
const DISJOINT = "No two regions meet, though balls may touch";
const FAT = "Each region is at most 100 times as long as it is wide";

const DESCRIPTIONS: Record<Method, Omit<MethodInfo, "name" | "defaultEpsilon">> = {
  auto: {
    description: "Picks the fastest method that fits. On the earth its default epsilon is 1e-5.",
    conditions: [],
    limits: "Those of the method that it picks.",
  },
  conic: {
    description: "Solves the cone program of convex regions, and proves its bound by duality.",
    conditions: [FLAT, CONVEX],
    limits: "Time and memory are linear in the number of regions.",
  },
  cells: {
    description: "Finds the global optimum among regions of any shape, by refining cells that carry bounds.",
    conditions: ["On the earth, no box, hull, ellipsoid or intersection"],
    limits: "Many near ties or a high dimension can use up the budget; the tour is then stopped.",
  },
  unions: {
    description: "Spaces points evenly on unions of convex bodies, and joins them by dynamic programming.",
    conditions: [FLAT, FIXED_ENDS, "Convex regions, polygons, polylines, or unions of them"],
    limits: "Points per region grow as (n/epsilon)^(d−1): a few regions at a coarse epsilon.",
  },
  "polygon-unions": {
    description: "Spaces points along the edges of polygons, and joins them by dynamic programming.",
    conditions: [FLAT, FIXED_ENDS, PLANE, "Polygons, boxes, polylines, or unions of them"],
    limits: "Points per edge grow as n/epsilon.",
  },
  "exact-polygons": {
    description: "Finds the exact tour from last-step shortest-path maps.",
    conditions: [FLAT, FIXED_ENDS, PLANE, "Convex polygons, boxes or segments", DISJOINT],
    limits: "Time grows at most as regions times vertices, up to a logarithm.",
  },
  polygonal: {
    description: "Replaces each convex body by a polygon, and tours those exactly.",
    conditions: [FLAT, FIXED_ENDS, PLANE, CONVEX],
    limits: "Vertices per region grow as epsilon^(−1/2).",
  },
  fat: {
    description: "Cuts the chain into small groups, which the packing of fat bodies allows.",
    conditions: [FLAT, FIXED_ENDS, CONVEX, DISJOINT, FAT],
    limits: "Linear in the regions; points per region grow as epsilon^(1−d).",
  },
  "fat-polygonal": {
    description: "Replaces each fat body by a polygon whose accuracy the packing sets.",
    conditions: [FLAT, FIXED_ENDS, PLANE, CONVEX, DISJOINT, FAT],
    limits: "Time grows at most as n²·epsilon^(−1/2).",
  },
  grouped: {
    description: "Cuts the chain into independent pieces of about 1/epsilon regions, and solves each.",
    conditions: [FLAT, FIXED_ENDS, CONVEX, DISJOINT, FAT],
    limits: "Linear in the regions, times the cost of one piece.",
  },
  disks: {
    description: "Spaces points unevenly on each circle, and joins them by Monge row minima.",
    conditions: [FLAT, FIXED_ENDS, PLANE, "Disks", DISJOINT],
    limits: "Linear in the regions, and about epsilon^(−1/2).",
  },
  balls: {
    description: "Spaces points unevenly on each sphere, and joins them by dynamic programming.",
    conditions: [FLAT, FIXED_ENDS, "Balls", DISJOINT],
    limits: "Linear in the regions; time grows as about epsilon^(1−d).",
  },
};

export const METHODS: MethodInfo[] = METHOD_NAMES.map((name) => ({
  name,
  ...DESCRIPTIONS[name],
  defaultEpsilon: defaultEpsilon("euclidean", name),
}));
