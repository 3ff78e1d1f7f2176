import { expect, test } from "vitest";
import { checkRings } from "../../../shared/solver/regions/rings.ts";
import { Random } from "../../support/random.ts";

const square = (low, high) => [low, low, high, low, high, high, low, high];

function turned(ring, angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return ring.map((value, k) => (k % 2 ? sin * ring[k - 1] + cos * value : cos * value - sin * ring[k + 1]));
}

function faultOf(rings) {
  try {
    checkRings(rings);
  } catch (error) {
    return error;
  }
}

const GOOD = {
  "repeated, collinear and closing vertices": [[0, 0, 2, 0, 2, 0, 4, 0, 4, 4, 2, 1, 0, 4, 0, 0]],
  "a spike of no width": [[0, 0, 4, 0, 4, 2, 9, 2, 6, 2, 4, 2, 4, 4, 2, 1, 0, 4]],
  "a vertex on another edge": [[0, 0, 6, 0, 6, 4, 3, 0, 0, 4]],
  "two lobes that share a vertex": [[0, 0, 2, 2, 4, 0, 4, 4, 2, 2, 0, 4]],
  "a hole cut open to the outside": [[0, 0, 6, 0, 6, 6, 0, 6, 0, 0, 2, 2, 2, 4, 4, 4, 4, 2, 2, 2]],
  "a hole that touches the outline": [square(0, 6), [3, 0, 4, 2, 2, 2]],
  "a hole along the outline": [square(0, 6), [2, 0, 4, 0, 3, 2]],
  "holes that touch each other": [square(0, 6), square(1, 3), square(3, 5)],
  "a closing vertex that rounding moved": [[1, 0, 0, 3, -3, 0, -1, -1, 0, -3, 1 - 1e-16, 2e-16]],
};

test.each(Object.entries(GOOD))("rings with %s pass at any angle", (_, rings) => {
  for (let step = 0; step < 200; step++) {
    expect(faultOf(rings.map((ring) => turned(ring, step * 0.1)))).toBeUndefined();
  }
});

test("a ring that crosses itself is refused with the two edges named", () => {
  const fault = faultOf([[0, 0, 4, 0, 0, 3, 4, 3]]);
  expect(fault).toMatchObject({ code: "self_intersection", path: "vertices" });
  expect(fault.message).toContain("vertices[1] to vertices[2] and vertices[3] to vertices[0] cross");
});

test.each([
  ["a crossing at a vertex", [[0, 0, 2, 2, 4, 4, 4, 0, 2, 2, 0, 4]], "self_intersection", "vertices"],
  ["a ring that goes round twice", [[...square(0, 4), ...square(0, 4)]], "self_intersection", "vertices"],
  ["a hole across the outline", [square(0, 4), square(3, 5)], "self_intersection", "holes[0]"],
  ["a hole outside", [square(0, 4), square(1, 2), square(5, 6)], "invalid_input", "holes[1]"],
  ["a hole round the outline", [square(1, 2), square(0, 4)], "invalid_input", "holes[0]"],
  ["a hole in a hole", [square(0, 9), square(1, 8), square(3, 4)], "invalid_input", "holes[1]"],
])("%s is refused at any angle", (_, rings, code, path) => {
  for (let step = 0; step < 50; step++) {
    expect(faultOf(rings.map((ring) => turned(ring, step * 0.4)))).toMatchObject({ code, path });
  }
});

test("lattice rings pass just if no edges cross and every point is wound once or not at all", () => {
  const random = new Random(1);
  const side = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  const probes = Array.from({ length: 900 }, (_, k) => [
    ((k % 30) + 0.371) / 10,
    (Math.floor(k / 30) + 0.613) / 10,
  ]);
  let passed = 0;
  for (let run = 0; run < 1500; run++) {
    const ring = Array.from({ length: random.integer(4, 8) }, () => [
      random.integer(0, 3),
      random.integer(0, 3),
    ]);
    const edges = ring.map((from, k) => [from, ring[(k + 1) % ring.length]]);
    const straddles = ([a, b], [c, d]) => side(a, b, c) * side(a, b, d) < 0;
    const crosses = edges.some((e) => edges.some((f) => straddles(e, f) && straddles(f, e)));
    const winding = (p) =>
      edges.reduce((sum, [a, b]) => {
        const rise = Number(b[1] > p[1]) - Number(a[1] > p[1]);
        return sum + (rise === side(a, b, p) ? rise : 0);
      }, 0);
    const windings = crosses ? [] : [...new Set(probes.map(winding))].filter(Boolean);
    const isGood = !crosses && windings.length <= 1 && windings.every((value) => Math.abs(value) === 1);
    expect(faultOf([ring.flat()]) === undefined, JSON.stringify(ring)).toBe(isGood);
    passed += Number(isGood);
  }
  expect(passed).toBeGreaterThan(200);
});

test("one crossing is found among 30,000 long spikes", () => {
  const count = 30_000;
  const ring = Array.from({ length: count }, (_, k) =>
    turned([k % 2 ? 0.01 : 1, 0], (2 * Math.PI * k) / count),
  ).flat();
  expect(faultOf([ring])).toBeUndefined();
  ring.splice(2000, 2, ...turned([0.9, 0], (2 * Math.PI * 1003) / count));
  expect(faultOf([ring]).message).toContain("vertices[1000]");
});
