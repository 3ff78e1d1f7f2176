/** What is being edited, and the changes to it. Each change makes a new sketch that shares what it keeps. */
import type { TaskDetails } from "../../../shared/formats/types.ts";
import type { JsonProblem, JsonRegion, Point } from "../../../shared/schema/types.ts";

export interface Sketch extends TaskDetails {
  problem: JsonProblem;
}

/** The index of a region, or a fixed end of the path. */
export type Place = number | "start" | "end";

export function placesOf({ start, regions, end }: JsonProblem): Place[] {
  return [...(start ? ["start" as const] : []), ...regions.keys(), ...(end ? ["end" as const] : [])];
}

/** A fixed end is edited and drawn as a point. */
export function regionAt(sketch: Sketch, place: Place | undefined): JsonRegion | undefined {
  if (place === undefined) return undefined;
  if (typeof place === "number") return sketch.problem.regions[place];
  const at = sketch.problem[place];
  return at && { type: "point", at, name: sketch[`${place}Name`] };
}

export function withoutBlanks<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

export function withSettings(sketch: Sketch, settings: Pick<JsonProblem, "method" | "epsilon">): Sketch {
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

export function withRegion(sketch: Sketch, place: Place, region: JsonRegion): Sketch {
  if (typeof place === "number") {
    return withGeometry(sketch, { regions: sketch.problem.regions.with(place, region) });
  }
  const { at, name } = region as { at: Point; name?: string };
  return withGeometry({ ...sketch, [`${place}Name`]: name }, { [place]: at });
}

export function withInserted(sketch: Sketch, index: number, region: JsonRegion): Sketch {
  return withGeometry(sketch, { regions: sketch.problem.regions.toSpliced(index, 0, region) });
}

/** Without its start or its end, the path is free there. */
export function withRemoved(sketch: Sketch, place: Place): Sketch {
  if (typeof place !== "number") return withGeometry(sketch, { [place]: undefined });
  return withGeometry(sketch, { regions: sketch.problem.regions.toSpliced(place, 1) });
}

export function withReordered(sketch: Sketch, from: number, to: number): Sketch {
  return withInserted(withRemoved(sketch, from), to, sketch.problem.regions[from]);
}

/** The place that an error's path, such as `regions[3].radius`, lies in. */
export function placeOfPath(path: string): Place | undefined {
  const [, index, end] = /^(?:regions\[(\d+)\]|(start|end)\b)/.exec(path) ?? [];
  return index === undefined ? (end as Place | undefined) : Number(index);
}
