/** Mouse, pen and touch on the map. */
import { apart } from "../../../shared/formats/draw/projection.ts";
import type { Point } from "../../../shared/schema/types.ts";
import { regionAt, withRegion } from "../model/sketch.ts";
import { added, changeSelected, finishPolygon, roleFor, shapeAbout, takesCorners } from "./actions.ts";
import type { View } from "./view.ts";

/** What a press does if the pointer then moves, and if it does not. */
interface Gesture {
  drag(pixel: Point, last: Point): void;
  tap?(): void;
  drop?(): void;
}

/** How many pixels a pointer may miss by. */
function reachOf({ pointerType }: PointerEvent): number {
  return pointerType === "touch" ? 14 : 6;
}

function pan({ camera }: View, tap?: () => void): Gesture {
  return { drag: (pixel, last) => camera.pan(pixel[0] - last[0], pixel[1] - last[1]), tap };
}

function drawAbout(view: View, at: Point): Gesture {
  const { store } = view;
  const before = store.state;
  const { tool } = before;
  const put = (rim?: Point): void =>
    store.edit(added(before, shapeAbout(view, tool, at, rim), roleFor(tool)), put);
  return {
    drag: put,
    tap: put,
    drop: () => store.state.sketch !== before.sketch && store.set({ tool: "move" }),
  };
}

function addCorner(view: View, pixel: Point, reach: number): void {
  const { camera, draft } = view;
  const isOn = (flat: Point | undefined): boolean =>
    !!flat && apart(camera.toPixel(flat), pixel) <= reach + 3;
  if (isOn(draft[0]) || isOn(draft.at(-1))) finishPolygon(view);
  else draft.push(camera.rounded(camera.toFlat(pixel)));
}

function begin(view: View, from: Point, reach: number): Gesture {
  const { store, camera, chart } = view;
  const { tool, sketch } = store.state;
  if (takesCorners(tool)) {
    const tap = (): void => addCorner(view, from, reach);
    // An obstacle or a fence may be round as well.
    return tool === "polygon" || view.draft.length > 0 ? pan(view, tap) : { ...drawAbout(view, from), tap };
  }
  if (tool !== "move") return drawAbout(view, from);

  const handle = view.handleAt(from, reach);
  const selected = handle ? store.state.selected : view.placeAt(from, reach);
  const region = regionAt(sketch, selected);
  if (selected === undefined || !region) return pan(view, () => store.set({ selected }));
  store.set({ selected });
  const drag = (pixel: Point): void => {
    const [right, up] = [(pixel[0] - from[0]) / camera.scale, (from[1] - pixel[1]) / camera.scale];
    const next = handle
      ? handle.dragged(camera.rounded([handle.at[0] + right, handle.at[1] + up]))
      : chart.moved(region, camera.rounded([right, up]));
    store.edit({ sketch: withRegion(sketch, selected, next), selected }, drag);
  };
  return { drag };
}

export function listenToPointers(canvas: HTMLCanvasElement, view: View, redraw: () => void): void {
  const { store, camera } = view;
  const pointers = new Map<number, Point>();
  let press: { gesture: Gesture; hasMoved: boolean } | undefined;
  /** In a row. The double-click that finishes a polygon must not take its last corner off again. */
  let pressesOnHandles = 0;

  function pixelOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  function hover(pixel: Point, reach: number): void {
    const isMoving = store.state.tool === "move";
    const isOnHandle = isMoving && view.handleAt(pixel, reach) !== undefined;
    const hovered = isMoving && !isOnHandle ? view.placeAt(pixel, reach) : undefined;
    canvas.dataset.over = isOnHandle ? "handle" : hovered === undefined ? "" : "region";
    view.pointer = pixel;
    if (hovered === view.hovered && view.draft.length === 0) return;
    view.hovered = hovered;
    redraw();
  }

  function pinch(id: number, pixel: Point, last: Point): void {
    const [, other] = [...pointers].find(([key]) => key !== id) as [number, Point];
    camera.pan((pixel[0] - last[0]) / 2, (pixel[1] - last[1]) / 2);
    const factor = Math.max(1, apart(pixel, other)) / Math.max(1, apart(last, other));
    camera.zoom(factor, [(pixel[0] + other[0]) / 2, (pixel[1] + other[1]) / 2]);
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    // What was being typed is entered first, so that a drag begins from it.
    if (document.activeElement?.closest("#inspector")) (document.activeElement as HTMLElement).blur();
    canvas.setPointerCapture(event.pointerId);
    const pixel = pixelOf(event);
    pointers.set(event.pointerId, pixel);
    pressesOnHandles = view.handleAt(pixel, reachOf(event)) ? pressesOnHandles + 1 : 0;
    if (pointers.size > 1) press = undefined;
    else
      press = {
        gesture: event.button === 1 ? pan(view) : begin(view, pixel, reachOf(event)),
        hasMoved: false,
      };
  });

  canvas.addEventListener("pointermove", (event) => {
    const pixel = pixelOf(event);
    const last = pointers.get(event.pointerId);
    if (!last) return hover(pixel, reachOf(event));
    if (press && !press.hasMoved && apart(pixel, last) < reachOf(event) / 2) return;
    if (pointers.size > 1) pinch(event.pointerId, pixel, last);
    else if (press) {
      press.hasMoved = true;
      press.gesture.drag(pixel, last);
    }
    pointers.set(event.pointerId, pixel);
    redraw();
  });

  for (const type of ["pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, (event) => {
      if (!pointers.delete(event.pointerId)) return;
      if (type === "pointerup" && press?.hasMoved === false) press.gesture.tap?.();
      press?.gesture.drop?.();
      press = undefined;
      redraw();
    });
  }

  canvas.addEventListener("pointerleave", () => {
    view.hovered = view.pointer = undefined;
    redraw();
  });

  canvas.addEventListener("dblclick", (event) => {
    const removed = view.handleAt(pixelOf(event), 6)?.removed;
    if (removed && pressesOnHandles >= 2) changeSelected(store, removed);
  });

  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a trackpad comes as small turns of the wheel with Ctrl held.
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30) * (event.ctrlKey ? 5 : 1);
      camera.zoom(Math.exp(-Math.max(-200, Math.min(200, pixels)) / 500), pixelOf(event));
      redraw();
    },
    { passive: false },
  );

  store.subscribe((state, before) => {
    if (state.source !== before.source) press = undefined;
  });
}
