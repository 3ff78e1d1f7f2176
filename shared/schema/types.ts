/** The contract as plain types, so that the solver and its users need no zod. */

/** Coordinates: 1 to 16 numbers, or `[longitude, latitude]` on the earth. */
export type Point = number[];

interface Named {
  name?: string;
  /** The caller's own key. It is carried to every output that has a place for it. */
  id?: string | number;
}

export interface PointRegion extends Named {
  type: "point";
  at: Point;
}

/** A solid ball; a disk in the plane. */
export interface BallRegion extends Named {
  type: "ball";
  center: Point;
  radius: number;
}

export interface SegmentRegion extends Named {
  type: "segment";
  from: Point;
  to: Point;
}

/** An axis-aligned box. */
export interface BoxRegion extends Named {
  type: "box";
  min: Point;
  max: Point;
}

/** A solid polygon in the plane or on the earth, in either winding, convex or not. */
export interface PolygonRegion extends Named {
  type: "polygon";
  vertices: Point[];
  holes?: Point[][];
}

/** The convex hull of its points. */
export interface HullRegion extends Named {
  type: "hull";
  points: Point[];
}

/** The points `center + Σ uₖ·axes[k]` with ‖u‖ ≤ 1. */
export interface EllipsoidRegion extends Named {
  type: "ellipsoid";
  center: Point;
  axes: Point[];
}

/** The points in every ball and with every `normal·x ≤ offset`. Bounded and not empty. */
export interface IntersectionRegion extends Named {
  type: "intersection";
  balls?: { center: Point; radius: number }[];
  halfspaces?: { normal: Point; offset: number }[];
}

/** The surface of a ball alone; a circle in the plane. */
export interface SphereRegion extends Named {
  type: "sphere";
  center: Point;
  radius: number;
}

export interface PolylineRegion extends Named {
  type: "polyline";
  vertices: Point[];
}

/** A solid sector, swept clockwise from bearing `from` to bearing `to`, in degrees from north (+y). */
export interface SectorRegion extends Named {
  type: "sector";
  center: Point;
  radius: number;
  innerRadius?: number;
  from: number;
  to: number;
}

/** Any one of its parts. */
export interface UnionRegion<Part = PartRegion | OracleRegion> extends Named {
  type: "union";
  parts: Part[];
}

/** A bounded convex body known by its closest-point function. It cannot travel as JSON. */
export interface OracleRegion extends Named {
  type: "oracle";
  closest: (point: Point) => Point;
  /** The radius of a ball inside the body. */
  innerRadius?: number;
  /** The body fits in a ball of radius `fatness · innerRadius`. */
  fatness?: number;
}

export type PartRegion =
  | PointRegion
  | BallRegion
  | SegmentRegion
  | BoxRegion
  | PolygonRegion
  | HullRegion
  | EllipsoidRegion
  | IntersectionRegion
  | SphereRegion
  | PolylineRegion
  | SectorRegion;

/** A region that JSON can carry. */
export type JsonRegion = PartRegion | UnionRegion<PartRegion>;

export type Region = PartRegion | OracleRegion | UnionRegion;

/** A region with an inside that the path can be kept out of, or within. */
export type AreaPart = PolygonRegion | BallRegion | BoxRegion | HullRegion;

/** An obstacle or a fence. */
export type Area = AreaPart | UnionRegion<AreaPart>;

export type Order = "given" | "free";

export type Space = "euclidean" | "wgs84" | "fai-sphere";

export type PaperMethod =
  | "unions"
  | "polygon-unions"
  | "exact-polygons"
  | "polygonal"
  | "fat"
  | "fat-polygonal"
  | "grouped"
  | "disks"
  | "balls";

export type Method = "auto" | "conic" | "cells" | PaperMethod;

export interface Problem<R = Region> {
  /** Absent: the path starts anywhere in the first region. */
  start?: Point;
  /** Absent: the path ends anywhere in the last region. */
  end?: Point;
  /** Return to where the path began. Not with `end`. */
  closed?: boolean;
  /** In visit order, unless that is free. They may overlap, touch, nest or repeat. */
  regions: R[];
  /** `free`: visit the regions in whichever order is shortest. Default `given`. */
  order?: Order;
  /** A whole number, default 0. It varies the search for an order and nothing else. */
  seed?: number;
  /** The path may touch them and never enters. In the plane and on the earth. */
  obstacles?: Area[];
  /** The path never leaves it. */
  fence?: Area;
  /** The distance to keep from obstacles and from the fence. Default 0. */
  clearance?: number;
  space?: Space;
  /** 1e-9 to 1. Default 1e-6; on the earth 1e-5; for the paper's methods 1e-2. */
  epsilon?: number;
  method?: Method;
  /** A budget in counted operations. */
  maxWork?: number;
  /** Ask for what `verify` needs to recompute a convex bound. */
  certificate?: boolean;
  /** Ask for `path` and `legs`. They always come with a free order, obstacles or a fence. */
  path?: boolean;
}

/** A problem that JSON can carry. */
export type JsonProblem = Problem<JsonRegion>;

/** What a function takes that changes nothing: readonly at every depth, and `undefined` for an absent field. */
export type Input<T> = T extends (...args: never[]) => unknown
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Input<Item>[]
    : T extends object
      ? { readonly [K in keyof T]: Input<T[K]> | (undefined extends T[K] ? undefined : never) }
      : T;

export type StopReason = "budget" | "precision" | "memory" | "order";

export interface Leg {
  length: number;
  /** The leg ends at `path[pathIndex]`. */
  pathIndex: number;
}

export interface Certificate {
  /** One vector of length at most 1 for each leg, in order. */
  directions: Point[];
}

export interface Tour {
  /** `solved`: length ≤ (1 + epsilon)·lowerBound, up to rounding. */
  status: "solved" | "stopped";
  length: number;
  /** Proven: no tour is shorter. */
  lowerBound: number;
  /** (length − lowerBound) / length; 0 for a length of 0. */
  gap: number;
  /** `points[i]` lies in `regions[i]`. */
  points: Point[];
  /** Only for a free order: the indices of `regions` as they are visited. */
  order?: number[];
  /** The whole line: the start, each stop, each turn round an obstacle, the end. A closed one repeats its first point. */
  path?: Point[];
  /** From each stop to the next, in travel order. */
  legs?: Leg[];
  /** The method that ran. */
  method: string;
  work: number;
  /** Why a `stopped` tour stopped. */
  reason?: StopReason;
  /** The reason as a sentence, with what to change. */
  detail?: string;
  certificate?: Certificate;
  /** A sentence for each thing that was asked for and cannot be given. */
  warnings?: string[];
}

export interface SolvedTour extends Tour {
  status: "solved";
}

export interface StoppedTour extends Tour {
  status: "stopped";
  reason: StopReason;
  detail: string;
}

/** A tour whose `status` tells whether it has a `reason` and a `detail`. */
export type TourResult = SolvedTour | StoppedTour;

/** The best tour so far. */
export interface SolveProgress {
  work: number;
  length: number;
  lowerBound: number;
  /** The indices of `regions` as they are visited. */
  order: number[];
  /** `points[i]` lies in `regions[i]`. */
  points: Point[];
  /** Among obstacles: the whole line, with its turns. */
  path?: Point[];
}

export interface SolveOptions {
  /** Called as the search for an order goes. Returning `false` ends it with that tour. */
  onProgress?: ((progress: SolveProgress) => unknown) | undefined;
}

/** What `verify` reads of a tour. It checks every claim that is there. */
export type ClaimedTour = Pick<Tour, "points"> & Partial<Tour>;

/** A fault, and the place in the input where it is. */
export interface Issue {
  path: string;
  message: string;
}

export interface Verdict {
  valid: boolean;
  /** Recomputed from the points, or among obstacles from the path. */
  length: number;
  /** Recomputed from the certificate, if the tour has one. */
  lowerBound?: number;
  /** What became of the tour's `lowerBound`, if it claims one. `not-refuted`: a cheap search found no shorter tour. */
  bound?: "proven" | "not-refuted" | "refuted";
  violations: Issue[];
}
