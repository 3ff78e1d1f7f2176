/** The tour as a file, and what a mission needs before it can be written. */
import { requireFlyable } from "../../../shared/formats/missions/index.ts";
import { CONTENT_TYPES, type OutputFormat } from "../../../shared/formats/vocabulary.ts";
import { all, byId, element, say } from "../dom.ts";
import { asSentence, toFault } from "../model/faults.ts";
import { isOnEarth, type Sketch } from "../model/sketch.ts";
import { formatProblem } from "../model/snippets.ts";
import { currentOutcome, type State, type Store } from "../model/store.ts";
import { Thread } from "../solving/thread.ts";

const OF_THE_EARTH: OutputFormat[] = ["gpx", "kml", "plan", "wpl"];

/** The writers' own cures name options that are controls here. */
const CURES: Record<string, string> = {
  altitude: "Give the altitude to fly at.",
  mission:
    "The start or the places are no longer those of the mission. Undo that, or write a new mission without the file’s commands.",
};

function save(name: string, text: string, type: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A map's heights above the sea are often those of the ground, so one may be given in their place. */
function takesAltitude(sketch: Sketch): boolean {
  try {
    requireFlyable(sketch, "plan");
    return !sketch.mission && sketch.altitudes?.some((each) => each?.above === "sea") === true;
  } catch (error) {
    return toFault(error).issues[0].path === "altitude";
  }
}

/** Returns what brings the controls up to date. */
export function mountDownloads(store: Store): (state: State) => void {
  const thread = new Thread();
  const buttons = all<HTMLButtonElement>("[data-format]", byId("share-dialog"));
  const [keepsMission, altitude] = ["keep-mission", "altitude"].map(byId<HTMLInputElement>);
  const chosen = ({ sketch }: State): Sketch =>
    keepsMission.checked ? sketch : { ...sketch, mission: undefined };

  function show(state: State): void {
    const isSolved = currentOutcome(state)?.solution !== undefined;
    const onEarth = isOnEarth(state.sketch.problem);
    for (const button of buttons) {
      button.disabled =
        !isSolved || (!onEarth && OF_THE_EARTH.includes(button.dataset.format as OutputFormat));
    }
    byId("keep-mission-field").hidden = !state.sketch.mission;
    byId("altitude-field").hidden = !takesAltitude(chosen(state));
    const note = onEarth ? "" : "GPX, KML and missions are for tours on the earth.";
    say(byId("download-note"), isSolved ? note : "There is no tour to download yet.");
    say(byId("download-error"), "");
    altitude.removeAttribute("aria-invalid");
  }

  async function download(format: OutputFormat): Promise<void> {
    const { state } = store;
    const tour = currentOutcome(state)?.solution?.tour;
    if (!tour) return;
    show(state);
    const isGiven = !byId("altitude-field").hidden && altitude.value !== "" && altitude.checkValidity();
    try {
      const solved = { ...chosen(state), tour, ...(isGiven && { altitude: altitude.valueAsNumber }) };
      const { text, warnings } = await thread.run("write", solved, format);
      save(`tour.${format === "wpl" ? "waypoints" : format}`, text, CONTENT_TYPES[format]);
      if (warnings.length > 0) say(byId("download-note"), warnings.map(asSentence).join(" "));
    } catch (error) {
      const [{ path, message }] = toFault(error).issues;
      say(byId("download-error"), CURES[path] ?? asSentence(message));
      if (path !== "altitude") return;
      altitude.setAttribute("aria-invalid", "true");
      altitude.focus();
    }
  }

  for (const button of buttons) {
    button.addEventListener("click", () => download(button.dataset.format as OutputFormat));
  }
  byId("download-problem").addEventListener("click", () =>
    save("problem.json", `${formatProblem(store.state.sketch.problem)}\n`, CONTENT_TYPES.json),
  );
  keepsMission.addEventListener("change", () => show(store.state));
  // A height that suited one site must not be flown at another unseen.
  store.subscribe((state, before) => {
    if (state.source === before.source) return;
    altitude.value = "";
    keepsMission.checked = true;
  });
  return show;
}
