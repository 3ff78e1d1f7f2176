/** GPX 1.1: one route through the stops and turns, and a track round each obstacle and the fence. */
import { errorAt } from "../../error.ts";
import type { Area, Point, Problem } from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";
import { Outliner } from "../draw/outline.ts";
import { pointsOf } from "../draw/scene.ts";
import { stopsOf } from "../stops.ts";
import { wrapDegrees } from "../surface.ts";
import type { SolvedProblem } from "../types.ts";
import { describeProof, escapeXml, LONGEST_NAME, lengthWriter, shortened } from "../wording.ts";

export function requireEarth({ space = "euclidean" }: Problem): void {
  if (space !== "euclidean") return;
  throw errorAt(
    "not_supported",
    "output",
    "GPX holds latitudes and longitudes, and this problem is not on the earth; use geojson, csv or svg",
  );
}

function placeAttributes([lon, lat]: Point): string {
  charge(80);
  return `lat="${lat.toFixed(9)}" lon="${wrapDegrees(lon).toFixed(9).replace(/^180/, "-180")}"`;
}

function nameElement(name: string): string {
  return `<name>${escapeXml(shortened(name, LONGEST_NAME))}</name>`;
}

/** GPX has no areas, and devices show a track that closes on itself. */
function zoneTracks(problem: Problem): string[] {
  const outliner = new Outliner(problem, 2);
  const track = (area: Area, type: string): string => {
    const rings = outliner.figuresOf(area).flatMap(pointsOf);
    const segments = rings.map((ring) =>
      [...ring, ring[0]].map((at) => `<trkpt ${placeAttributes(at)}/>`).join(""),
    );
    return `  <trk>${nameElement(area.name ?? type)}<type>${type}</type><trkseg>${segments.join("</trkseg><trkseg>")}</trkseg></trk>\n`;
  };
  const { obstacles = [], fence } = problem;
  return [
    ...obstacles.map((obstacle) => track(obstacle, "obstacle")),
    ...(fence ? [track(fence, "fence")] : []),
  ];
}

export function writeGpx(solved: SolvedProblem): string {
  const { problem, tour, title = "Tour" } = solved;
  requireEarth(problem);
  const point = (at: Point, name: string): string =>
    `    <rtept ${placeAttributes(at)}>${nameElement(name)}</rtept>\n`;
  const points = stopsOf(solved).flatMap(({ order, name, at, via }) => [
    ...via.map((turn) => point(turn, "turn")),
    point(at, name ?? String(order)),
  ]);
  return `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="touring-regions" xmlns="http://www.topografix.com/GPX/1/1">
  <rte>
    ${nameElement(title)}
    <desc>${lengthWriter(tour.length, true)(tour.length)}, ${escapeXml(describeProof(tour))}</desc>
${points.join("")}  </rte>
${zoneTracks(problem).join("")}</gpx>
`;
}
