/** GPX 1.1: one route through the stops. */
import { errorAt } from "../../error.ts";
import type { Problem } from "../../schema/types.ts";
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

export function writeGpx(solved: SolvedProblem): string {
  const { problem, tour, title = "Tour" } = solved;
  requireEarth(problem);
  const points = stopsOf(solved).map(({ order, name, at }) => {
    const lon = wrapDegrees(at[0]).toFixed(9).replace(/^180/, "-180");
    return `    <rtept lat="${at[1].toFixed(9)}" lon="${lon}"><name>${escapeXml(shortened(name ?? String(order), LONGEST_NAME))}</name></rtept>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="touring-regions" xmlns="http://www.topografix.com/GPX/1/1">
  <rte>
    <name>${escapeXml(shortened(title, LONGEST_NAME))}</name>
    <desc>${lengthWriter(tour.length, true)(tour.length)}, ${escapeXml(describeProof(tour))}</desc>
${points.join("")}  </rte>
</gpx>
`;
}
