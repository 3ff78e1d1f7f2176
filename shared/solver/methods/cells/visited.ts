import type { Chain } from "../../problem/chain.ts";
import { Ball } from "../../regions/ball.ts";
import type { Shape } from "../../regions/shape.ts";

/** The regions, with each fixed end as a point among them. */
export function visitedBy({ start, end, shapes }: Chain): Shape[] {
  return [...(start ? [new Ball(start, 0)] : []), ...shapes, ...(end ? [new Ball(end, 0)] : [])];
}
