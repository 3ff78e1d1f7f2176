/** Where the arrowheads of a path go. */
import type { Point } from "../../schema/types.ts";
import { apart } from "./projection.ts";

/** Two points of a line, as far to one side of its middle as to the other. */
function aboutMiddle(line: Point[]): [Point, Point] {
  const lengths = line.slice(1).map((point, i) => apart(line[i], point));
  let left = lengths.reduce((sum, length) => sum + length, 0) / 2;
  let i = 0;
  while (i < lengths.length - 1 && left > lengths[i]) left -= lengths[i++];
  const share = left / lengths[i] || 0;
  const along = (t: number): Point => line[i].map((value, k) => value + t * (line[i + 1][k] - value));
  return [along(share - 0.5), along(share + 0.5)];
}

/**
 * For each leg, the straight distance between its stops, and two points in the direction of travel about its middle.
 * The path holds every stop in order, and between them the turns and the points that follow a geodesic.
 */
export function* legMiddles(stops: Point[], path: Point[]): Iterable<{ span: number; ends: [Point, Point] }> {
  for (let i = 1, from = 0; i < stops.length && from < path.length - 1; i++) {
    let to = from + 1;
    while (to < path.length - 1 && apart(path[to], stops[i]) > 0) to++;
    yield { span: apart(stops[i - 1], stops[i]), ends: aboutMiddle(path.slice(from, to + 1)) };
    from = to;
  }
}
