/** GeoJSON: the regions, then the path, then the stops. The `role` property tells them apart. */
import type { Point, Region } from "../../schema/types.ts";
import { checksum } from "../checksum.ts";
import { cutLine, cutPolygon, orient } from "../draw/date-line.ts";
import { type Figure, Outliner } from "../draw/outline.ts";
import { stopsOf } from "../stops.ts";
import { wrapDegrees } from "../surface.ts";
import type { SolvedProblem } from "../types.ts";

interface Simple {
  type: "Point" | "LineString" | "Polygon";
  coordinates: Point | Point[] | Point[][];
}

/** Twelve digits are a hundredth of a millimetre on the earth, and survive any program that saves them again. */
function rounded(points: Point[]): Point[] {
  return points.map((point) => point.map((value) => Number(value.toPrecision(12))));
}

function position(at: Point, onEarth: boolean): Point {
  return onEarth ? [wrapDegrees(at[0]), at[1]] : [at[0], at[1] ?? 0, ...at.slice(2)];
}

function simplesOf(figure: Figure, onEarth: boolean): Simple[] {
  if (figure.kind === "dot")
    return [{ type: "Point", coordinates: rounded([position(figure.at, onEarth)])[0] }];
  if (figure.kind === "line") {
    const lines = onEarth ? cutLine(figure.points) : [figure.points];
    return lines.map((line) => ({
      type: "LineString",
      coordinates: rounded(line.length > 1 ? line : [line[0], line[0]]),
    }));
  }
  if (figure.rings[0].length < 3) return simplesOf({ kind: "line", points: figure.rings[0] }, onEarth);
  const polygons = onEarth ? cutPolygon(figure.rings) : [orient(figure.rings, false)];
  return polygons.map((rings) => ({
    type: "Polygon",
    coordinates: rings.map((ring) => rounded([...ring, ring[0]])),
  }));
}

function geometryOf(figures: Figure[], onEarth: boolean): object {
  const simples = figures.flatMap((figure) => simplesOf(figure, onEarth));
  if (simples.length === 1) return simples[0];
  // The parts of a union may overlap, which those of a MultiPolygon may not.
  if (figures.length > 1) return { type: "GeometryCollection", geometries: simples };
  return { type: `Multi${simples[0].type}`, coordinates: simples.map(({ coordinates }) => coordinates) };
}

function feature(geometry: object, properties: object): string {
  return JSON.stringify({ type: "Feature", properties, geometry });
}

/** GeoJSON has no curves, so the exact region goes beside its outline and is what reads back. */
function exactly({ name: _, ...region }: Region, geometry: object): object {
  const parts = region.type === "union" ? region.parts : [region];
  return parts.some(({ type }) => type === "oracle") ? {} : { region, checksum: checksum(geometry) };
}

export function writeGeoJson(solved: SolvedProblem): string {
  const { problem, tour, title, speedSection } = solved;
  const stops = stopsOf(solved);
  const places = stops.map(({ at }) => at);
  const outliner = new Outliner(problem, places[0]?.length ?? 2);
  const { isEarth } = outliner.surface;
  const features = problem.regions.map((region, i) => {
    const identity = { role: "region", order: i + 1, name: region.name };
    if (region.type === "ball" && region.center.length > 1 && outliner.isCoarse) {
      return feature(
        { type: "Point", coordinates: position(region.center, isEarth) },
        { ...identity, radius: region.radius },
      );
    }
    const geometry = geometryOf(outliner.figuresOf(region), isEarth);
    return feature(geometry, { ...identity, ...exactly(region, geometry) });
  });
  if (stops.length > 0) {
    const points = isEarth ? outliner.trace(places) : places.map((at) => position(at, false));
    const { status, length, lowerBound, gap, method } = tour;
    features.push(
      feature(geometryOf([{ kind: "line", points }], isEarth), {
        role: "path",
        status,
        length,
        lowerBound,
        gap,
        method,
        speedSection,
      }),
    );
  }
  for (const { order, name, at, leg, total } of stops) {
    if (order === "end" && !problem.end) continue;
    const place = { type: "Point", coordinates: position(at, isEarth) };
    const identity =
      typeof order === "number"
        ? { role: "stop", order }
        : { role: order, ...(at.length === 1 && exactly({ type: "point", at }, place)) };
    features.push(feature(place, { ...identity, name, leg, total }));
  }
  const head = {
    type: "FeatureCollection",
    name: title,
    space: problem.space ?? "euclidean",
    closed: problem.closed,
  };
  return `${JSON.stringify(head).slice(0, -1)},"features":[\n${features.join(",\n")}\n]}\n`;
}
