import { expect, it } from "vitest";
import { Work } from "../../../shared/solver/budget/work.ts";
import { toTour } from "../../../shared/solver/proof/status.ts";

const tourOf = (fields, plainBound) =>
  toTour(
    { points: Float64Array.of(3, 4), length: 5, lowerBound: 5, ...fields },
    2,
    "cells",
    { epsilon: 1e-6, work: new Work(1) },
    plainBound,
  );

it("puts a bound just above the length down to rounding", () => {
  expect(tourOf({ lowerBound: 5 + 1e-14 })).toMatchObject({ status: "solved", lowerBound: 5, gap: 0 });
});

it.each([5.0001, 8, Infinity, NaN])(
  "takes a bound of %d for a fault, and gives the plain one",
  (lowerBound) => {
    expect(tourOf({ lowerBound }, 2)).toMatchObject({
      status: "stopped",
      lowerBound: 2,
      gap: 0.6,
      reason: "precision",
      detail: expect.stringContaining("failed its check"),
    });
    expect(tourOf({ lowerBound }).lowerBound).toBe(0);
  },
);

it.each([{ length: NaN }, { length: Infinity }, { points: Float64Array.of(3, NaN) }])(
  "never hands out %o",
  (fields) => {
    expect(() => tourOf(fields)).toThrow(expect.objectContaining({ code: "internal" }));
  },
);

it("gives the plain tour and the plain bound for a tour that is lost", () => {
  const lost = { points: Float64Array.of(NaN, 4), length: NaN, lowerBound: 5 };
  const plain = () => ({ points: Float64Array.of(6, 8), length: 10, lowerBound: 0 });
  const tour = toTour(lost, 2, "cells", { epsilon: 1e-6, work: new Work(1) }, 2, plain);
  expect(tour).toMatchObject({ status: "stopped", points: [[6, 8]], length: 10, lowerBound: 2 });
});
