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
  const tracks = childrenOf(root, "trk");
  const isZone = (track: XmlElement): boolean => /^(obstacle|fence)$/.test(textOf(track, "type") ?? "");
  if (tracks.some(isZone)) context.warn("Left out the tracks that outline obstacles or a fence.");
  const tasks = [
    ...childrenOf(root, "rte").map((route) => group(route, "rtept", "route")),
    group(root, "wpt", "waypoints"),
    ...tracks.filter((track) => !isZone(track)).map((track) => group(track, "trkpt", "track")),
  ].filter(({ points }) => points.length > 0);
  if (tasks.length === 0) throw invalid(xml.pathOf(root), "the file has no route, waypoint or track");
  const { title, own, points } = context.choose(tasks);
  // Garmin lists the bends of the road within the route point that they follow.
  const bends = points.reduce((sum, point) => sum + descendantsOf(point, "rpt").length, 0);
  if (bends > 0) {
    context.warn(
      `The shaping points were left out (${bends} of them): the path goes straight between the route's points.`,
    );
  }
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
