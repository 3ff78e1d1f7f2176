/** What is being edited, and the changes to it. Each change makes a new sketch that shares what it keeps. */
import type { SourceDetails, TaskDetails } from "../../../shared/formats/types.ts";
import type { Area, JsonProblem, JsonRegion, Point } from "../../../shared/schema/types.ts";

export interface Sketch extends TaskDetails, SourceDetails {
  problem: JsonProblem;
}

export type End = "start" | "end";

/** What the path keeps out of, or within. */
export type Barrier = `obstacle-${number}` | "fence";

/** The index of a region, a fixed end of the path, or a barrier. */
export type Place = number | End | Barrier;

/** What a shape is there for. */
export type Role = "region" | "obstacle" | "fence";

export type Settings = Pick<JsonProblem, "method" | "epsilon" | "maxWork">;

export function isEnd(place: Place | undefined): place is End {
  return place === "start" || place === "end";
}

export function isBarrier(place: Place | undefined): place is Barrier {
  return typeof place === "string" && !isEnd(place);
}

export function roleOf(place: number | Barrier): Role {
  return typeof place === "number" ? "region" : place === "fence" ? "fence" : "obstacle";
}

export function obstacleIndex(place: `obstacle-${number}`): number {
  return Number(place.slice("obstacle-".length));
}

export function titleOf(place: End | Barrier): string {
  if (isEnd(place) || place === "fence") return place[0].toUpperCase() + place.slice(1);
  return `Obstacle ${obstacleIndex(place) + 1}`;
}

export function isArea(region: JsonRegion): region is Area {
  if (region.type === "union") return region.parts.every(isArea);
  return ["polygon", "ball", "box", "hull"].includes(region.type);
}

export function isOnEarth({ space = "euclidean" }: JsonProblem): boolean {
  return space !== "euclidean";
}

/** The ends and the regions, in the order of the problem unless another is given. */
export function stopPlaces({ start, regions, end }: JsonProblem, order?: readonly number[]): Place[] {
  return [
    ...(start ? ["start" as const] : []),
    ...(order ?? regions.keys()),
    ...(end ? ["end" as const] : []),
  ];
}

export function barrierPlaces({ obstacles = [], fence }: JsonProblem): Barrier[] {
  return [...obstacles.map((_, i) => `obstacle-${i}` as const), ...(fence ? ["fence" as const] : [])];
}

export function placesOf(problem: JsonProblem, order?: readonly number[]): Place[] {
  return stopPlaces(problem, order).concat(barrierPlaces(problem));
}

/** A fixed end is edited and drawn as a point. */
export function regionAt(sketch: Sketch, place: Place | undefined): JsonRegion | undefined {
  const { problem } = sketch;
  if (place === undefined) return undefined;
  if (typeof place === "number") return problem.regions[place];
  if (!isEnd(place)) return place === "fence" ? problem.fence : problem.obstacles?.[obstacleIndex(place)];
  const at = problem[place];
  return at && { type: "point", at, name: sketch[`${place}Name`] };
}

export function withoutBlanks<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

export function withSettings(sketch: Sketch, settings: Settings): Sketch {
  return { ...sketch, problem: withoutBlanks({ ...sketch.problem, ...settings }) };
}

/** The speed section was measured on the task as it was read, so it does not outlive a change to it. */
export function withGeometry(sketch: Sketch, changes: Partial<JsonProblem>): Sketch {
  const problem = withoutBlanks({ ...sketch.problem, ...changes });
  return withoutBlanks({
    ...sketch,
    problem,
    speedSection: undefined,
    startName: problem.start && sketch.startName,
    endName: problem.end && sketch.endName,
  });
}

/** A list after an edit: each item is the index of a shape that is kept, or a new shape. */
type Items<Shape> = readonly (number | Shape)[];

function rearranged<Value, Shape>(
  values: readonly Value[],
  items: Items<Shape>,
  ofNew: (shape: Shape) => Value,
): Value[] {
  return items.map((item) => (typeof item === "number" ? values[item] : ofNew(item)));
}

function indicesOf<Shape>(shapes: readonly Shape[] = []): (number | Shape)[] {
  return [...shapes.keys()];
}

/** What the file said of each region goes with it. */
export function withRegions(sketch: Sketch, items: Items<JsonRegion>): Sketch {
  const { problem, altitudes, properties, race } = sketch;
  const isSame = items.length === problem.regions.length && items.every((item, i) => item === i);
  const details = {
    altitudes: altitudes && rearranged(altitudes, items, () => null),
    properties: properties && { ...properties, regions: rearranged(properties.regions, items, () => null) },
    race: isSame ? race : undefined,
  };
  return withGeometry(
    { ...sketch, ...details },
    { regions: rearranged(problem.regions, items, (own) => own) },
  );
}

export function withObstacles(sketch: Sketch, items: Items<Area>): Sketch {
  const { problem, properties: read } = sketch;
  const properties = read && { ...read, obstacles: rearranged(read.obstacles, items, () => null) };
  const obstacles = items.length > 0 ? rearranged(problem.obstacles ?? [], items, (own) => own) : undefined;
  return withGeometry({ ...sketch, properties }, { obstacles });
}

export function withMoreObstacles(sketch: Sketch, more: Area[]): Sketch {
  return withObstacles(sketch, indicesOf(sketch.problem.obstacles).concat(more));
}

/** Another fence, or none, in place of the old one. */
export function withFence(sketch: Sketch, fence: Area | undefined): Sketch {
  const properties = sketch.properties && withoutBlanks({ ...sketch.properties, fence: undefined });
  return withGeometry({ ...sketch, properties }, { fence });
}

export function withRegion(sketch: Sketch, place: Place, region: JsonRegion): Sketch {
  const { regions, obstacles } = sketch.problem;
  if (typeof place === "number") return withGeometry(sketch, { regions: regions.with(place, region) });
  if (place === "fence") return withGeometry(sketch, { fence: region as Area });
  if (!isEnd(place)) {
    return withGeometry(sketch, { obstacles: obstacles?.with(obstacleIndex(place), region as Area) });
  }
  const { at, name } = region as { at: Point; name?: string };
  return withGeometry({ ...sketch, [`${place}Name`]: name }, { [place]: at });
}

export function withInserted(sketch: Sketch, index: number, region: JsonRegion): Sketch {
  return withRegions(sketch, indicesOf(sketch.problem.regions).toSpliced(index, 0, region));
}

/** Without its start or its end, the path is free there. */
export function withRemoved(sketch: Sketch, place: Place): Sketch {
  const { regions, obstacles } = sketch.problem;
  if (typeof place === "number") return withRegions(sketch, indicesOf(regions).toSpliced(place, 1));
  if (isEnd(place)) return withGeometry(sketch, { [place]: undefined });
  if (place === "fence") return withFence(sketch, undefined);
  return withObstacles(sketch, indicesOf(obstacles).toSpliced(obstacleIndex(place), 1));
}

export function withReordered(sketch: Sketch, from: number, to: number): Sketch {
  return withRegions(sketch, indicesOf(sketch.problem.regions).toSpliced(from, 1).toSpliced(to, 0, from));
}

/** The places that a path such as `regions[3].radius` or a message names, in turn. */
export function placesIn(text: string): Place[] {
  const named = text.matchAll(/\b(regions|obstacles)\[(\d+)\]|^(start|end)(?=$|\[)|\b(fence)\b/g);
  return Array.from(named, ([, list, index, end, fence]) =>
    list === "regions"
      ? Number(index)
      : list
        ? (`obstacle-${Number(index)}` as const)
        : ((end ?? fence) as Place),
  );
}
