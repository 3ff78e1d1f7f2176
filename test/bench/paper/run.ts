/**
 * npm run bench:paper [-- --write]
 *
 * Fits each method's growth in n and in 1/ε, in counted work and in time. It fails if a tour is wrong or `disks`
 * misses a target. With --write it also redraws the plots and the tables of docs/internals/paper.md.
 */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import type { Method, Problem } from "../../../shared/schema/types.ts";
import { solve } from "../../../shared/solver/index.ts";
import { disjointDisks } from "../../support/families.ts";
import { tangentDisks } from "../../support/paper-families.ts";
import { duration, requireSolved } from "../harness.ts";
import { type Line, type Panel, plot } from "./plot.ts";
import { IN_SPACE, IN_THE_PLANE, type Sweep, WORKING_SIZES } from "./sweeps.ts";

const DOCS = new URL("../../../docs/internals/", import.meta.url);
const STEPS = 5;

interface Run {
  count: number;
  inverseEpsilon: number;
  work: number;
  milliseconds: number;
  /** How much longer than the optimum the tour really is. */
  excess: number;
}

/** The time is the least of two runs or more, in CPU time, so that a busy machine moves it little. */
function measure(problem: Problem, method: Method, epsilon: number): Run {
  const asked = { ...problem, method, epsilon };
  const { length: optimum } = solve({ ...problem, epsilon: 1e-9 });
  const tour = solve(asked);
  requireSolved(asked, tour, epsilon, { optimum, slack: 2e-9 * optimum });
  let milliseconds = Infinity;
  for (let runs = 0, spent = 0; runs < 2 || spent < 200; runs++) {
    const [cpu, clock] = [process.cpuUsage(), performance.now()];
    solve(asked);
    const { user, system } = process.cpuUsage(cpu);
    const elapsed = performance.now() - clock;
    milliseconds = Math.min(milliseconds, elapsed, (user + system) / 1000 || elapsed);
    spent += elapsed;
  }
  const excess = Math.max(1e-9, tour.length / optimum - 1);
  return {
    count: problem.regions.length,
    inverseEpsilon: 1 / epsilon,
    work: tour.work,
    milliseconds,
    excess,
  };
}

function evenInLogs(from: number, to: number): number[] {
  return Array.from({ length: STEPS }, (_, k) => from * (to / from) ** (k / (STEPS - 1)));
}

/** The slope of the least-squares line through the logarithms. */
function exponent(runs: Run[], x: keyof Run, y: keyof Run): number {
  const [xs, ys] = [x, y].map((key) => runs.map((run) => Math.log(run[key])));
  const mean = xs.reduce((sum, value) => sum + value) / xs.length;
  const along = (values: number[]): number =>
    values.reduce((sum, value, k) => sum + value * (xs[k] - mean), 0);
  return along(ys) / along(xs);
}

function runSweep(sweep: Sweep): Sweep & { byCount: Run[]; byEpsilon: Run[] } {
  const { method, input, family, inCount, inEpsilon } = sweep;
  console.error(`${method}, ${input}`);
  const byCount = evenInLogs(inCount[1], inCount[2]).map((n) =>
    measure(family(Math.round(n)), method, inCount[0]),
  );
  const byEpsilon = inEpsilon
    ? evenInLogs(inEpsilon[1], inEpsilon[2]).map((e) => measure(family(inEpsilon[0]), method, e))
    : [];
  return { ...sweep, byCount, byEpsilon };
}

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function growthTable(sweeps: ReturnType<typeof runSweep>[]): string {
  const fits = (runs: Run[], x: keyof Run): string[] =>
    (["work", "milliseconds"] as const).map((y) => (runs.length > 0 ? exponent(runs, x, y).toFixed(2) : "–"));
  return table(
    ["Method", "Input", "The paper's bound", "n: work", "n: time", "1/ε: work", "1/ε: time"],
    sweeps.map(({ method, input, bound, byCount, byEpsilon }) => [
      `\`${method}\``,
      input,
      bound,
      ...fits(byCount, "count"),
      ...fits(byEpsilon, "inverseEpsilon"),
    ]),
  );
}

function panel(title: string, xLabel: string, series: [string, Run[]][], x: keyof Run, y: keyof Run): Panel {
  return {
    title,
    xLabel,
    lines: series.map(([label, runs]): Line => ({ label, points: runs.map((run) => [run[x], run[y]]) })),
  };
}

function growthPlot(xLabel: string, series: [string, Run[]][], x: keyof Run): string {
  return plot(`Work and time against ${xLabel}`, [
    panel("Counted work", xLabel, series, x, "work"),
    panel("Milliseconds", xLabel, series, x, "milliseconds"),
  ]);
}

const [plane, space] = [IN_THE_PLANE, IN_SPACE].map((sweeps) => sweeps.map(runSweep));

const rivals = (
  [
    ["apart", disjointDisks(20)],
    ["tangent", tangentDisks(20, 1e-9)],
  ] as const
).flatMap(([input, problem]) =>
  (["disks", "fat"] as const).map((method): [string, Run[]] => [
    `${method}, ${input}`,
    evenInLogs(3e-2, 3e-4).map((epsilon) => measure(problem, method, epsilon)),
  ]),
);
const advantage = (pair: number, step: number, key: keyof Run): number =>
  rivals[2 * pair + 1][1][step][key] / rivals[2 * pair][1][step][key];

const tables = {
  plane: growthTable(plane),
  space: growthTable(space),
  uniform: table(
    ["ε", "Apart: work", "Apart: time", "Tangent: work", "Tangent: time"],
    [0, 2, 4].map((step) => [
      (1 / rivals[0][1][step].inverseEpsilon).toPrecision(1),
      ...[0, 1].flatMap((pair) =>
        (["work", "milliseconds"] as const).map((key) => `${advantage(pair, step, key).toFixed(1)}×`),
      ),
    ]),
  ),
  sizes: `${table(
    ["Method", "Input", "ε", "Time", "`auto` at 10⁻⁶"],
    WORKING_SIZES.map(([method, input, make, epsilon]) => {
      const times = [measure(make(), method, epsilon), measure(make(), "auto", 1e-6)];
      return [`\`${method}\``, input, String(epsilon), ...times.map((run) => duration(run.milliseconds))];
    }),
  )}\n\nMeasured with Node ${process.versions.node} on one core of ${cpus()[0].model.trim()}.`,
};
console.log(Object.values(tables).join("\n\n"));

if (process.argv.includes("--write")) {
  const plotted = [...plane, ...space].filter((sweep) => sweep.plotted);
  const plots = {
    regions: growthPlot(
      "regions",
      plotted.map(({ method, byCount }) => [method, byCount]),
      "count",
    ),
    epsilon: growthPlot(
      "1/ε",
      plotted.map(({ method, byEpsilon }) => [method, byEpsilon]),
      "inverseEpsilon",
    ),
    uniform: plot("Non-uniform against uniform spacing", [
      panel("Counted work, by what is proven", "1/ε", rivals, "inverseEpsilon", "work"),
      panel("Counted work, by what is reached", "length / optimum − 1", rivals, "excess", "work"),
    ]),
  };
  mkdirSync(new URL("paper/", DOCS), { recursive: true });
  for (const [name, svg] of Object.entries(plots)) writeFileSync(new URL(`paper/${name}.svg`, DOCS), svg);
  const page = new URL("paper.md", DOCS);
  const fill = (_: string, name: keyof typeof tables): string =>
    `<!-- ${name} -->\n${tables[name]}\n<!-- end -->`;
  writeFileSync(page, readFileSync(page, "utf8").replace(/<!-- (\w+) -->.*?<!-- end -->/gs, fill));
}

const disks = plane.find(({ method }) => method === "disks") as (typeof plane)[number];
const targets = {
  "disks is linear in n": Math.abs(exponent(disks.byCount, "count", "work") - 1) <= 0.1,
  "disks grows about as ε^-1/2": Math.abs(exponent(disks.byEpsilon, "inverseEpsilon", "work") - 0.5) <= 0.15,
  "disks beats uniform sampling": [0, 1].every((pair) => advantage(pair, STEPS - 1, "milliseconds") > 1),
};
console.log();
for (const [target, isMet] of Object.entries(targets)) console.log(`${isMet ? "met" : "MISSED"}: ${target}`);
if (Object.values(targets).includes(false)) process.exitCode = 1;
