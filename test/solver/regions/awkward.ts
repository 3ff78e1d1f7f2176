import { Random } from "../../support/random.ts";

export const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
export const apart = (a, b) => Math.hypot(...a.map((x, k) => x - b[k]));

export const KINDS = ["fat", "whole", "vast", "many", "twins", "far", "flat", "needle", "lens"];

/** An intersection that holds the point `inside`. */
export function awkwardIntersection(seed, kind, dimension) {
  const random = new Random(seed);
  const point = (size) =>
    random.point(dimension, -size, size).map((x) => (kind === "whole" ? Math.round(x) : x));
  const inside = point(kind === "far" ? 1e6 : 4);
  const balls = [];
  const halfspaces = [];
  const plane = (normal, room) => halfspaces.push({ normal, offset: dot(normal, inside) + room });
  const ball = (normal, radius, room) =>
    balls.push({ center: inside.map((x, k) => x - normal[k] * (radius - room)), radius });
  for (let left = kind === "many" ? 200 : random.integer(0, 2 * dimension + 2); left > 0; left--) {
    const normal = kind === "whole" ? point(2) : random.direction(dimension);
    const room = random.between(0.1, 1);
    if (kind === "whole") {
      if (normal.some(Boolean)) plane(normal, random.integer(0, 3));
    } else if (random.next() < 0.6) plane(normal, room);
    else ball(normal, kind === "vast" ? 10 ** random.between(1, 5) : random.between(1, 4), room);
  }
  const shift = point(2);
  balls.push({ center: inside.map((x, k) => x + shift[k]), radius: Math.ceil(Math.hypot(...shift)) + 1 });

  const thickness = 10 ** -random.between(2, 10);
  const [normal, tilt] = [random.direction(dimension), random.direction(dimension)];
  if (kind === "flat")
    for (const scale of [1, -3])
      plane(
        normal.map((x) => scale * x),
        0,
      );
  if (kind === "lens")
    for (const sign of [1, -1])
      ball(
        normal.map((x) => sign * x),
        random.between(1, 50),
        thickness,
      );
  if (kind === "needle") {
    plane(normal, thickness);
    plane(
      normal.map((x, k) => 3 * thickness * tilt[k] - x),
      thickness,
    );
  }
  if (kind === "twins") {
    halfspaces.push(
      ...halfspaces.map(({ normal, offset }) => ({ normal: normal.map((x) => 3 * x), offset: 3 * offset })),
    );
    balls.push(...balls.map(({ center, radius }) => ({ center: center.map((x) => x + thickness), radius })));
  }
  return { inside, region: { type: "intersection", balls, halfspaces } };
}

/** How far a point is beyond the constraint that it breaks most. */
export function violation({ balls, halfspaces }, point) {
  return Math.max(
    ...balls.map(({ center, radius }) => apart(point, center) - radius),
    ...halfspaces.map(({ normal, offset }) => (dot(normal, point) - offset) / Math.hypot(...normal)),
  );
}
