/** The stops in order with their legs, and then the barriers. Only the rows in sight exist, so a list of any length is light. */
import { type Stop, stopsOf } from "../../../shared/formats/stops.ts";
import type { JsonRegion } from "../../../shared/schema/types.ts";
import { byId, element, oncePerFrame } from "../dom.ts";
import { selectNeighbour } from "../map/actions.ts";
import type { View } from "../map/view.ts";
import { faultsByPlace } from "../model/faults.ts";
import { foundOrder, numberOf } from "../model/numbering.ts";
import {
  barrierPlaces,
  isEnd,
  type Place,
  regionAt,
  roleOf,
  stopPlaces,
  titleOf,
  withReordered,
} from "../model/sketch.ts";
import type { Outcome, State } from "../model/store.ts";
import { kindOf, lengthsOf, nameOf } from "./wording.ts";

/** As in the style sheet. */
const ROW_HEIGHT = 34;

/** The end of a closed path has a leg, but is no place of its own. */
function stopRows(state: State): Place[] {
  const { problem } = state.sketch;
  const places = stopPlaces(problem, foundOrder(state));
  return problem.closed && places.length > 0 ? [...places, "end"] : places;
}

function rowsOf(state: State): Place[] {
  return stopRows(state).concat(barrierPlaces(state.sketch.problem));
}

function markerOf(state: State, place: Place): HTMLElement {
  if (typeof place === "number") return element("span", { class: "badge" }, String(numberOf(state, place)));
  return element("span", { class: isEnd(place) ? `terminal ${place}` : `swatch ${roleOf(place)}` });
}

const legs = new WeakMap<Outcome, Stop[]>();

function legsOf(outcome: Outcome | undefined): Stop[] {
  // A search reports no legs on its way.
  if (!outcome?.solution || (outcome.isProvisional && !outcome.solution.tour.legs)) return [];
  if (!legs.has(outcome)) legs.set(outcome, stopsOf({ ...outcome.sketch, tour: outcome.solution.tour }));
  return legs.get(outcome) as Stop[];
}

function drawRows(view: View, list: HTMLElement): void {
  const { state } = view.store;
  const { sketch, outcome, selected } = state;
  const rows = rowsOf(state);
  const stops = legsOf(outcome).length === stopRows(state).length ? legsOf(outcome) : [];
  const write = outcome?.solution && lengthsOf(sketch.problem, outcome.solution.tour);
  const faulty = faultsByPlace(state);
  const sheet = list.firstElementChild as HTMLElement;
  sheet.style.height = `${rows.length * ROW_HEIGHT}px`;
  const first = Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT) - 4);
  const inSight = rows.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 9);
  const drawn = inSight.map((place, k) => {
    const region = regionAt(sketch, place);
    const stop = first + k > 0 ? stops[first + k] : undefined;
    const ordinary =
      typeof place === "number" ? kindOf(region as JsonRegion, view.chart.dimension) : titleOf(place);
    const row = element(
      "div",
      {
        id: `stop-${place}`,
        class: `row${faulty.has(place) ? " faulty" : ""}`,
        role: "option",
        "aria-selected": String(place === selected),
        "aria-posinset": String(first + k + 1),
        "aria-setsize": String(rows.length),
      },
      markerOf(state, place),
      element("span", { class: "name" }, region ? nameOf(region) || ordinary : "Back to the start"),
      ...[stop?.leg, stop?.total].map((length) =>
        element("span", { class: "figure" }, write && length !== undefined ? write(length) : ""),
      ),
    );
    row.style.top = `${(first + k) * ROW_HEIGHT}px`;
    return row;
  });
  sheet.replaceChildren(...drawn);
  if (selected !== undefined && inSight.includes(selected))
    list.setAttribute("aria-activedescendant", `stop-${selected}`);
  else list.removeAttribute("aria-activedescendant");
}

/**
 * A mouse may drag a row anywhere. A finger drags it by its number, and elsewhere scrolls.
 * A press selects nothing until it ends, because the inspector would open and move the rows under it.
 */
function listenToRows({ store }: View, list: HTMLElement): void {
  let held: { place: Place | undefined; canDrag: boolean } | undefined;
  const rowAt = ({ clientY }: MouseEvent): number =>
    Math.floor((clientY - list.getBoundingClientRect().top + list.scrollTop) / ROW_HEIGHT);
  list.addEventListener("pointerdown", (event) => {
    const target = event.target as Element;
    if (event.button !== 0 || !target.closest(".row")) return;
    const isGiven = store.state.sketch.problem.order !== "free";
    const canDrag = isGiven && (event.pointerType !== "touch" || target.matches(".badge"));
    held = { place: rowsOf(store.state)[rowAt(event)], canDrag };
    list.setPointerCapture(event.pointerId);
  });
  list.addEventListener("pointermove", (event) => {
    const { sketch } = store.state;
    const { start, regions } = sketch.problem;
    if (typeof held?.place !== "number" || !held.canDrag || !regions[held.place]) return;
    const to = Math.max(0, Math.min(regions.length - 1, rowAt(event) - (start ? 1 : 0)));
    if (to === held.place) return;
    const selected = store.state.selected === undefined ? undefined : to;
    store.edit({ sketch: withReordered(sketch, held.place, to), selected }, held);
    held.place = to;
  });
  for (const type of ["pointerup", "pointercancel"]) {
    list.addEventListener(type, () => {
      if (held && type === "pointerup") store.set({ selected: held.place });
      held = undefined;
    });
  }
  list.addEventListener("keydown", (event) => {
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity }[
      event.key
    ];
    if (steps === undefined || event.altKey) return;
    event.preventDefault();
    selectNeighbour(store, steps);
  });
}

export function mountStops(view: View): (state: State) => void {
  const list = byId("stops");
  const redraw = oncePerFrame(() => drawRows(view, list));
  list.addEventListener("scroll", redraw);
  new ResizeObserver(redraw).observe(list);
  listenToRows(view, list);

  let shown: State | undefined;
  return (state) => {
    if (state.source !== shown?.source) list.scrollTop = 0;
    drawRows(view, list);
    if (state.selected !== shown?.selected && state.selected !== undefined) {
      const top = rowsOf(state).indexOf(state.selected) * ROW_HEIGHT;
      list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
    }
    shown = state;
  };
}
