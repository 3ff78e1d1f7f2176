/** KML 2.2: the path as one line, a placemark for each stop, and the zones. A `role` tells them apart. */
import type { Area, Point } from "../../schema/types.ts";
import { Outliner } from "../draw/outline.ts";
import { lineThrough, stopsOf } from "../stops.ts";
import { wrapDegrees } from "../surface.ts";
import type { SolvedProblem } from "../types.ts";
import { describeProof, escapeXml, LONGEST_NAME, lengthWriter, shortened } from "../wording.ts";
import { altitudeOf } from "./commands.ts";
import { altitudeFor } from "./compose.ts";
import { followMission } from "./flight.ts";
import { hasGeofence, zonesOf } from "./geofence.ts";
import { missionToFly, requireFlyable } from "./rewrite.ts";
import type { Altitude, Mission } from "./types.ts";

/** Colours are alpha, blue, green, red. */
const STYLES = `    <Style id="path"><LineStyle><color>ff0080ff</color><width>3</width></LineStyle></Style>
    <Style id="obstacle"><LineStyle><color>ff0000d0</color></LineStyle><PolyStyle><color>500000d0</color></PolyStyle></Style>
    <Style id="fence"><LineStyle><color>ff00a000</color><width>2</width></LineStyle><PolyStyle><fill>0</fill></PolyStyle></Style>
`;

function nameTag(name: string): string {
  return `<name>${escapeXml(shortened(name, LONGEST_NAME))}</name>`;
}

function coordinates(points: readonly Point[]): string {
  const tuples = points.map(([lon, lat, ...height]) =>
    [wrapDegrees(lon).toFixed(9), lat.toFixed(9), ...height].join(),
  );
  return `<coordinates>${tuples.join(" ")}</coordinates>`;
}

function placemark(name: string, role: string | undefined, geometry: string): string {
  const style = STYLES.includes(`id="${role}"`) ? `<styleUrl>#${role}</styleUrl>` : "";
  const data = role ? `<ExtendedData><Data name="role"><value>${role}</value></Data></ExtendedData>` : "";
  return `    <Placemark>${nameTag(name)}${style}${data}${geometry}</Placemark>\n`;
}

function lineString(points: readonly Point[], mode: string): string {
  const line = points.length > 1 ? points : [points[0], points[0]];
  return `<LineString><tessellate>1</tessellate><altitudeMode>${mode}</altitudeMode>${coordinates(line)}</LineString>`;
}

/**
 * The line at its altitudes, if they are all above one thing. KML knows no heights above home, so those are
 * drawn above the sea where the height of home is known, and else above the ground.
 */
function flownLine(mission: Mission): string | undefined {
  const { start, places, returns } = followMission(mission);
  const base = mission.home.params[6];
  const heights = places.map(({ item }): Altitude | undefined => {
    const height = altitudeOf(item);
    if (height?.above !== "home") return height;
    return base ? { metres: base + height.metres, above: "sea" } : { ...height, above: "ground" };
  });
  const above = heights[0]?.above;
  if (!above || heights.some((height) => height?.above !== above)) return undefined;
  const line = places.map(({ at }, k) => [...at, (heights[k] as Altitude).metres]);
  if (start) line.unshift([...start, line[0][2]]);
  if (start && returns) line.push([...start, line[line.length - 1][2]]);
  return lineString(line, above === "sea" ? "absolute" : "relativeToGround");
}

function pathOf(solved: SolvedProblem): string | undefined {
  const hasAltitudes =
    solved.problem.regions.length > 0 && solved.problem.regions.every((_, i) => altitudeFor(solved, i));
  const flown = solved.mission || hasAltitudes ? flownLine(missionToFly(solved, "kml")) : undefined;
  const line = lineThrough(stopsOf(solved));
  return flown ?? (line.length > 0 ? lineString(line, "clampToGround") : undefined);
}

function zoneOf(area: Area, role: string, outliner: Outliner): string {
  const polygons = outliner.figuresOf(area).flatMap((figure) => {
    if (figure.kind !== "area") return [];
    const rings = figure.rings.map((ring, k) => {
      const tag = k === 0 ? "outerBoundaryIs" : "innerBoundaryIs";
      return `<${tag}><LinearRing>${coordinates([...ring, ring[0]])}</LinearRing></${tag}>`;
    });
    return `<Polygon><tessellate>1</tessellate>${rings.join("")}</Polygon>`;
  });
  const geometry =
    polygons.length === 1 ? polygons[0] : `<MultiGeometry>${polygons.join("")}</MultiGeometry>`;
  return polygons.length === 0 ? "" : placemark(area.name ?? role, role, geometry);
}

export function writeKml(solved: SolvedProblem): string {
  requireFlyable(solved, "kml");
  const { problem, tour, mission, title = "Tour" } = solved;
  const path = pathOf(solved);
  const stops = stopsOf(solved).map(({ order, name, at }) =>
    placemark(
      name ?? String(order),
      typeof order === "number" ? undefined : order,
      `<Point>${coordinates([at])}</Point>`,
    ),
  );
  const isRouted = problem.fence || problem.obstacles;
  const { fence, obstacles = [] } = !isRouted && mission && hasGeofence(mission) ? zonesOf(mission) : problem;
  const outliner = new Outliner(problem, 2);
  const zones = obstacles.map((obstacle) => zoneOf(obstacle, "obstacle", outliner));
  if (fence) zones.push(zoneOf(fence, "fence", outliner));
  return `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2">
  <Document>
    ${nameTag(title)}
    <description>${lengthWriter(tour.length, true)(tour.length)}, ${escapeXml(describeProof(tour))}</description>
${STYLES}${path ? placemark("Path", "path", path) : ""}${stops.join("")}${zones.join("")}  </Document>
</kml>
`;
}
