/** Everything beside the map, drawn once a frame at most. */
import { printable, shortened } from "../../../shared/formats/wording.ts";
import { byId, element, oncePerFrame, say } from "../dom.ts";
import type { Opener } from "../exchange/opening.ts";
import type { View } from "../map/view.ts";
import { regionAt, withSettings } from "../model/sketch.ts";
import { currentOutcome, type Source, type State } from "../model/store.ts";
import type { LiveSolver } from "../solving/live.ts";
import { mountInspector } from "./inspector.ts";
import { mountJson } from "./json.ts";
import { mountMethods } from "./methods.ts";
import { showResult } from "./result.ts";
import { mountRules } from "./rules.ts";
import { mountSettings } from "./settings.ts";
import { mountStops } from "./stops.ts";
import { nameOf } from "./wording.ts";

/** A screen reader hears the result once the edits have paused for this many milliseconds. */
const QUIET = 500;

/** How many times as much work “Try longer” allows. */
const LONGER = 5;

/** About the most that a solve does with no budget given. One that found no path does not tell its own. */
const USUAL_WORK = 1e9;

function showSource({ label, notes = [], file, sketch }: Source): void {
  say(byId("source-name"), shortened(printable(sketch.title || label), 80));
  byId("notes").replaceChildren(...notes.map((note) => element("li", {}, note)));
  // Many notes scroll, and the keyboard must reach them.
  byId("notes").tabIndex = notes.length > 1 ? 0 : -1;
  byId("read-again").hidden = !file;
}

function announce(state: State): void {
  const region = regionAt(state.sketch, state.selected);
  const selection = region ? `${byId("inspected").textContent} ${nameOf(region)} selected. ` : "";
  const length = currentOutcome(state)?.solution ? `Length ${byId("length").textContent}. ` : "";
  say(byId("announcer"), `${selection}${length}${byId("proof").textContent}`);
}

export function mountPanel(view: View, solver: LiveSolver, opener: Opener): void {
  const { store } = view;
  const parts = [
    showResult,
    mountMethods(store),
    mountSettings(store),
    mountRules(view, opener),
    mountInspector(view),
    mountStops(view),
  ];
  let source: Source | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  function render(): void {
    const { state } = store;
    if (state.source !== source) showSource(state.source);
    source = state.source;
    say(byId("notice-text"), state.notice);
    byId("notice").hidden = !state.notice;
    for (const show of parts) show(state);
    clearTimeout(timer);
    timer = setTimeout(() => announce(state), QUIET);
  }
  const redraw = oncePerFrame(render);
  store.subscribe((state) => {
    // At once, so that the figures are never taken for those of the new sketch.
    if (!currentOutcome(state)) byId("result").setAttribute("aria-busy", "true");
    redraw();
  });
  render();
  mountJson(store);
  byId("cancel").addEventListener("click", () => solver.cancel());
  byId("retry").addEventListener("click", () => solver.retry());
  byId("longer").addEventListener("click", () => {
    const { sketch, outcome } = store.state;
    const spent = Math.max(outcome?.solution?.tour.work ?? 0, sketch.problem.maxWork ?? 0) || USUAL_WORK;
    store.edit({ sketch: withSettings(sketch, { maxWork: Math.min(1e15, LONGER * spent) }) });
  });
  byId("dismiss").addEventListener("click", () => store.set({ notice: undefined }));
}
