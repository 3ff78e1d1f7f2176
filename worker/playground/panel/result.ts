/** The length, its proof and its time; how they compare with the optimum; or why there is no tour. */
import { describeSaving } from "../../../shared/formats/missions/index.ts";
import { byId, element, say } from "../dom.ts";
import { causeOf, describeFault } from "../model/faults.ts";
import { isPaperMethod } from "../model/methods.ts";
import type { Sketch } from "../model/sketch.ts";
import { currentOutcome, type Solution, type State, type TimedTour } from "../model/store.ts";
import { describeProof, describeStop, describeTime, lengthsOf } from "./wording.ts";

function showComparison({ problem }: Sketch, solution: Solution | undefined): void {
  byId("comparison").hidden = !solution?.optimum;
  if (!solution?.optimum) return;
  const { tour, optimum } = solution;
  const write = lengthsOf(problem, tour);
  const best = optimum.tour.status === "solved" ? "optimum" : "best known";
  const row = (name: string, { tour, milliseconds }: TimedTour): HTMLElement =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      element("td", {}, write(tour.length)),
      element("td", {}, describeTime(milliseconds)),
    );
  byId("compared").replaceChildren(row(tour.method, solution), row(best, optimum));
}

function showFigures({ outcome, sketch: latest }: State): void {
  const { sketch = latest, solution, edge, isProvisional } = outcome ?? {};
  const { problem, speedSection } = sketch;
  const tour = solution?.tour;
  const write = tour && lengthsOf(problem, tour);
  say(byId("length"), write ? write(tour.length) : "–");
  const time = solution && `${describeTime(solution.milliseconds)}${edge ? " round trip" : ""}`;
  say(byId("effort"), tour?.method ? `${tour.method} · ${time}` : time);
  say(
    byId("speed-section"),
    write && speedSection !== undefined ? `Speed section ${write(speedSection)}` : "",
  );
  say(byId("saving"), tour && describeSaving({ ...sketch, tour })?.replace(/^as/, "As"));
  say(byId("stop-reason"), tour && !isProvisional ? describeStop(tour) : "");
  say(byId("tour-warnings"), tour?.warnings?.join(" "));
}

function verdictOf({ outcome, slow, sketch }: State): [status: string, words: string] {
  if (outcome?.isProvisional && sketch.problem.order === "free")
    return ["searching", "Searching for a shorter order…"];
  if (slow || !outcome || outcome.isProvisional) return ["busy", "Solving…"];
  const tour = outcome.solution?.tour;
  if (tour)
    return [tour.reason === "order" ? "found" : tour.status, describeProof(tour, outcome.sketch.problem)];
  if (outcome.fault?.code === "aborted") return ["stopped", "Stopped before it found a path"];
  return ["failed", outcome.fault?.code === "unreachable" ? "No allowed path reaches everything" : "No path"];
}

export function showResult(state: State): void {
  const { outcome, slow, sketch } = state;
  const [status, words] = verdictOf(state);
  const result = byId("result");
  result.dataset.status = status;
  result.setAttribute("aria-busy", String(!currentOutcome(state)));
  say(byId("proof"), words);
  showFigures(state);
  showComparison(sketch, outcome?.solution);

  const fault = slow ? undefined : outcome?.fault;
  const cause = fault && fault.code !== "aborted" ? causeOf(fault) : undefined;
  for (const each of ["problem", "method", "edge", "key"]) {
    say(
      byId(`${each}-error`),
      fault && each === cause ? describeFault(fault, outcome?.sketch.problem.method) : "",
    );
  }
  const foundNone = fault?.code === "budget_too_small" && !isPaperMethod(sketch.problem.method);
  byId("method").setAttribute("aria-invalid", String(cause === "method" && !foundNone));
  byId("api-key").setAttribute("aria-invalid", String(cause === "key"));
  byId("cancel").hidden = !slow;
  byId("retry").hidden = !(fault?.code === "aborted" || fault?.code === "internal" || cause === "edge");
  const reason = currentOutcome(state)?.solution?.tour.reason;
  byId("longer").hidden = reason !== "order" && reason !== "budget" && !foundNone;
}
