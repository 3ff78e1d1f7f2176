/** What the path must keep to: its ends, the order, the clearance and a mission's geofence. */
import type { JsonProblem, Point } from "../../../shared/schema/types.ts";
import { byId, say } from "../dom.ts";
import type { Opener } from "../exchange/opening.ts";
import type { View } from "../map/view.ts";
import { withGeofence } from "../model/geofence.ts";
import { isPaperMethod } from "../model/methods.ts";
import { foundOrder } from "../model/numbering.ts";
import { barrierPlaces, isOnEarth, withGeometry, withRegions } from "../model/sketch.ts";
import type { State } from "../model/store.ts";

/** Whether the places are still those of a mission's file, which can then be read again in another order. */
function isMissionAsRead({ source, sketch: { mission, problem } }: State): boolean {
  const fields = ["start", "regions", "end", "closed"] as const;
  return (
    !!mission && !!source.file && fields.every((field) => problem[field] === source.sketch.problem[field])
  );
}

export function mountRules(view: View, opener: Opener): (state: State) => void {
  const { store, camera } = view;
  const [from, to] = ["from", "to"].map((id) => byId<HTMLSelectElement>(id));
  const [given, free, clearance] = ["given-order", "free-order", "clearance"].map(byId<HTMLInputElement>);
  const change = (changes: Partial<JsonProblem>): void =>
    store.edit({ sketch: withGeometry(store.state.sketch, changes) });
  const pointAt = (share: number): Point =>
    view.chart.fromFlat(camera.rounded(camera.toFlat([share * camera.width, camera.height / 2])));

  from.addEventListener("change", () =>
    change({ start: from.value === "point" ? pointAt(0.08) : undefined }),
  );
  to.addEventListener("change", () =>
    change({
      end: to.value === "point" ? pointAt(0.92) : undefined,
      closed: to.value === "closed" || undefined,
    }),
  );
  byId("order").addEventListener("change", () => {
    if (isMissionAsRead(store.state)) return void opener.reorder(free.checked ? "free" : "given");
    // The paper's methods choose no order, and a budget that suits one kind of solve does not suit the other.
    const plain = isPaperMethod(store.state.sketch.problem.method) && {
      method: undefined,
      epsilon: undefined,
    };
    change({ order: free.checked ? "free" : undefined, maxWork: undefined, ...plain });
  });
  byId("keep-order").addEventListener("click", () => {
    const order = foundOrder(store.state);
    if (!order) return;
    const sketch = withRegions(store.state.sketch, order);
    store.edit({
      sketch: withGeometry(sketch, { order: undefined, maxWork: undefined }),
      selected: undefined,
    });
    given.focus();
  });
  byId("keep-geofence").addEventListener("click", () => {
    store.edit({ sketch: withGeofence(store.state.sketch) ?? store.state.sketch });
    view.fit();
    byId("map").focus({ preventScroll: true });
  });
  clearance.addEventListener("change", () => {
    const isValid = clearance.checkValidity();
    clearance.setAttribute("aria-invalid", String(!isValid));
    say(byId("clearance-error"), isValid ? "" : "Give a distance of 0 or more.");
    if (isValid) change({ clearance: clearance.valueAsNumber || undefined });
  });

  let shown: JsonProblem | undefined;
  return (state) => {
    const { problem } = state.sketch;
    byId("keep-order").hidden = !foundOrder(state);
    byId("reorder-hint").hidden = problem.order === "free";
    // A mission with places that keep their turn is put in order as it is read.
    const isFree =
      problem.order === "free" || (isMissionAsRead(state) && state.source.options?.order === "free");
    (isFree ? free : given).checked = true;
    if (problem === shown) return;
    shown = problem;
    from.value = problem.start ? "point" : "free";
    to.value = problem.closed ? "closed" : problem.end ? "point" : "free";
    byId("geofence-offer").hidden = !withGeofence(state.sketch);
    byId("clearance-field").hidden = barrierPlaces(problem).length === 0;
    say(byId("clearance-label"), isOnEarth(problem) ? "Clearance (m)" : "Clearance");
    clearance.value = String(problem.clearance ?? 0);
    clearance.removeAttribute("aria-invalid");
    say(byId("clearance-error"), "");
  };
}
