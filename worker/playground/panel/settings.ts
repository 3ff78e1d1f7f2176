/** How closely to prove, and where the solving is done. */
import { defaultEpsilon } from "../../../shared/schema/vocabulary.ts";
import { byId } from "../dom.ts";
import { withSettings } from "../model/sketch.ts";
import type { State, Store } from "../model/store.ts";
import { describeEpsilon } from "./wording.ts";

const EPSILONS = [1, 0.5, 0.2, 0.1, 0.05, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];

export function mountSettings(store: Store): (state: State) => void {
  const epsilon = byId<HTMLSelectElement>("epsilon");
  const atEdge = byId<HTMLInputElement>("at-edge");
  const key = byId<HTMLInputElement>("api-key");
  epsilon.addEventListener("change", () =>
    store.edit({ sketch: withSettings(store.state.sketch, { epsilon: Number(epsilon.value) || undefined }) }),
  );
  byId("where").addEventListener("change", () => {
    const edge = { baseUrl: location.origin, apiKey: key.value.trim() || undefined };
    store.set({ edge: atEdge.checked ? edge : undefined });
  });

  let shown = "";
  return ({ sketch: { problem }, edge }) => {
    byId("key-field").hidden = !edge;
    const { method = "auto", space = "euclidean", epsilon: asked } = problem;
    if (shown === `${method} ${space} ${asked}`) return;
    shown = `${method} ${space} ${asked}`;
    const values = [...new Set([...EPSILONS, asked ?? 1])].sort((a, b) => b - a);
    epsilon.replaceChildren(
      new Option(`${describeEpsilon(defaultEpsilon(space, method))} (default)`, ""),
      ...values.map((value) => new Option(describeEpsilon(value), String(value))),
    );
    epsilon.value = String(asked ?? "");
  };
}
