import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { withRegion, withSettings } from "../../worker/playground/model/sketch.ts";
import { currentOutcome, Store } from "../../worker/playground/model/store.ts";
import { jobs } from "../../worker/playground/solving/jobs.ts";
import { LiveSolver } from "../../worker/playground/solving/live.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const diskAt = (y) => ({ type: "ball", center: [40, y], radius: 10 });
const ARCH = { problem: { start: [0, 0], end: [80, 0], regions: [diskAt(40)] } };

/** The real jobs, on a thread where each takes the given time. The edge is the same solver. */
function start(milliseconds, sketch = ARCH) {
  const store = new Store({ label: "", sketch });
  const log = [];
  let stop = () => {};
  const thread = {
    run: (name, subject) =>
      new Promise((resolve, reject) => {
        log.push(name);
        const timer = setTimeout(resolve, milliseconds);
        stop = () => {
          clearTimeout(timer);
          reject(new Error("stopped"));
        };
      }).then(() => jobs[name === "solveAtEdge" ? "solve" : name](subject)),
    interrupt: () => false,
    stop() {
      log.push("stop");
      stop();
    },
  };
  return {
    store,
    log,
    solver: new LiveSolver(store, thread),
    move: (y) => store.edit({ sketch: withRegion(store.state.sketch, 0, diskAt(y)) }),
    length: () => currentOutcome(store.state)?.solution?.tour.length,
  };
}

test("the edits made during a solve come to one more, which the planner takes", async () => {
  const { log, move, length } = start(10);
  for (const y of [35, 30, 25, 19]) move(y);
  await vi.advanceTimersByTimeAsync(15);
  expect(length()).toBeUndefined();
  await vi.runAllTimersAsync();
  expect(log).toEqual(["solve", "replan"]);
  expect(length()).toBeCloseTo(82, 3);
});

test("a new setting, another problem or a fault makes the next solve begin afresh", async () => {
  const { store, log, move, length } = start(10, { problem: { regions: [diskAt(40)] } });
  const steps = [
    () => store.open({ label: "", sketch: { problem: { regions: [{ type: "point", at: [1, 2, 3] }] } } }),
    () => store.open({ label: "", sketch: ARCH }),
    () => store.edit({ sketch: withSettings(store.state.sketch, { epsilon: 1e-8 }) }),
    () => move(Number.NaN),
    () => move(19),
  ];
  for (const step of steps) {
    await vi.runAllTimersAsync();
    step();
  }
  await vi.runAllTimersAsync();
  expect(log).toEqual(["solve", "solve", "solve", "solve", "replan", "solve"]);
  expect(length()).toBeCloseTo(82, 3);
});

test("the tour of a problem that has been closed is never shown", async () => {
  const { store } = start(10);
  const shown = [];
  store.subscribe(({ outcome }) => outcome && shown.push(outcome.solution.tour.length));
  store.open({ label: "", sketch: { problem: { start: [0, 0], end: [3, 4], regions: [] } } });
  await vi.runAllTimersAsync();
  expect(shown).toEqual([5]);
});

test("a long solve gives way to an edit", async () => {
  const { store, log, move, length } = start(60_000);
  move(19);
  await vi.advanceTimersByTimeAsync(500);
  expect([log, store.state.slow]).toEqual([["solve", "stop", "solve"], true]);
  await vi.runAllTimersAsync();
  expect([length(), store.state.slow]).toEqual([expect.closeTo(82, 3), false]);
});

test("a solve that is stopped stays stopped until it is asked for again", async () => {
  const { store, log, solver, length } = start(60_000);
  await vi.advanceTimersByTimeAsync(500);
  solver.cancel();
  await vi.runAllTimersAsync();
  expect([log, store.state.outcome.fault.code, store.state.slow]).toEqual([
    ["solve", "stop"],
    "aborted",
    false,
  ]);
  solver.retry();
  await vi.runAllTimersAsync();
  expect(length()).toBeCloseTo(100, 3);
});

/** A search that goes on until it is interrupted, and then takes `delay` to end. */
function search(delay) {
  const store = new Store({ label: "", sketch: { problem: { ...ARCH.problem, order: "free" } } });
  const log = [];
  let end = () => {};
  const thread = {
    run: (name, subject) =>
      new Promise((resolve) => {
        log.push(name);
        end = () => resolve(jobs[name](subject));
      }),
    interrupt() {
      setTimeout(end, delay);
      return true;
    },
    stop: () => log.push("stop"),
  };
  return { store, log, thread, solver: new LiveSolver(store, thread) };
}

test("a search that an edit cut short is never the answer, even if the edit is undone", async () => {
  const { store, log, solver, thread } = search(10);
  thread.onProgress({ work: 1, length: 120, lowerBound: 90, order: [0], points: [[40, 45]] });
  expect([store.state.outcome.solution.tour.length, currentOutcome(store.state)]).toEqual([120, undefined]);
  store.edit({ sketch: withRegion(store.state.sketch, 0, diskAt(19)) });
  store.undo();
  await vi.runAllTimersAsync();
  expect([log, currentOutcome(store.state)]).toEqual([["solve", "replan"], undefined]);
  solver.cancel();
  await vi.runAllTimersAsync();
  expect(currentOutcome(store.state).solution.tour.length).toBeCloseTo(100, 3);
  expect(log).not.toContain("stop");
});

test("a search that does not end when asked is ended by force", async () => {
  const { store, log, solver } = search(1e9);
  store.edit({ sketch: withRegion(store.state.sketch, 0, diskAt(19)) });
  await vi.advanceTimersByTimeAsync(3000);
  expect(log).toEqual(["solve", "stop", "solve"]);
  solver.cancel();
  await vi.advanceTimersByTimeAsync(3000);
  expect([log.at(-1), currentOutcome(store.state).fault.code]).toEqual(["stop", "aborted"]);
});

test("Stop just after an edit stops the edited problem too", async () => {
  const { store, log, solver } = search(10);
  store.edit({ sketch: withRegion(store.state.sketch, 0, diskAt(19)) });
  solver.cancel();
  await vi.runAllTimersAsync();
  expect([log, currentOutcome(store.state).fault.code]).toEqual([["solve", "stop"], "aborted"]);
});

test.each([
  [1, 22],
  [1000, 4],
])("if the edge answers in %i ms, a drag of two seconds sends %i requests at most", async (delay, most) => {
  const { store, log, move, length } = start(delay);
  await vi.runAllTimersAsync();
  store.set({ edge: { baseUrl: "" } });
  for (let k = 399; k >= 0; k--) {
    await vi.advanceTimersByTimeAsync(5);
    move(19 + k / 20);
  }
  await vi.runAllTimersAsync();
  expect(new Set(log.slice(1))).toEqual(new Set(["solveAtEdge"]));
  expect(log.length - 1).toBeLessThanOrEqual(most);
  expect(length()).toBeCloseTo(82, 3);
});
