/** Holds the source to the diagram in docs/internals/architecture.md. */
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";

/** From the bottom up. A file may import from its own layer and those below. */
const LAYERS = [
  /^shared\/(error|input)\.ts|^shared\/schema\/(types|untrusted|vocabulary|suggestion)\.ts|^shared\/formats\/vocabulary\.ts/,
  ...["math", "budget", "regions", "spaces", "problem", "proof", "methods", "order", "obstacles"].map(
    (folder) => new RegExp(`^shared/solver/${folder}/`),
  ),
  /^shared\/solver\/(verify|planner|entries)\//,
  /^shared\/solver\/(solve|index|geometry)\.ts/,
  /^shared\/(schema|formats)\//,
  /^(sdk|worker)\//,
];

const SOLVER_FACE = ["shared/solver/index.ts", "shared/solver/geometry.ts"];

const root = new URL("../", import.meta.url);
const imports = new Map(
  ["shared", "sdk", "worker"]
    .flatMap((top) => readdirSync(new URL(top, root), { recursive: true }).map((name) => `${top}/${name}`))
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => {
      const found = readFileSync(new URL(file, root), "utf8").matchAll(
        /(?:from |import\(?) ?"(\.[^"]*\.ts)"/g,
      );
      return [file, [...found].map(([, target]) => posix.join(posix.dirname(file), target))];
    }),
);
const edgesWhere = (holds) =>
  [...imports].flatMap(([from, targets]) =>
    targets.filter((to) => holds(from, to)).map((to) => `${from} → ${to}`),
  );
const layerOf = (file) => LAYERS.findIndex((layer) => layer.test(file));
const isInSolver = (file) => file.startsWith("shared/solver/");

it("gives every file a layer, and finds its imports", () => {
  expect([...imports.keys()].filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(imports.get("shared/solver/index.ts")).toContain("shared/solver/solve.ts");
});

it("has no import that runs upwards", () => {
  expect(edgesWhere((from, to) => layerOf(to) > layerOf(from))).toEqual([]);
});

it("reaches the solver only through its face and its geometry", () => {
  expect(edgesWhere((from, to) => !isInSolver(from) && isInSolver(to) && !SOLVER_FACE.includes(to))).toEqual(
    [],
  );
});

it("has no cycle, not even of types", () => {
  const cycles = [];
  const finished = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!finished.has(file)) {
      for (const target of imports.get(file)) visit(target, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of imports.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});
