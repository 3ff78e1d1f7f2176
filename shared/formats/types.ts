import type { Feature, FeatureCollection, Geometry } from "geojson";
import type { JsonProblem, Method, Order, Problem, Space, Tour } from "../schema/types.ts";
import type { Altitude, Mission } from "./missions/types.ts";
import type { DecimalMark, EssRule, InputFormat } from "./vocabulary.ts";

export interface ReadLimits {
  /** The size of the file; for text, its length. */
  bytes: number;
  /** The size of compressed content once it is unpacked. */
  inflatedBytes: number;
  /** How deeply JSON or XML may nest. */
  depth: number;
  /** JSON values, XML elements and attributes, or table cells. This is what bounds memory. */
  values: number;
  regions: number;
  /** The work of reading, in the solver's units. */
  work: number;
}

export interface ReadOptions {
  /** Read the file as this format, instead of telling it from the content. */
  format?: InputFormat;
  /** The radius of points that have none: a number, or text with a unit such as "400m" or "2.5km". */
  radius?: number | string;
  /** Which of several tasks or routes: its number, counted from 1, or its name. */
  task?: number | string;
  /** `pinned` fixes the point on the end of the speed section as the 2024 rule does. */
  ess?: EssRule;
  /** The text's encoding, such as "windows-1250", for a file that does not mark its own. */
  encoding?: string;
  /** The decimal mark of a table whose numbers could be read both ways. */
  decimal?: DecimalMark;
  /** Turn a mission's geofence into the fence and the obstacles. */
  avoidFences?: boolean;
  /** The height above home at which a mission is written, for places that have none. Given like `radius`. */
  altitude?: number | string;
  /** This and the fields below, but for `limits`, replace the problem's of the same name. Given like `radius`. */
  clearance?: number | string;
  order?: Order;
  seed?: number;
  space?: Space;
  closed?: boolean;
  epsilon?: number;
  method?: Method;
  certificate?: boolean;
  /** It also bounds the solving that reading a race takes. */
  maxWork?: number;
  limits?: Partial<ReadLimits>;
}

/** A race's speed section and times. Turnpoint 0 is the launch and turnpoint k is `regions[k - 1]`. Times are UTC, as "12:30:00Z". */
export interface RaceDetails {
  /** The turnpoint that starts the speed section. */
  sss?: number;
  /** The turnpoint that ends it. */
  ess?: number;
  /** `race`: a pilot's time runs from a gate. `elapsed-time`: from their own crossing. */
  timing?: "race" | "elapsed-time";
  /** When the start opens. */
  gates?: string[];
  launchOpens?: string;
  launchCloses?: string;
  /** When the goal closes. */
  deadline?: string;
}

/** What a file says that a problem has no field for. */
export interface TaskDetails {
  /** The name of the task, route or document. */
  title?: string;
  startName?: string;
  endName?: string;
  /** The speed-section distance of a race, in metres. */
  speedSection?: number;
  race?: RaceDetails;
  /** The length of a mission as its file had it, in metres. */
  originalLength?: number;
}

type Properties = Record<string, unknown> | null;

/** The properties of a GeoJSON file's features, by the part of the problem that each became. */
export interface FeatureProperties {
  regions: Properties[];
  obstacles: Properties[];
  fence?: Properties;
  start?: Properties;
  end?: Properties;
  /** An end is a bare point, with no place for its feature's `id`. */
  startId?: string | number;
  endId?: string | number;
}

/** What a reading keeps only so that the writers can give it back. */
export interface SourceDetails {
  mission?: Mission;
  /** For each region. Absent if none has one. */
  altitudes?: (Altitude | null)[];
  /** The `altitude` option, in metres. */
  altitude?: number;
  properties?: FeatureProperties;
}

export interface ReadResult extends TaskDetails, SourceDetails {
  problem: JsonProblem;
  format: InputFormat;
  /** A sentence for each thing that was left out or assumed. */
  warnings: string[];
  /** The work that reading took, in the solver's units. */
  work: number;
}

/** What the writers take. `{ ...(await readProblem(file)), tour }` is one. */
export interface SolvedProblem extends TaskDetails, SourceDetails {
  problem: Problem;
  tour: Tour;
}

/** What `toGeoJSON` says of a feature. One that was read keeps its own properties too. */
export interface TourProperties {
  role: "region" | "obstacle" | "fence" | "path" | "stop" | "start" | "end" | (string & {});
  name?: string;
  /** Of a region and of its stop: its place in the order of travel, counted from 1. */
  order?: number;
  /** Of a stop or an end: the length from the stop before, and from the start. */
  leg?: number;
  total?: number;
  /** Of the path. */
  length?: number;
  lowerBound?: number;
  [property: string]: unknown;
}

export type TourFeature = Feature<Geometry, TourProperties>;

export interface TourCollection extends FeatureCollection<Geometry, TourProperties> {
  name?: string;
  space: Space;
}

/** The options of `readProblem` that mean something for an object. */
export type GeoJsonOptions = Omit<
  ReadOptions,
  "format" | "task" | "ess" | "encoding" | "decimal" | "avoidFences"
>;
