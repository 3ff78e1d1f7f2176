/** The table of readers, and how each format is told from its content. */
import { errorAt, type TouringError } from "../../error.ts";
import { describe } from "../../input.ts";
import { isObject } from "../../schema/untrusted.ts";
import {
  isPlan,
  isWpml,
  LITCHI_HEADER,
  readLitchi,
  readPlan,
  readWpl,
  readWpml,
  WPL_HEADER,
} from "../missions/index.ts";
import type { ReadLimits } from "../types.ts";
import type { InputFormat } from "../vocabulary.ts";
import { findHeader, WKT_START } from "./columns.ts";
import type { Context, Task } from "./context.ts";
import { missingHeader, readCsv } from "./csv.ts";
import { CUP_POSITION, readCup, TASKS_MARKER } from "./cup.ts";
import { readGeoJson } from "./geojson.ts";
import { readGpx } from "./gpx.ts";
import { IGC_HEADER, readIgc } from "./igc.ts";
import { isCetsp, readCetsp, readTsplib, TSPLIB_HEADER } from "./instances.ts";
import { parseJson } from "./json.ts";
import { readKml, withKmlRoot } from "./kml.ts";
import { readNative } from "./native.ts";
import { readTsk } from "./tsk.ts";
import { refuseUnread, unread } from "./unread.ts";
import { QR_PREFIX, readQrText, readXctsk } from "./xctrack.ts";
import { tagOf, Xml } from "./xml.ts";

/** A file's text, parsed at most once. */
export class Source {
  readonly text: string;
  readonly #limits: ReadLimits;
  #json: unknown;
  #xml: Xml | undefined;

  constructor(text: string, limits: ReadLimits) {
    this.text = text;
    this.#limits = limits;
  }

  get json(): unknown {
    this.#json ??= parseJson(this.text, this.#limits);
    return this.#json;
  }

  get xml(): Xml {
    this.#xml ??= new Xml(withKmlRoot(this.text), this.#limits);
    return this.#xml;
  }
}

export const READERS: Readonly<Record<InputFormat, (source: Source, context: Context) => Task>> = {
  json: (source, context) => readNative(source.json, context),
  xctsk: (source, context) => readXctsk(source.json, context),
  "xctsk-qr": (source, context) => readQrText(source.text, context),
  cup: (source, context) => readCup(source.text, context),
  tsk: (source, context) => readTsk(source.xml, context),
  igc: (source, context) => readIgc(source.text, context),
  plan: (source, context) => readPlan(source.json, context),
  wpl: (source, context) => readWpl(source.text, context),
  wpml: (source, context) => readWpml(source.xml, context),
  litchi: (source, context) => readLitchi(source.text, context),
  geojson: (source, context) => readGeoJson(source.json, context),
  gpx: (source, context) => readGpx(source.xml, context),
  kml: (source, context) => readKml(source.xml, context),
  csv: (source, context) => readCsv(source.text, context),
  cetsp: (source, context) => readCetsp(source.text, context),
  tsplib: (source, context) => readTsplib(source.text, context),
};

/** What marks a format must be this near the start. */
const HEAD_LENGTH = 10_000;

function unknown(found: string): TouringError {
  const message = `${found}; give a problem in JSON, an XCTrack, SeeYou or XCSoar task, an IGC log, a drone mission, GeoJSON, GPX, KML, TSPLIB, or a table with x and y, lat and lon, or wkt columns`;
  return errorAt("unknown_format", "", message);
}

function detectJson(json: unknown): InputFormat {
  const fields = Array.isArray(json) ? json[0] : json;
  if (isObject(fields)) {
    const has = (...names: string[]): boolean => names.some((name) => name in fields);
    if (fields.type === "Topology") throw unread("TopoJSON; convert it to GeoJSON");
    if (has("geometryType", "spatialReference")) throw unread("Esri JSON; export the layer as GeoJSON");
    if (has("features", "geometry", "geometries", "coordinates")) return "geojson";
    if (fields === json) {
      if (has("regions", "problem")) return "json";
      if (has("turnpoints", "t") || (has("points") && has("taskType"))) return "xctsk";
      if (isPlan(fields)) return "plan";
      // Then "regions" is misspelt, which the reader will say.
      if (has("start", "end", "closed", "space", "region")) return "json";
    }
  }
  throw unknown("the JSON is of no known kind");
}

function detectXml({ xml, text }: Source): InputFormat {
  if (isWpml(xml) && text.includes("<wpml:")) return "wpml";
  const { root } = xml;
  const tag = tagOf(root);
  if (tag === "gpx" || tag === "kml") return tag;
  if (tag === "task") return "tsk";
  refuseUnread("root", tag);
  throw unknown(`the XML's root ${describe(root.name)} is of no known kind`);
}

export function detectFormat(source: Source): InputFormat {
  const { text } = source;
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  if (/^(\{|\[\s*[[{\]"\d-]|(\/\/.*\n|\/\*[^*]*\*\/)\s*\{)/.test(head)) return detectJson(source.json);
  if (/^<([?!]|[\w:]+[\s>/])/.test(head)) return detectXml(source);
  if (QR_PREFIX.test(head)) return "xctsk-qr";
  if (WPL_HEADER.test(head)) return "wpl";
  if (LITCHI_HEADER.test(head)) return "litchi";
  if (TASKS_MARKER.test(text)) return "cup";
  if (IGC_HEADER.test(head)) return "igc";
  if (TSPLIB_HEADER.test(head)) return "tsplib";
  if (isCetsp(text, head)) return "cetsp";
  refuseUnread("text", head);
  const header = findHeader(text);
  const isSeeYou = !header || header.columns.some(({ heading }) => /^(country|rwdir)$/i.test(heading));
  if (isSeeYou && CUP_POSITION.test(head)) return "cup";
  if (header) return "csv";
  if (WKT_START.test(head) || /^.{0,80}\d"? ?[,;\t] ?"?-?\d/m.test(head)) throw missingHeader(text);
  throw unknown("the format of the file is not known");
}
