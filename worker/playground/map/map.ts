/** The map, with the controls and messages that lie over it. */
import { axisNames } from "../../../shared/formats/stops.ts";
import { all, byId, oncePerFrame, say } from "../dom.ts";
import { faultsByPlace } from "../model/faults.ts";
import { regionAt } from "../model/sketch.ts";
import type { State, Store, Tool } from "../model/store.ts";
import { takesCorners } from "./actions.ts";
import { BaseMap } from "./base-map.ts";
import { centerOf } from "./chart.ts";
import { listenToPointers } from "./gestures.ts";
import { listenToKeys, ZOOM_STEP } from "./keys.ts";
import { paint } from "./paint.ts";
import { View } from "./view.ts";

/** From wrangler.toml, by way of the build. */
declare const TILES: { url: string; attribution: string; origin: string };

const HAS_MOUSE = matchMedia("(hover: hover)").matches;

function hintFor({ store, draft, chart }: View): string {
  const { tool, sketch, selected } = store.state;
  const click = HAS_MOUSE ? "Click" : "Tap";
  if (takesCorners(tool)) {
    if (draft.length === 0 && tool !== "polygon")
      return `${click} each corner in turn, or drag out a circle.`;
    return draft.length < 3 ? `${click} each corner in turn.` : `${click} the first corner to finish.`;
  }
  if (tool === "point") return `${click} to place it.`;
  if (tool === "sector") return `${click} to place it, or drag the way it faces.`;
  if (tool !== "move") return `${click} to place it, or drag out its radius.`;
  const type = regionAt(sketch, selected)?.type;
  if ((type === "polygon" || type === "polyline") && HAS_MOUSE) {
    return "Drag a dot to add a corner; double-click to remove one.";
  }
  if (chart.dimension > 2) {
    const [across, up] = chart.axes.map((axis) => axisNames(chart.dimension)[axis]);
    return `${chart.dimension} dimensions, seen with ${across} to the right and ${up} up.`;
  }
  if (sketch.problem.regions.length === 0) return "Choose a shape to add.";
  if (type && type !== "point") return "Drag it to move it, or a handle to resize it.";
  return "Drag any shape. The shortest path follows.";
}

/** Puts the first fault's message under its region. */
function showCallout(view: View, state: State): void {
  const { camera } = view;
  const callout = byId("callout");
  const [place, message] = [...faultsByPlace(state)][0] ?? [];
  const bounds = view.drawingAt(place)?.bounds;
  say(callout, bounds && camera.sees(bounds) ? message : "");
  if (!bounds || callout.hidden) return;
  const [x, bottom] = camera.toPixel([centerOf(bounds)[0], bounds.min[1]]);
  const { offsetWidth: width, offsetHeight: height } = callout;
  const fitsBelow = bottom + height + 60 < camera.height;
  const top = fitsBelow ? bottom + 12 : camera.toPixel(bounds.max)[1] - height - 12;
  callout.style.left = `${Math.max(8, Math.min(camera.width - width - 8, x - width / 2))}px`;
  callout.style.top = `${Math.max(60, top)}px`;
}

function suits({ chart }: View, tool: Tool): boolean {
  return chart.dimension === 2 || !(takesCorners(tool) || tool === "sector");
}

export function mountMap(store: Store): View {
  const canvas = byId<HTMLCanvasElement>("map");
  const view = new View(store);
  const { camera } = view;
  const tools = all<HTMLButtonElement>("[data-tool]", byId("tools"));

  function render(): void {
    const { state } = store;
    const canMap = TILES.url !== "" && view.chart.surface.isEarth;
    const isMapped = canMap && state.hasBaseMap === true;
    if (!isMapped) baseMap.rest();
    paint(canvas, view, isMapped ? baseMap : undefined);
    byId("base-map").hidden = !canMap;
    byId("base-map").setAttribute("aria-pressed", String(isMapped));
    say(
      byId("attribution"),
      !isMapped ? "" : baseMap.hasFailed ? "The base map could not be loaded." : TILES.attribution,
    );
    showCallout(view, state);
    say(byId("hint"), hintFor(view));
    canvas.dataset.tool = state.tool;
    for (const button of tools) {
      button.setAttribute("aria-pressed", String(button.dataset.tool === state.tool));
      button.disabled = !suits(view, button.dataset.tool as Tool);
    }
    byId<HTMLButtonElement>("undo").disabled = !store.canUndo;
    byId<HTMLButtonElement>("redo").disabled = !store.canRedo;
  }
  const redraw = oncePerFrame(render);
  const baseMap = new BaseMap(TILES.url, redraw);
  byId("base-map").title = `Base map, loaded from ${TILES.origin}`;

  store.subscribe((state, before) => {
    if (state.selected !== before.selected) view.reveal(state.selected);
    if (!suits(view, state.tool)) store.set({ tool: "move" });
    redraw();
  });
  new ResizeObserver(([{ contentRect }]) => {
    Object.assign(camera, { width: contentRect.width, height: contentRect.height });
    view.controls = all(".cluster", byId("stage")).map((each) => ({
      x: each.offsetLeft,
      y: each.offsetTop,
      width: each.offsetWidth,
      height: each.offsetHeight,
    }));
    if (camera.isFitted) view.fit();
    render();
  }).observe(canvas);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  listenToPointers(canvas, view, redraw);
  listenToKeys(canvas, view, redraw);

  for (const button of tools) {
    button.addEventListener("click", () => {
      store.set({ tool: button.dataset.tool as Tool });
      canvas.focus({ preventScroll: true });
    });
  }
  const buttons: Record<string, () => void> = {
    undo: () => store.undo(),
    redo: () => store.redo(),
    "zoom-in": () => camera.zoom(ZOOM_STEP),
    "zoom-out": () => camera.zoom(1 / ZOOM_STEP),
    fit: () => view.fit(),
    "base-map": () => store.set({ hasBaseMap: !store.state.hasBaseMap }),
  };
  for (const [id, act] of Object.entries(buttons)) {
    byId(id).addEventListener("click", () => {
      act();
      redraw();
    });
  }
  return view;
}
