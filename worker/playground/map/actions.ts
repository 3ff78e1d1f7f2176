/** The edits that the pointer, the keyboard and the buttons share. */
import type { Area, JsonRegion, Point } from "../../../shared/schema/types.ts";
import { foundOrder } from "../model/numbering.ts";
import {
  isEnd,
  placesOf,
  type Role,
  regionAt,
  withFence,
  withInserted,
  withMoreObstacles,
  withRegion,
  withRemoved,
  withReordered,
} from "../model/sketch.ts";
import type { State, Store, Tool } from "../model/store.ts";
import type { View } from "./view.ts";

/** In pixels, of a shape that is placed and not drawn. */
const USUAL_RADIUS = 40;

type Edit = Pick<State, "sketch" | "selected">;

/** Whether a tool's clicks are the corners of a polygon. */
export function takesCorners(tool: Tool): tool is "polygon" | "obstacle" | "fence" {
  return tool === "polygon" || tool === "obstacle" || tool === "fence";
}

export function roleFor(tool: Tool): Role {
  return tool === "obstacle" || tool === "fence" ? tool : "region";
}

/** A new region comes after the one that is selected, or else last. A new fence replaces the old. */
export function added({ sketch, selected }: Edit, region: JsonRegion, role: Role): Edit {
  const { regions, obstacles = [] } = sketch.problem;
  if (role === "fence") return { sketch: withFence(sketch, region as Area), selected: "fence" };
  if (role === "obstacle") {
    const more = withMoreObstacles(sketch, [region as Area]);
    return { sketch: more, selected: `obstacle-${obstacles.length}` };
  }
  const index = typeof selected === "number" ? selected + 1 : selected === "start" ? 0 : regions.length;
  return { sketch: withInserted(sketch, index, region), selected: index };
}

/** The tool's shape about a pixel. It reaches to `rim` if that is given, and a sector faces it. */
export function shapeAbout({ chart, camera }: View, tool: Tool, at: Point, rim?: Point): JsonRegion {
  if (tool === "point") return { type: tool, at: chart.fromFlat(camera.rounded(camera.toFlat(rim ?? at))) };
  const center = chart.fromFlat(camera.rounded(camera.toFlat(at)));
  const { distance, bearing } = chart.measure(center, camera.toFlat(rim ?? [at[0], at[1] - USUAL_RADIUS]));
  const radius = rim ? distance : Number(distance.toPrecision(2));
  if (tool === "sector")
    return { type: tool, center, radius, from: (bearing + 315) % 360, to: (bearing + 45) % 360 };
  return { type: tool === "sphere" ? tool : "ball", center, radius };
}

function add(store: Store, region: JsonRegion): void {
  store.edit(added(store.state, region, roleFor(store.state.tool)));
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
  if (tool === "move") return;
  if (!takesCorners(tool)) {
    add(store, shapeAbout(view, tool, [x, y]));
    return;
  }
  if (view.draft.length === 0) {
    const reach = tool === "fence" ? Math.min(x, y) : USUAL_RADIUS;
    view.draft = Array.from({ length: 5 }, (_, k) => {
      const angle = (2 * Math.PI * k) / 5;
      return camera.rounded(camera.toFlat([x + reach * Math.sin(angle), y - reach * Math.cos(angle)]));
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

/** Makes the selected shape a region, an obstacle or the fence. */
export function recastSelected(store: Store, role: Role): void {
  const { sketch, selected } = store.state;
  const region = regionAt(sketch, selected);
  if (region && selected !== undefined && !isEnd(selected))
    store.edit(added({ sketch: withRemoved(sketch, selected) }, region, role));
}

export function reorderSelected(store: Store, steps: number, gesture?: unknown): void {
  const { sketch, selected } = store.state;
  if (typeof selected !== "number" || sketch.problem.order === "free") return;
  const to = Math.max(0, Math.min(sketch.problem.regions.length - 1, selected + steps));
  if (to !== selected) store.edit({ sketch: withReordered(sketch, selected, to), selected: to }, gesture);
}

/** With nothing selected, a step forward selects the first stop and a step back the last. */
export function selectNeighbour(store: Store, steps: number): void {
  const { sketch, selected } = store.state;
  const places = placesOf(sketch.problem, foundOrder(store.state));
  const from = selected === undefined ? (steps > 0 ? -1 : places.length) : places.indexOf(selected);
  store.set({ selected: places[Math.max(0, Math.min(places.length - 1, from + steps))] });
}
