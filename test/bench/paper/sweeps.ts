/** What is measured: each method on a family that it admits, beside the paper's bound. */
import type { PaperMethod, Problem, Region } from "../../../shared/schema/types.ts";
import {
  ballsInSpace,
  disjointDisks,
  disjointPolygons,
  overlappingBallsInSpace,
  overlappingDisks,
  overlappingPolygons,
} from "../../support/families.ts";
import { tangentDisks } from "../../support/paper-families.ts";

export interface Sweep {
  method: PaperMethod;
  input: string;
  family: (count: number) => Problem;
  /** The paper's running time, less its log log n. */
  bound: string;
  /** A fixed epsilon, and the least and most regions. */
  inCount: [epsilon: number, least: number, most: number];
  /** A fixed number of regions, and the loosest and tightest epsilon. Nothing for an exact method. */
  inEpsilon?: [count: number, loosest: number, tightest: number];
  /** Whether it stands for its method in the plots. */
  plotted?: true;
}

/** Thin ellipses side by side, each as long as the whole tour: the case that the bounds in n are for. */
function slats(count: number): Problem {
  const regions = Array.from({ length: count }, (_, i): Region => {
    const share = (i + 0.5) / count;
    return {
      type: "ellipsoid",
      center: [share, 0.5 + 0.2 * Math.sin(Math.PI * share)],
      axes: [
        [0.4 / count, 0],
        [0, 0.5],
      ],
    };
  });
  return { start: [0, 0], end: [1, 0], regions };
}

export const IN_THE_PLANE: Sweep[] = [
  {
    method: "unions",
    input: "disks",
    family: disjointDisks,
    bound: "n²/ε",
    inCount: [0.02, 100, 1600],
    inEpsilon: [20, 1e-2, 3e-4],
    plotted: true,
  },
  {
    method: "unions",
    input: "slats",
    family: slats,
    bound: "n²/ε",
    inCount: [0.1, 10, 80],
    inEpsilon: [10, 3e-2, 1e-3],
  },
  {
    method: "unions",
    input: "overlapping disks",
    family: overlappingDisks,
    bound: "n³/ε",
    inCount: [0.02, 50, 800],
    inEpsilon: [20, 3e-2, 1e-3],
  },
  {
    method: "polygon-unions",
    input: "overlapping 16-gons",
    family: overlappingPolygons,
    bound: "n²/ε · log(n/ε)",
    inCount: [0.02, 100, 1600],
    inEpsilon: [20, 1e-2, 3e-4],
    plotted: true,
  },
  {
    method: "exact-polygons",
    input: "16-gons",
    family: disjointPolygons,
    bound: "n²",
    inCount: [1e-9, 300, 10_000],
    plotted: true,
  },
  {
    method: "polygonal",
    input: "disks",
    family: disjointDisks,
    bound: "n^2.5/√ε",
    inCount: [1e-3, 100, 1600],
    inEpsilon: [20, 1e-4, 1e-7],
    plotted: true,
  },
  {
    method: "polygonal",
    input: "slats",
    family: slats,
    bound: "n^2.5/√ε",
    inCount: [1e-3, 20, 320],
    inEpsilon: [20, 1e-4, 1e-7],
  },
  {
    method: "polygonal",
    input: "overlapping disks",
    family: overlappingDisks,
    bound: "n^3.5/√ε",
    inCount: [1e-2, 50, 800],
    inEpsilon: [20, 1e-4, 1e-7],
  },
  {
    method: "fat",
    input: "16-gons",
    family: disjointPolygons,
    bound: "n/ε",
    inCount: [0.02, 100, 1600],
    inEpsilon: [20, 1e-2, 3e-4],
    plotted: true,
  },
  {
    method: "fat-polygonal",
    input: "disks",
    family: disjointDisks,
    bound: "n²/√ε",
    inCount: [1e-3, 100, 1600],
    inEpsilon: [20, 1e-4, 1e-7],
    plotted: true,
  },
  {
    method: "grouped",
    input: "disks",
    family: disjointDisks,
    bound: "n/ε²",
    inCount: [0.05, 300, 5000],
    inEpsilon: [2000, 1e-1, 3e-3],
    plotted: true,
  },
  {
    method: "disks",
    input: "disks",
    family: disjointDisks,
    bound: "n/√ε · log(1/ε) + 1/ε",
    inCount: [1e-3, 100, 3000],
    inEpsilon: [20, 1e-4, 1e-7],
    plotted: true,
  },
  {
    method: "disks",
    input: "disks 10⁻⁹ apart",
    family: (count) => tangentDisks(count, 1e-9),
    bound: "n/√ε · log(1/ε) + 1/ε",
    inCount: [1e-2, 100, 1600],
    inEpsilon: [20, 1e-3, 1e-5],
  },
];

export const IN_SPACE: Sweep[] = [
  {
    method: "unions",
    input: "overlapping balls",
    family: overlappingBallsInSpace,
    bound: "n⁵/ε⁴",
    inCount: [0.3, 20, 160],
    inEpsilon: [10, 0.3, 0.05],
  },
  {
    method: "fat",
    input: "balls",
    family: ballsInSpace,
    bound: "n/ε⁴",
    inCount: [0.3, 50, 400],
    inEpsilon: [12, 0.2, 0.03],
  },
  {
    method: "balls",
    input: "balls",
    family: ballsInSpace,
    bound: "n/ε² · log²(1/ε) + 1/ε⁴",
    inCount: [0.05, 50, 400],
    inEpsilon: [15, 3e-2, 1e-3],
    plotted: true,
  },
];

/** Single runs of a size that people would try. */
export const WORKING_SIZES: [method: PaperMethod, input: string, problem: () => Problem, epsilon: number][] =
  [
    ["unions", "8 overlapping 16-gons", () => overlappingPolygons(8), 0.05],
    ["unions", "3 balls in space", () => ballsInSpace(3), 0.5],
    ["fat", "200 16-gons", () => disjointPolygons(200), 0.02],
    ["fat", "12 balls in space", () => ballsInSpace(12), 0.3],
    ["disks", "10,000 disks", () => disjointDisks(10_000), 1e-3],
    ["balls", "15 balls in space", () => ballsInSpace(15), 0.05],
  ];
