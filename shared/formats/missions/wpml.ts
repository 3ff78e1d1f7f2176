/** DJI's WPML: waylines.wpml, which has a folder for each route, or the template.kml that it is made from. */
import type { XmlElement } from "@rgrove/parse-xml";
import { type Context, invalid, type Task } from "../read/context.ts";
import { misread, numberAt, positionAt } from "../read/values.ts";
import { childrenOf, descendantsOf, tagOf, textOf, type Xml } from "../read/xml.ts";
import type { Altitude } from "./types.ts";
import { type ListedWaypoint, waypointsTask } from "./waypoints.ts";

/** The remaining mode, WGS84, is above the ellipsoid, which lies up to 100 m from the sea. */
const HEIGHT_MODES = new Map<unknown, Altitude["above"]>([
  ["relativeToStartPoint", "home"],
  ["aboveGroundLevel", "ground"],
  ["realTimeFollowSurface", "ground"],
  ["EGM96", "sea"],
]);

export function isWpml({ root }: Xml): boolean {
  return tagOf(root) === "kml" && "xmlns:wpml" in root.attributes;
}

function readRoute(folder: XmlElement, xml: Xml, context: Context): ListedWaypoint[] {
  const mode = descendantsOf(folder, "executeheightmode", "heightmode")[0]?.text.trim();
  const above = HEIGHT_MODES.get(mode);
  if (mode === "WGS84")
    context.warn(
      "The heights are above the ellipsoid, which no output can hold; the altitude option gives others.",
    );
  const globalHeight = textOf(folder, "globalheight");
  const waypoints = childrenOf(folder, "placemark").flatMap((placemark, i) => {
    const [point] = childrenOf(placemark, "point");
    if (!point) return [];
    const path = xml.pathOf(placemark);
    const text = textOf(point, "coordinates");
    const [longitude, latitude, , extra] = text?.split(",", 4) ?? [];
    if (!latitude || extra) throw misread(path, "longitude,latitude with decimal points", text ?? "");
    const height =
      textOf(placemark, "executeheight") ??
      (textOf(placemark, "useglobalheight") === "1" ? globalHeight : textOf(placemark, "height"));
    return {
      index: numberAt(textOf(placemark, "index") ?? i, path),
      at: positionAt(longitude.trim(), latitude.trim(), path),
      altitude: above && height ? { metres: numberAt(height, path), above } : null,
      actions: descendantsOf(placemark, "action").length,
    };
  });
  if (waypoints.length > 0) return waypoints.sort((a, b) => a.index - b.index);
  throw invalid(
    xml.pathOf(folder),
    "the route has no waypoints; for an area to map, give the KMZ or its waylines.wpml",
  );
}

export function readWpml(xml: Xml, context: Context): Task {
  const routes = descendantsOf(xml.root, "folder").map((folder) => ({
    folder,
    title: textOf(folder, "name"),
  }));
  if (routes.length === 0) throw invalid("", "the mission has no route, and so no place to visit");
  const waypoints = readRoute(context.choose(routes).folder, xml, context);
  const finish = descendantsOf(xml.root, "finishaction")[0]?.text.trim();
  if (finish === "goHome")
    context.warn(
      "The flights from home and back are left out, since home is wherever the aircraft takes off.",
    );
  return waypointsTask(waypoints, finish === "gotoFirstWaypoint", context);
}
