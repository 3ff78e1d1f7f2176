/** The edits that the pointer, the keyboard and the buttons share. */
import type { JsonRegion, Point } from "../../../shared/schema/types.ts";
import { placesOf, regionAt, withInserted, withRegion, withRemoved, withReordered } from "../model/sketch.ts";
import type { State, Store } from "../model/store.ts";
import type { View } from "./view.ts";

/** In pixels, of a shape that is placed and not drawn. */
const USUAL_RADIUS = 40;

/** A new region comes after the one that is selected, or else last. */
export function added({ sketch, selected }: State, region: JsonRegion): Pick<State, "sketch" | "selected"> {
  const last = sketch.problem.regions.length;
  const index = typeof selected === "number" ? selected + 1 : selected === "start" ? 0 : last;
  return { sketch: withInserted(sketch, index, region), selected: index };
}

/** A disk or a circle about a pixel, through another if that is given. */
export function roundRegion(
  { chart, camera }: View,
  type: "ball" | "sphere",
  at: Point,
  rim?: Point,
): JsonRegion {
  const center = chart.fromFlat(camera.rounded(camera.toFlat(at)));
  const { distance } = chart.measure(center, camera.toFlat(rim ?? [at[0] + USUAL_RADIUS, at[1]]));
  return { type, center, radius: rim ? distance : Number(distance.toPrecision(2)) };
}

function add(store: Store, region: JsonRegion): void {
  store.edit(added(store.state, region));
  store.set({ tool: "move" });
}

export function finishPolygon({ store, chart, draft }: View): void {
  if (draft.length >= 3) add(store, { type: "polygon", vertices: draft.map((flat) => chart.fromFlat(flat)) });
}

/** Finishes the polygon being drawn, or puts a shape of the chosen kind in the middle of the map. */
export function placeShape(view: View): void {
  const { store, camera } = view;
  const { tool } = store.state;
  const [x, y] = [camera.width / 2, camera.height / 2];
  if (tool === "ball" || tool === "sphere") add(store, roundRegion(view, tool, [x, y]));
  if (tool !== "polygon") return;
  if (view.draft.length === 0) {
    view.draft = Array.from({ length: 5 }, (_, k) => {
      const angle = (2 * Math.PI * k) / 5;
      return camera.rounded(
        camera.toFlat([x + USUAL_RADIUS * Math.sin(angle), y - USUAL_RADIUS * Math.cos(angle)]),
      );
    });
  }
  finishPolygon(view);
}

export function changeSelected(
  store: Store,
  change: (region: JsonRegion) => JsonRegion,
  gesture?: unknown,
): void {
  const { sketch, selected } = store.state;
  const region = regionAt(sketch, selected);
  if (region && selected !== undefined)
    store.edit({ sketch: withRegion(sketch, selected, change(region)) }, gesture);
}

export function removeSelected(store: Store): void {
  const { sketch, selected } = store.state;
  if (selected !== undefined) store.edit({ sketch: withRemoved(sketch, selected), selected: undefined });
}

export function reorderSelected(store: Store, steps: number, gesture?: unknown): void {
  const { sketch, selected } = store.state;
  if (typeof selected !== "number") return;
  const to = Math.max(0, Math.min(sketch.problem.regions.length - 1, selected + steps));
  if (to !== selected) store.edit({ sketch: withReordered(sketch, selected, to), selected: to }, gesture);
}

/** With nothing selected, a step forward selects the first stop and a step back the last. */
export function selectNeighbour(store: Store, steps: number): void {
  const { sketch, selected } = store.state;
  const places = placesOf(sketch.problem);
  const from = selected === undefined ? (steps > 0 ? -1 : places.length) : places.indexOf(selected);
  store.set({ selected: places[Math.max(0, Math.min(places.length - 1, from + steps))] });
}
