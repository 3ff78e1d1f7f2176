import { expect, it } from "vitest";
import { readShape } from "../../../shared/solver/regions/table.ts";
import { Random } from "../../support/random.ts";

it("bounds a cut ball along the cut's normal to twelve digits, and never from above", () => {
  const random = new Random(3);
  for (let trial = 0; trial < 200; trial++) {
    const normal = random.direction(3);
    const offset = random.between(-1, 1);
    const balls = [2, 3].map((radius) => ({ center: random.point(3, -0.4, 0.4), radius }));
    const shape = readShape(
      { type: "intersection", balls, halfspaces: [{ normal, offset }] },
      { dimension: 0 },
    );
    const least = shape.support(
      Float64Array.from(normal, (x) => -x),
      new Float64Array(3),
    );
    expect(least).toBeLessThanOrEqual(-offset);
    expect(least).toBeGreaterThan(-offset - 1e-12);
  }
});
