/** The length, its proof and its time; how they compare with the optimum; or why there is no tour. */
import { byId, element, say } from "../dom.ts";
import { asSentence, causeOf, describeFault } from "../model/faults.ts";
import type { Sketch } from "../model/sketch.ts";
import { currentOutcome, type Solution, type State } from "../model/store.ts";
import { describeExcess, describeGap, describeProof, describeTime, lengthsOf } from "./wording.ts";

function showComparison({ problem }: Sketch, solution: Solution | undefined): void {
  byId("comparison").hidden = !solution?.optimum;
  if (!solution?.optimum) return;
  const { tour, optimum } = solution;
  const write = lengthsOf(problem, tour);
  const best = optimum.tour.status === "solved" ? "optimum" : "best known";
  const rows = [
    [solution, tour.method, describeExcess(tour, optimum.tour)],
    [optimum, best, ""],
  ] as const;
  const cells = rows.map(([{ tour, milliseconds }, name, excess]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      element("td", {}, write(tour.length)),
      element("td", {}, excess || describeTime(milliseconds)),
    ),
  );
  byId("compared").replaceChildren(...cells);
}

function showFigures({ problem, speedSection }: Sketch, solution: Solution | undefined): void {
  const tour = solution?.tour;
  const write = tour && lengthsOf(problem, tour);
  say(byId("length"), write ? write(tour.length) : "–");
  say(byId("gap"), tour ? describeGap(tour.gap) : "–");
  say(byId("time"), solution ? describeTime(solution.milliseconds) : "–");
  say(byId("ran"), tour?.method ?? "–");
  say(
    byId("speed-section"),
    write && speedSection !== undefined ? `Speed section ${write(speedSection)}` : "",
  );
  say(byId("stop-reason"), tour?.detail && asSentence(tour.detail));
}

function verdictOf({ outcome, slow }: State): [status: string, words: string] {
  if (slow || !outcome) return ["busy", "Solving…"];
  const tour = outcome.solution?.tour;
  if (tour) return [tour.status, describeProof(tour)];
  return outcome.fault?.code === "aborted"
    ? ["stopped", "Stopped before it found a path"]
    : ["failed", "No path"];
}

export function showResult(state: State): void {
  const { outcome, slow, sketch } = state;
  const [status, words] = verdictOf(state);
  const result = byId("result");
  result.dataset.status = status;
  result.setAttribute("aria-busy", String(!currentOutcome(state)));
  say(byId("proof"), words);
  say(byId("time-label"), outcome?.edge ? "Round trip" : "Time");
  showFigures(outcome?.sketch ?? sketch, outcome?.solution);
  showComparison(sketch, outcome?.solution);

  const fault = slow ? undefined : outcome?.fault;
  const cause = fault && fault.code !== "aborted" ? causeOf(fault) : undefined;
  for (const each of ["problem", "method", "edge", "key"]) {
    say(byId(`${each}-error`), fault && each === cause ? describeFault(fault) : "");
  }
  byId("method").setAttribute("aria-invalid", String(cause === "method"));
  byId("api-key").setAttribute("aria-invalid", String(cause === "key"));
  byId("cancel").hidden = !slow;
  byId("retry").hidden = !(fault?.code === "aborted" || fault?.code === "internal" || cause === "edge");
}
