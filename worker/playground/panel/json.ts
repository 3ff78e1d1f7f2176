/** The problem as JSON. Typing changes the map, and the map changes the text. */
import { byId, say } from "../dom.ts";
import { toFault } from "../model/faults.ts";
import type { Sketch } from "../model/sketch.ts";
import { formatProblem } from "../model/snippets.ts";
import type { Store } from "../model/store.ts";
import { parseProblem, withTyped } from "../model/typed.ts";

/** The text and the map follow each other within this many milliseconds. */
const LAG = 200;

/** A longer text would make the page slow. */
const LONGEST_TEXT = 1_000_000;

export function mountJson(store: Store): void {
  const [pane, toggle, text] = [byId("json-pane"), byId("show-json"), byId<HTMLTextAreaElement>("json")];
  /** The sketch that the text stands for. */
  let shown: Sketch | undefined;
  let reading: ReturnType<typeof setTimeout> | undefined;
  let isDue = false;

  /** The paths of the JSON are this pane's own words, so its errors keep them. */
  function complain(message: string): void {
    say(byId("json-error"), message);
    text.setAttribute("aria-invalid", String(message !== ""));
  }

  function write(): void {
    isDue = false;
    if (pane.hidden || shown === store.state.sketch) return;
    clearTimeout(reading);
    shown = store.state.sketch;
    const json = formatProblem(shown.problem);
    text.readOnly = json.length > LONGEST_TEXT;
    text.value = text.readOnly
      ? "This problem is too long to edit here. Share or export downloads it."
      : json;
    complain("");
  }

  function read(): void {
    try {
      const problem = parseProblem(text.value);
      const edited = withTyped(store.state.sketch, problem);
      shown = edited ?? { problem };
      if (edited) store.edit({ sketch: edited }, text);
      else store.open({ label: "Typed in", sketch: shown });
      complain("");
    } catch (error) {
      complain(toFault(error).message);
    }
  }

  text.addEventListener("input", () => {
    clearTimeout(reading);
    reading = setTimeout(read, LAG);
  });
  store.subscribe(({ sketch }) => {
    if (pane.hidden || sketch === shown || isDue) return;
    isDue = true;
    setTimeout(write, LAG);
  });
  toggle.addEventListener("click", () => {
    pane.hidden = !pane.hidden;
    toggle.setAttribute("aria-expanded", String(!pane.hidden));
    write();
  });
}
