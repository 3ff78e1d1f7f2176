import { expect, it } from "vitest";
import { solve, solveCells, solveConic, solveEarth } from "../../../shared/solver/index.ts";

const disk = { type: "ball", center: [3, 4], radius: 1 };
const from = (region, more) => ({ start: [0, 0], regions: [region], ...more });

const PROBLEMS = {
  convex: from(disk, { certificate: true, path: true, obstacles: [] }),
  "convex by conic": from(disk, { method: "conic" }),
  "convex by cells": from(disk, { method: "cells" }),
  circle: from({ ...disk, type: "sphere" }),
  sphere: { start: [0, 0, 0], regions: [{ type: "sphere", center: [1, 0, 0], radius: 5 }] },
  earth: from(disk, { space: "wgs84", path: true, certificate: true }),
  "round earth": from(disk, { space: "fai-sphere", method: "cells" }),
  "free order": from(disk, { order: "free" }),
  "free order on the earth": from(disk, { order: "free", space: "wgs84" }),
  obstacle: from(disk, { obstacles: [{ ...disk, center: [9, 9] }] }),
  fence: from(disk, { fence: { ...disk, radius: 9 } }),
  paper: from(disk, { closed: true, method: "disks" }),
  oracle: from({ type: "oracle", closest: () => [3, 4] }),
};

it.each([
  ["solveConic", solveConic, ["convex", "convex by conic"]],
  ["solveCells", solveCells, ["convex", "convex by conic", "convex by cells", "circle", "sphere"]],
  ["solveEarth", solveEarth, ["earth", "round earth"]],
])("%s gives what solve gives, and points to solve for what it does not carry", (_, entry, carried) => {
  for (const [name, problem] of Object.entries(PROBLEMS)) {
    if (carried.includes(name)) expect(entry(problem), name).toEqual(solve(problem));
    else {
      expect(() => entry(problem), name).toThrow(
        expect.objectContaining({
          code: "method_not_applicable",
          message: expect.stringMatching(/(call|use) solve/),
        }),
      );
    }
  }
});
