/** The disks that are hardest for the paper's spacing and packing arguments. */
import type { BallRegion, Problem } from "../../shared/schema/types.ts";
import { Random } from "./random.ts";

/** A winding row of disks of mixed sizes, each `gap` from the next. */
export function tangentDisks(count: number, gap: number): Problem<BallRegion> {
  const random = new Random(count);
  const regions: BallRegion[] = [{ type: "ball", center: [0, 0], radius: 1 }];
  for (let heading = 0; regions.length < count; ) {
    const { center, radius: before } = regions[regions.length - 1];
    const radius = random.between(0.7, 1.3);
    heading = Math.max(-1, Math.min(1, heading + random.pick([-1.2, 1.2])));
    const stride = before + radius + gap;
    regions.push({
      type: "ball",
      center: [center[0] + stride * Math.cos(heading), center[1] + stride * Math.sin(heading)],
      radius,
    });
  }
  const [x, y] = regions[count - 1].center;
  return { start: [-2, 1], end: [x + 2, y], regions };
}

/** Disks of radii 1/i that stand on a short stretch of the x axis, each in the first place free for it. */
export function harmonicDisks(count: number, order: "along" | "by size"): Problem<BallRegion> {
  const regions: BallRegion[] = [];
  for (let i = 1; i <= count; i++) {
    const clearance = (other: BallRegion): number => 2 * Math.sqrt(other.radius / i);
    const isFree = (x: number): boolean =>
      regions.every((other) => Math.abs(x - other.center[0]) >= clearance(other));
    const places = [0, ...regions.map((other) => other.center[0] + clearance(other) + 1e-9)];
    regions.push({ type: "ball", center: [Math.min(...places.filter(isFree)), 1 / i], radius: 1 / i });
  }
  if (order === "along") regions.sort((a, b) => a.center[0] - b.center[0]);
  return { start: [-1, -0.1], end: [8, -0.1], regions };
}
