/**
 * The plane and the earth have separate geometries. Over a kilometre at the equator the two agree to
 * about 1e-8, so each one's tours test the other's bounds.
 */
import { expect, it } from "vitest";
import { solve } from "../../../../shared/solver/index.ts";
import { faultsOf } from "../../../support/faults.ts";
import { Random } from "../../../support/random.ts";

const DEGREES_PER_METRE = 180 / Math.PI / 6371e3;

/** One problem, with its points written by `place`. */
function generate(seed, place) {
  const random = new Random(seed);
  const span = random.pick([100, 300, 800]);
  const somewhere = () => random.point(2, -span, span);
  const star = ([x, y], radius, corners, least) =>
    Array.from({ length: corners }, (_, k) => {
      const angle = (2 * Math.PI * (k + 0.6 * random.next())) / corners;
      const reach = radius * random.between(least, 1);
      return place([x + reach * Math.cos(angle), y + reach * Math.sin(angle)]);
    });
  const part = () => {
    const center = somewhere();
    const radius = random.between(20, 400);
    const round = { center: place(center), radius };
    const bearings = { from: 45 * random.integer(0, 7), to: 45 * random.integer(0, 8) };
    return random.pick([
      { type: "point", at: place(center) },
      { type: "ball", ...round },
      { type: "sphere", ...round },
      { type: "sector", ...round, ...bearings, innerRadius: random.pick([0, radius / 2, radius]) },
      { type: "polyline", vertices: [center, somewhere(), somewhere()].map(place) },
      { type: "polygon", vertices: star(center, radius, random.integer(5, 12), 0.2) },
      {
        type: "polygon",
        vertices: star(center, radius, 9, 0.9),
        holes: [star(center, 0.6 * radius, 6, 0.5)],
      },
    ]);
  };
  const region = () => (random.next() < 0.2 ? { type: "union", parts: [part(), part()] } : part());
  const [start, end] = [somewhere(), somewhere()].map(place);
  const ends = random.pick([
    { start, end },
    { start },
    {},
    { start, closed: true },
    { closed: true },
    { closed: true },
  ]);
  return { ...ends, regions: Array.from({ length: random.integer(1, 9) }, region) };
}

it("proves the same optimum in the plane and on the earth", () => {
  for (let seed = 1; seed <= 600; seed++) {
    const flat = generate(seed, (point) => point);
    const round = {
      ...generate(seed, (point) => point.map((x) => x * DEGREES_PER_METRE)),
      space: "fai-sphere",
    };
    const [inPlane, onEarth] = [solve(flat), solve(round)];
    expect([...faultsOf(flat, inPlane, 1e-6), ...faultsOf(round, onEarth, 1e-5)], `seed ${seed}`).toEqual([]);
    expect(inPlane.lowerBound, `seed ${seed}`).toBeLessThan(onEarth.length + 1e-3);
    expect(onEarth.lowerBound, `seed ${seed}`).toBeLessThan(inPlane.length + 1e-3);
  }
});

it("measures to the end itself where an outline passes within rounding of it", () => {
  const at = (x, y) => [x * DEGREES_PER_METRE, y * DEGREES_PER_METRE];
  const regions = [
    {
      type: "union",
      parts: [
        { type: "point", at: at(500, 500) },
        { type: "ball", center: at(0, 0), radius: 100 },
      ],
    },
    { type: "ball", center: at(-100, 0), radius: 400 },
    { type: "segment", from: at(0, -100), to: at(0, -100) },
  ];
  const problem = { space: "fai-sphere", start: at(-100, -100), end: at(0, -100), regions };
  expect(faultsOf(problem, solve(problem), 1e-5, { optimum: 100, slack: 5e-8 })).toEqual([]);
});
