/** XCSoar .tsk: a list of points, each with a waypoint and an observation zone. */
import type { XmlElement } from "@rgrove/parse-xml";
import { type Context, invalid, type Task } from "./context.ts";
import { readTimes } from "./times.ts";
import { nameOf, numberAt, positionAt, radiusAt, wordAt } from "./values.ts";
import { childrenOf, descendantsOf, type Xml } from "./xml.ts";
import { checkHalfAngle, sailplaneTask, sectorZone, type Turnpoint, type Zone } from "./zones.ts";

function readZone({ attributes }: XmlElement, path: string, isTurn: boolean, context: Context): Zone {
  const length = (name: string, fallback: number): number => {
    const metres = radiusAt(attributes[name], path);
    if (metres === undefined && name !== "inner_radius") {
      context.warn(`The zone on ${path} has no ${name}, so it takes XCSoar's ${fallback} m.`);
    }
    return metres ?? fallback;
  };
  const angle = (name: string, fallback: number): number => numberAt(attributes[name] ?? fallback, path);
  // XCSoar gives the whole width of a sector.
  const halfAngle = (): number => checkHalfAngle(angle("angle", 90) / 2, path);
  const symmetric = (radius: number, halfAngle: number): Zone => ({ facing: "bisector", radius, halfAngle });
  const keyhole = (radius: number, halfAngle: number, innerRadius = 500): Zone => ({
    ...symmetric(radius, halfAngle),
    innerRadius,
    innerHalfAngle: 180,
  });
  return wordAt<() => Zone>(attributes.type, path, {
    Cylinder: () => symmetric(length("radius", 10_000), 180),
    MatCylinder: () => symmetric(1609.344, 180),
    Line: () => ({ facing: "bisector", radius: length("length", 1000) / 2, line: true }),
    Sector: () =>
      sectorZone(
        length("radius", 10_000),
        angle("start_radial", 0),
        angle("end_radial", 360),
        length("inner_radius", 0),
      ),
    FAISector: () => symmetric(isTurn ? 10_000 : 1000, 45),
    SymmetricQuadrant: () => symmetric(length("radius", 10_000), halfAngle()),
    Keyhole: () => keyhole(10_000, 45),
    CustomKeyhole: () => keyhole(length("radius", 10_000), halfAngle(), length("inner_radius", 500)),
    BGAStartSector: () => symmetric(5000, 90),
    BGAFixedCourse: () => keyhole(20_000, 45),
    BGAEnhancedOption: () => keyhole(10_000, 90),
  })();
}

export function readTsk(xml: Xml, context: Context): Task {
  const turnpoints: Turnpoint[] = [];
  const alternatives: Turnpoint[] = [];
  for (const point of childrenOf(xml.root, "point")) {
    const path = xml.pathOf(point);
    const [location] = descendantsOf(point, "location");
    const [zone] = childrenOf(point, "observationzone");
    const { type } = point.attributes;
    (type === "OptionalStart" ? alternatives : turnpoints).push({
      at: positionAt(location?.attributes.longitude, location?.attributes.latitude, path),
      name: nameOf(childrenOf(point, "waypoint")[0]?.attributes.name),
      zone: zone && readZone(zone, xml.pathOf(zone), type === "Turn" || type === "Area", context),
      crossed: Number(point.attributes.score_exit) > 0 || undefined,
    });
  }
  if (turnpoints.length === 0) throw invalid(xml.pathOf(xml.root), "the task lists no points");
  if (alternatives.length > 0) context.warn("Each optional start is given the zone of the main start.");
  turnpoints[0] = { ...turnpoints[0], alternatives };
  const race = readTimes({ gates: xml.root.attributes.start_open_time }, context);
  return { ...sailplaneTask(turnpoints, context), race };
}
