/** The method, epsilon, and where the solving is done. */
import type { Method } from "../../../shared/schema/types.ts";
import { defaultEpsilon } from "../../../shared/schema/vocabulary.ts";
import { METHODS } from "../../methods.ts";
import { byId, element, say } from "../dom.ts";
import { isPaperMethod } from "../model/methods.ts";
import { withSettings } from "../model/sketch.ts";
import type { State, Store } from "../model/store.ts";
import { describeEpsilon } from "./wording.ts";

const EPSILONS = [1, 0.5, 0.2, 0.1, 0.05, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];

export function mountSettings(store: Store): (state: State) => void {
  const method = byId<HTMLSelectElement>("method");
  const epsilon = byId<HTMLSelectElement>("epsilon");
  const atEdge = byId<HTMLInputElement>("at-edge");
  const key = byId<HTMLInputElement>("api-key");
  const optionsFor = (ofPaper: boolean): HTMLOptionElement[] =>
    METHODS.filter(({ name }) => isPaperMethod(name) === ofPaper).map(({ name }) => new Option(name));
  method.append(...optionsFor(false), element("optgroup", { label: "From the paper" }, ...optionsFor(true)));

  const change = (settings: Parameters<typeof withSettings>[1]): void =>
    store.edit({ sketch: withSettings(store.state.sketch, settings) });
  method.addEventListener("change", () => {
    const next = method.value as Method;
    // An epsilon that suits one kind of method is far too fine or too coarse for the other.
    const isSameKind = isPaperMethod(next) === isPaperMethod(store.state.sketch.problem.method);
    change({ method: next === "auto" ? undefined : next, ...(!isSameKind && { epsilon: undefined }) });
  });
  epsilon.addEventListener("change", () => change({ epsilon: Number(epsilon.value) || undefined }));
  byId("where").addEventListener("change", () => {
    const edge = { baseUrl: location.origin, apiKey: key.value.trim() || undefined };
    store.set({ edge: atEdge.checked ? edge : undefined });
  });

  let shown = "";
  return ({ sketch: { problem }, edge }) => {
    byId("key-field").hidden = !edge;
    const { method: name = "auto", space = "euclidean", epsilon: asked } = problem;
    if (shown === `${name} ${space} ${asked}`) return;
    shown = `${name} ${space} ${asked}`;
    method.value = name;
    const values = [...new Set([...EPSILONS, asked ?? 1])].sort((a, b) => b - a);
    epsilon.replaceChildren(
      new Option(`${describeEpsilon(defaultEpsilon(space, name))} (default)`, ""),
      ...values.map((value) => new Option(describeEpsilon(value), String(value))),
    );
    epsilon.value = String(asked ?? "");
    say(byId("method-note"), name === "auto" ? "" : METHODS.find((each) => each.name === name)?.description);
  };
}
