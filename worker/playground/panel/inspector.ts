/** The fields of the selected region. */
import type { JsonRegion } from "../../../shared/schema/types.ts";
import { all, byId, element, say } from "../dom.ts";
import { recastSelected, removeSelected, reorderSelected } from "../map/actions.ts";
import type { View } from "../map/view.ts";
import { asSentence, toFault } from "../model/faults.ts";
import { fieldsOf, fieldText, isList, withField } from "../model/fields.ts";
import { numberOf } from "../model/numbering.ts";
import {
  isArea,
  isEnd,
  type Place,
  type Role,
  regionAt,
  roleOf,
  titleOf,
  withRegion,
} from "../model/sketch.ts";
import type { State, Store } from "../model/store.ts";
import { kindOf } from "./wording.ts";

type Input = HTMLInputElement | HTMLTextAreaElement;

/** A longer text would make a drag slow, and nobody would edit it by hand. */
const LONGEST_TEXT = 20_000;

function labelOf(region: JsonRegion, field: string, onEarth: boolean): string {
  const words = field === "innerRadius" ? "Inner radius" : field[0].toUpperCase() + field.slice(1);
  if (region.type === "sector" && (field === "from" || field === "to")) return `${words} (°)`;
  if (!onEarth || field === "name" || field === "parts") return words;
  return /radius/i.test(field) ? `${words} (m)` : `${words} (lon, lat)`;
}

function drawField(
  store: Store,
  place: Place,
  region: JsonRegion,
  field: string,
  onEarth: boolean,
): HTMLElement {
  const attributes = {
    name: field,
    spellcheck: "false",
    autocomplete: "off",
    "aria-describedby": `fault-${field}`,
  };
  const input = isList(region, field)
    ? element("textarea", { ...attributes, rows: "2" })
    : element("input", attributes);
  const error = element("span", { id: `fault-${field}`, class: "error", role: "alert", hidden: "" });
  const { source } = store.state;
  input.addEventListener("change", () => {
    // The selection may move on before the field is left, so this names its own place.
    const { sketch } = store.state;
    const current = regionAt(sketch, place);
    if (store.state.source !== source || current?.type !== region.type) return;
    try {
      store.edit({ sketch: withRegion(sketch, place, withField(current, field, input.value)) });
      say(error, "");
    } catch (thrown) {
      say(error, asSentence(toFault(thrown).issues[0].message));
    }
    input.setAttribute("aria-invalid", String(!error.hidden));
  });
  const isNumber = typeof region[field as keyof JsonRegion] === "number";
  const size =
    field === "name" ? "whole inline" : isList(region, field) ? "whole" : isNumber ? "narrow" : "wide";
  return element(
    "div",
    { class: `field ${size}` },
    element("label", {}, labelOf(region, field, onEarth), input),
    error,
  );
}

export function mountInspector(view: View): (state: State) => void {
  const { store } = view;
  const fields = byId("fields");
  const role = byId<HTMLSelectElement>("role");
  role.addEventListener("change", () => recastSelected(store, role.value as Role));
  byId("earlier").addEventListener("click", () => reorderSelected(store, -1));
  byId("later").addEventListener("click", () => reorderSelected(store, 1));
  for (const [id, act] of Object.entries({
    remove: removeSelected,
    deselect: () => store.set({ selected: undefined }),
  })) {
    byId(id).addEventListener("click", () => {
      act(store);
      byId("map").focus({ preventScroll: true });
    });
  }

  let shown: State | undefined;
  let layout = "";
  return (state) => {
    const { sketch, selected, source } = state;
    const region = regionAt(sketch, selected);
    const before = shown;
    shown = state;
    byId("inspector").hidden = !region;
    if (!region || selected === undefined) return;

    const kind = kindOf(region, view.chart.dimension);
    say(
      byId("inspected"),
      typeof selected === "number" ? `${numberOf(state, selected)} · ${kind}` : titleOf(selected),
    );
    if (sketch === before?.sketch && selected === before.selected) return;

    byId("earlier").hidden = byId("later").hidden =
      typeof selected !== "number" || sketch.problem.order === "free";
    role.hidden = !isArea(region) || view.chart.dimension !== 2;
    if (!isEnd(selected)) role.value = roleOf(selected);
    const wanted = `${selected} ${kind} ${fieldsOf(region)}`;
    if (layout !== wanted || source !== before?.source) {
      const { isEarth } = view.chart.surface;
      fields.replaceChildren(
        ...fieldsOf(region).map((field) => drawField(store, selected, region, field, isEarth)),
      );
      layout = wanted;
    }
    for (const input of all<Input>("input, textarea", fields)) {
      const text = fieldText(region, input.name);
      input.disabled = text.length > LONGEST_TEXT;
      input.value = input.disabled ? "Too long to edit here." : text;
      input.removeAttribute("aria-invalid");
      say(byId(`fault-${input.name}`), "");
    }
  };
}
