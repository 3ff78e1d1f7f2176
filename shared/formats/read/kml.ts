/** KML: a region for each placemark, in the order of the document. */
import type { XmlElement } from "@rgrove/parse-xml";
import type { JsonRegion, PartRegion, Point } from "../../schema/types.ts";
import { type Context, named, type Task } from "./context.ts";
import { lineRegion, polygonRegion, radiusAmong, regionOf, warnOfIdleRadius } from "./geometry.ts";
import { pastLimit } from "./settings.ts";
import { misread, positionAt } from "./values.ts";
import { childrenOf, descendantsOf, tagOf, textOf, type Xml } from "./xml.ts";

const SHAPES = ["point", "linestring", "linearring", "polygon"];
const UNUSED = ["groundoverlay", "photooverlay", "networklink", "model", "track"];

class PlacemarkReader {
  readonly #xml: Xml;
  readonly #context: Context;
  #values = 0;

  constructor(xml: Xml, context: Context) {
    this.#xml = xml;
    this.#context = context;
  }

  read(placemark: XmlElement): JsonRegion[] {
    const path = this.#xml.pathOf(placemark);
    const data = descendantsOf(placemark, "data", "simpledata").map((datum): [string, unknown] => [
      datum.attributes.name ?? "",
      tagOf(datum) === "data" ? textOf(datum, "value") : datum.text,
    ]);
    const radius = radiusAmong(data, path);
    const parts = descendantsOf(placemark, ...SHAPES).map((shape) => this.#part(shape, radius));
    if (parts.length === 0) {
      this.#context.warn(`Left out the placemark on ${path}, which has no point, line or polygon.`);
      return [];
    }
    warnOfIdleRadius(radius, parts, path, this.#context);
    return [named(regionOf(parts), textOf(placemark, "name"))];
  }

  #part(shape: XmlElement, radius: number | undefined): PartRegion {
    const path = this.#xml.pathOf(shape);
    if (tagOf(shape) === "polygon") {
      const boundaries = [...childrenOf(shape, "outerboundaryis"), ...childrenOf(shape, "innerboundaryis")];
      const rings = boundaries.flatMap((boundary) => childrenOf(boundary, "linearring"));
      return polygonRegion(
        rings.map((ring) => this.#positions(ring)),
        path,
      );
    }
    const positions = this.#positions(shape);
    if (tagOf(shape) !== "point") return lineRegion(positions, path);
    if (positions.length !== 1) throw misread(path, "one position in a Point", textOf(shape, "coordinates"));
    return this.#context.spot(positions[0], radius);
  }

  /** White space parts the positions, but people also put it beside the commas within one. */
  #positions(shape: XmlElement): Point[] {
    const path = this.#xml.pathOf(shape);
    const { limits } = this.#context.settings;
    const text = (childrenOf(shape, "coordinates")[0]?.text ?? "")
      .replace(/\s+/g, " ")
      .replace(/ ?, ?/g, ",");
    return Array.from(text.matchAll(/\S+/g), ([tuple]) => {
      this.#values += 3;
      if (this.#values > limits.values) throw pastLimit("values", limits);
      const [longitude, latitude, altitude, extra] = tuple.split(",", 4);
      if (extra) throw misread(path, "longitude,latitude,altitude with decimal points", tuple);
      if (altitude) this.#context.noteAltitude(Number(altitude));
      return positionAt(longitude, latitude, path);
    });
  }
}

export function readKml(xml: Xml, context: Context): Task {
  const reader = new PlacemarkReader(xml, context);
  const regions = descendantsOf(xml.root, "placemark").flatMap((placemark) => reader.read(placemark));
  for (const element of descendantsOf(xml.root, ...UNUSED)) {
    context.warn(`Left out the ${element.name.slice(0, 40)} on ${xml.pathOf(element)}.`);
  }
  const [document] = childrenOf(xml.root, "document");
  return { problem: { space: "wgs84", regions }, title: document && textOf(document, "name") };
}
