/** XCSoar .tsk: a list of points, each with a waypoint and an observation zone. */
import type { XmlElement } from "@rgrove/parse-xml";
import { type Context, invalid, type Task } from "./context.ts";
import { nameOf, numberAt, positionAt, radiusAt, wordAt } from "./values.ts";
import { childrenOf, descendantsOf, type Xml } from "./xml.ts";
import { checkHalfAngle, sailplaneTask, type Turnpoint, type Zone } from "./zones.ts";

function readZone({ attributes }: XmlElement, path: string, isTurn: boolean): Zone {
  const length = (name: string, fallback?: number): number => {
    const metres = radiusAt(attributes[name], path) ?? fallback;
    if (metres === undefined) throw invalid(path, `the zone has no ${name}`);
    return metres;
  };
  const symmetric = (radius: number, halfAngle: number): Zone => ({ facing: "bisector", radius, halfAngle });
  const keyhole = (radius: number, halfAngle: number, innerRadius = 500): Zone => ({
    ...symmetric(radius, halfAngle),
    innerRadius,
    innerHalfAngle: 180,
  });
  return wordAt<() => Zone>(attributes.type, path, {
    Cylinder: () => symmetric(length("radius"), 180),
    MatCylinder: () => symmetric(1609.344, 180),
    Line: () => ({ facing: "bisector", radius: length("length") / 2, line: true }),
    Sector: () => {
      const from = numberAt(attributes.start_radial, path);
      const span = (((numberAt(attributes.end_radial, path) - from) % 360) + 360) % 360 || 360;
      return {
        facing: from + span / 2 - 180,
        radius: length("radius"),
        halfAngle: span / 2,
        innerRadius: length("inner_radius", 0),
      };
    },
    FAISector: () => symmetric(isTurn ? 10_000 : 1000, 45),
    SymmetricQuadrant: () => symmetric(length("radius", 10_000), 45),
    Keyhole: () => keyhole(10_000, 45),
    CustomKeyhole: () =>
      keyhole(
        length("radius", 10_000),
        checkHalfAngle(numberAt(attributes.angle ?? 90, path) / 2, path),
        length("inner_radius", 500),
      ),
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
      zone: zone && readZone(zone, xml.pathOf(zone), type === "Turn" || type === "Area"),
    });
  }
  if (turnpoints.length === 0) throw invalid(xml.pathOf(xml.root), "the task lists no points");
  if (alternatives.length > 0) context.warn("Each optional start is given the zone of the main start.");
  turnpoints[0] = { ...turnpoints[0], alternatives };
  return sailplaneTask(turnpoints, context);
}
