import { expect, test } from "vitest";
import { asConvex, ConvexPolygon, hullOf } from "../../../shared/solver/regions/convex-polygon.ts";
import { Hull } from "../../../shared/solver/regions/hull.ts";
import { Random } from "../../support/random.ts";

const turn = (points, angle) =>
  points.flatMap(([x, y]) => [
    Math.cos(angle) * x - Math.sin(angle) * y,
    Math.sin(angle) * x + Math.cos(angle) * y,
  ]);

test("a point on an edge is its own closest point, though the next edge is in line", () => {
  for (let angle = 0; angle < 7; angle += 0.01) {
    const polygon = hullOf(
      2,
      turn(
        [
          [-3, -2],
          [-1, -1],
          [-1, 0],
          [-1, 1],
          [-3, 1],
        ],
        angle,
      ),
    );
    const point = Float64Array.from(turn([[-1, 0.3]], angle));
    const out = new Float64Array(2);
    polygon.closest(point, out);
    expect(Math.hypot(out[0] - point[0], out[1] - point[1])).toBeLessThan(1e-14);
  }
});

test("the support in the plane equals that of any hull", () => {
  const random = new Random(1);
  for (let run = 0; run < 200; run++) {
    const vertices = random.point(20, -5, 5);
    const [z, origin] = [Float64Array.from(random.direction(2)), Float64Array.from(random.point(2, -9, 9))];
    expect(hullOf(2, vertices).support(z, origin)).toBe(new Hull(2, vertices).support(z, origin));
  }
});

test("a ring is convex in either winding, but not if it has a dent or winds twice", () => {
  expect(asConvex([0, 0, 2, 0, 2, 2, 0, 2])).toBeInstanceOf(ConvexPolygon);
  expect(asConvex([0, 2, 2, 2, 2, 0, 0, 0]).vertices).toEqual([0, 0, 2, 0, 2, 2, 0, 2]);
  expect(asConvex([0, 0, 1, 1e-9, 2, 0, 2, 2, 0, 2])).toBeUndefined();
  expect(asConvex([0, 2, 4, 1, 3].flatMap((k) => turn([[1, 0]], (2 * Math.PI * k) / 5)))).toBeUndefined();
});
