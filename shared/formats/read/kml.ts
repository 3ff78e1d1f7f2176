/** KML: a region for each placemark, in the order of the document, or else a point for each fix of one track. */
import type { XmlElement } from "@rgrove/parse-xml";
import type { Point } from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";
import type { Altitude } from "../missions/types.ts";
import type { Context, Task } from "./context.ts";
import { type Feature, featureTask, roleNamed } from "./features.ts";
import type { Geometry } from "./geometry.ts";
import { readProperties } from "./properties.ts";
import { pastLimit } from "./settings.ts";
import { misread, nameOf, positionAt } from "./values.ts";
import { childrenOf, descendantsOf, tagOf, textOf, type Xml } from "./xml.ts";

/** How a fragment of KML begins, which may go on to several such elements. */
const FRAGMENT = /^(\s*(?:<\?[^>]*>\s*)?(?:<!--[^>]*>\s*){0,9})<(?:kml:)?(?:Document|Folder|Placemark)[\s>]/;

/** Gives a fragment of KML the root that it lacks. Other XML is returned as it is. */
export function withKmlRoot(text: string): string {
  const prolog = FRAGMENT.exec(text)?.[1];
  return prolog === undefined ? text : `${prolog}<kml>${text.slice(prolog.length)}</kml>`;
}

const SHAPES = ["point", "linestring", "linearring", "polygon"];
const UNUSED = ["groundoverlay", "photooverlay", "networklink", "model"];

/** With no mode, or one that clamps, KML ignores the third coordinate. */
function datumOf(shape: XmlElement): Altitude["above"] | undefined {
  const mode = textOf(shape, "altitudemode")?.toLowerCase();
  return mode === "absolute" ? "sea" : mode === "relativetoground" ? "ground" : undefined;
}

function altitudeOf(above: Altitude["above"] | undefined, text: string | undefined): Altitude | undefined {
  return above && text && Number.isFinite(Number(text)) ? { metres: Number(text), above } : undefined;
}

class PlacemarkReader {
  readonly #xml: Xml;
  readonly #context: Context;
  /** The fixes of each placemark that has a track. */
  readonly tracks: { title: string | undefined; features: Feature[] }[] = [];
  #values = 0;
  /** Of the point that was read last. */
  #altitude: Altitude | undefined;

  constructor(xml: Xml, context: Context) {
    this.#xml = xml;
    this.#context = context;
  }

  read(placemark: XmlElement): Feature[] {
    const path = this.#xml.pathOf(placemark);
    const data = descendantsOf(placemark, "data", "simpledata").map((datum): [string, unknown] => [
      datum.attributes.name ?? "",
      tagOf(datum) === "data" ? textOf(datum, "value") : datum.text,
    ]);
    const said = readProperties([["name", textOf(placemark, "name")], ...data], path, this.#context);
    if (said.role === "path") {
      this.#context.warn("Left out the path of the tour that the file holds.");
      return [];
    }
    this.#altitude = undefined;
    const geometries = descendantsOf(placemark, ...SHAPES).map((shape) => this.#geometry(shape));
    const altitude = said.altitude ?? this.#altitude;
    const id = nameOf(placemark.attributes.id);
    const own = { ...said, path, label: `the placemark on ${path}`, id, geometries, altitude };
    const fixes = descendantsOf(placemark, "track").flatMap((track) => this.#fixes(track, said.radius));
    if (fixes.length > 0) this.tracks.push({ title: said.name, features: fixes });
    return geometries.length > 0 || fixes.length === 0 ? [own] : [];
  }

  #geometry(shape: XmlElement): Geometry {
    if (tagOf(shape) === "polygon") {
      const ringsOf = (tag: string): Point[][] =>
        childrenOf(shape, tag)
          .flatMap((boundary) => childrenOf(boundary, "linearring"))
          .map((ring) => this.#positions(ring));
      const outlines = ringsOf("outerboundaryis");
      return {
        kind: "polygon",
        lines: outlines.length > 0 ? [...outlines, ...ringsOf("innerboundaryis")] : [],
      };
    }
    const positions = this.#positions(shape);
    if (tagOf(shape) !== "point") return { kind: "line", lines: [positions] };
    if (positions.length > 1) {
      throw misread(this.#xml.pathOf(shape), "one position in a Point", textOf(shape, "coordinates"));
    }
    return { kind: "point", lines: [positions] };
  }

  /** A blank fix only holds the place of a time. */
  #fixes(track: XmlElement, radius: number | undefined): Feature[] {
    const above = datumOf(track);
    return childrenOf(track, "coord").flatMap((fix) => {
      const path = this.#xml.pathOf(fix);
      const [longitude, latitude, height, extra] = fix.text.trim().split(/[\s,]+/, 4);
      if (!longitude) return [];
      if (extra) throw misread(path, "longitude latitude altitude with decimal points", fix.text);
      this.#context.noteAltitude(Number(height));
      const lines = [[positionAt(longitude, latitude, path)]];
      return { path, radius, geometries: [{ kind: "point", lines }], altitude: altitudeOf(above, height) };
    });
  }

  /** White space parts the positions, but people also put it beside the commas within one. */
  #positions(shape: XmlElement): Point[] {
    const path = this.#xml.pathOf(shape);
    const { limits } = this.#context.settings;
    const text = (childrenOf(shape, "coordinates")[0]?.text ?? "")
      .replace(/\s+/g, " ")
      .replace(/ ?, ?/g, ",");
    if (!/[^ ,]/.test(text)) return [];
    return Array.from(text.matchAll(/\S+/g), ([tuple], i) => {
      this.#values += 3;
      if (this.#values > limits.values) throw pastLimit("values", limits);
      charge(20);
      const [longitude, latitude, height, extra] = tuple.split(",", 4);
      if (extra) throw misread(path, "longitude,latitude,altitude with decimal points", tuple);
      this.#context.noteAltitude(Number(height));
      if (i === 0 && tagOf(shape) === "point") this.#altitude = altitudeOf(datumOf(shape), height);
      return positionAt(longitude, latitude, path);
    });
  }
}

export function readKml(xml: Xml, context: Context): Task {
  const { root } = xml;
  const reader = new PlacemarkReader(xml, context);
  let features = descendantsOf(root, "placemark").flatMap((placemark) => reader.read(placemark));
  if (reader.tracks.length > 0) {
    // As in GPX, each track is a task of its own. The ends, obstacles and fence hold for them all.
    const isPlace = ({ role, geometries }: Feature): boolean =>
      geometries.length > 0 && (roleNamed(role) ?? "region") === "region";
    const others = features.filter((feature) => !isPlace(feature));
    const tracks = reader.tracks.map((track) => ({ ...track, others }));
    const chosen = context.choose(
      others.length < features.length ? [{ title: "placemarks", features, others: [] }, ...tracks] : tracks,
    );
    features = [...chosen.others, ...chosen.features];
  }
  const task = featureTask(features, { space: "wgs84" }, context);
  for (const element of descendantsOf(root, ...UNUSED)) {
    context.warn(`Left out the ${element.name.slice(0, 40)} on ${xml.pathOf(element)}.`);
  }
  const [document] = childrenOf(root, "document");
  return { ...task, title: document && textOf(document, "name") };
}
