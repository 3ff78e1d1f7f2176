/** Where the arrowheads of a path go. */
import type { Point } from "../../schema/types.ts";
import { apart } from "./projection.ts";

/**
 * For each leg, the straight distance between its stops and the points of the path on both sides of its middle.
 * The path holds every stop in order, and on the earth the points between them.
 */
export function* legMiddles(stops: Point[], path: Point[]): Iterable<{ span: number; ends: [Point, Point] }> {
  for (let i = 1, from = 0; i < stops.length; i++) {
    let to = from + 1;
    while (to < path.length - 1 && apart(path[to], stops[i]) > 0) to++;
    const middle = (from + to) / 2;
    yield {
      span: apart(stops[i - 1], stops[i]),
      ends: [path[Math.ceil(middle) - 1], path[Math.floor(middle) + 1]],
    };
    from = to;
  }
}
