/** GPX. Each route, the list of waypoints and each track is a task, in that order. */
import type { XmlElement } from "@rgrove/parse-xml";
import { type Context, invalid, named, type Task } from "./context.ts";
import { positionAt, radiusAt } from "./values.ts";
import { childrenOf, descendantsOf, textOf, type Xml } from "./xml.ts";

export function readGpx(xml: Xml, context: Context): Task {
  const { root } = xml;
  const group = (
    element: XmlElement,
    tag: string,
    fallback: string,
  ): { title: string; own: boolean; points: XmlElement[] } => {
    const name = element === root ? undefined : textOf(element, "name");
    return { title: name ?? fallback, own: name !== undefined, points: descendantsOf(element, tag) };
  };
  const tasks = [
    ...childrenOf(root, "rte").map((route) => group(route, "rtept", "route")),
    group(root, "wpt", "waypoints"),
    ...childrenOf(root, "trk").map((track) => group(track, "trkpt", "track")),
  ].filter(({ points }) => points.length > 0);
  if (tasks.length === 0) throw invalid(xml.pathOf(root), "the file has no route, waypoint or track");
  const { title, own, points } = context.choose(tasks);
  const regions = points.map((point) => {
    const path = xml.pathOf(point);
    // GPX has no radius of its own. Garmin's extension calls it proximity.
    const radius = radiusAt(descendantsOf(point, "radius", "proximity")[0]?.text, path);
    context.noteAltitude(Number(textOf(point, "ele")));
    return named(
      context.spot(positionAt(point.attributes.lon, point.attributes.lat, path), radius),
      textOf(point, "name"),
    );
  });
  return { problem: { space: "wgs84", regions }, title: own ? title : undefined };
}
