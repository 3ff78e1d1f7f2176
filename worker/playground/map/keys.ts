/** The keyboard. The arrows act on the map while it has the focus; the other keys act outside any field. */
import type { Point } from "../../../shared/schema/types.ts";
import { isTyping, isWithin } from "../dom.ts";
import type { Tool } from "../model/store.ts";
import { changeSelected, placeShape, removeSelected, reorderSelected, selectNeighbour } from "./actions.ts";
import type { View } from "./view.ts";

export const ZOOM_STEP = 1.5;

const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

function nudge({ store, camera, chart }: View, [right, up]: Point, isFar: boolean): void {
  const { selected } = store.state;
  if (selected === undefined) {
    camera.pan(-60 * right, 60 * up);
    return;
  }
  const step = (isFar ? 40 : 5) / camera.scale;
  changeSelected(
    store,
    (region) => chart.moved(region, camera.rounded([right * step, up * step])),
    `move ${selected}`,
  );
}

function commandFor(event: KeyboardEvent, view: View, canvas: HTMLElement): (() => void) | undefined {
  const { store, camera } = view;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  // Some keyboards need AltGr, which is Ctrl with Alt, or Option to type a bracket.
  if ((event.ctrlKey || event.metaKey) && !event.altKey) {
    if (key === "y" || (key === "z" && event.shiftKey)) return () => store.redo();
    return key === "z" ? () => store.undo() : undefined;
  }
  if (isWithin(event, "select")) return undefined;
  if (event.altKey && (key === "ArrowUp" || key === "ArrowDown")) {
    return () => reorderSelected(store, key === "ArrowUp" ? -1 : 1);
  }
  if (event.altKey && key !== "[" && key !== "]") return undefined;
  if (event.target === canvas && key in ARROWS) return () => nudge(view, ARROWS[key], event.shiftKey);
  if (event.target === canvas && key === "Enter") return () => placeShape(view);
  const choose = (tool: Tool) => (): void => {
    store.set({ tool });
    canvas.focus({ preventScroll: true });
  };
  const step = (steps: number) => (): void => {
    selectNeighbour(store, steps);
    canvas.focus({ preventScroll: true });
  };
  const resize = (factor: number) => (): void =>
    changeSelected(store, (region) => view.chart.scaled(region, factor), `resize ${store.state.selected}`);
  const remove = (): void => (view.draft.length > 0 ? void view.draft.pop() : removeSelected(store));
  const commands: Record<string, () => void> = {
    v: choose("move"),
    d: choose("ball"),
    c: choose("sphere"),
    p: choose("polygon"),
    t: choose("point"),
    s: choose("sector"),
    o: choose("obstacle"),
    e: choose("fence"),
    ",": step(-1),
    ".": step(1),
    "[": resize(0.8),
    "]": resize(1.25),
    "+": () => camera.zoom(ZOOM_STEP),
    "=": () => camera.zoom(ZOOM_STEP),
    "-": () => camera.zoom(1 / ZOOM_STEP),
    f: () => view.fit(),
    Delete: remove,
    Backspace: remove,
    Escape: () => store.set(store.state.tool === "move" ? { selected: undefined } : { tool: "move" }),
  };
  return commands[key];
}

export function listenToKeys(canvas: HTMLElement, view: View, redraw: () => void): void {
  document.addEventListener("keydown", (event) => {
    const command =
      isTyping(event) || isWithin(event, "dialog") ? undefined : commandFor(event, view, canvas);
    if (!command) return;
    event.preventDefault();
    command();
    redraw();
  });
}
