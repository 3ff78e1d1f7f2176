/** The list of methods. Those that cannot take the problem are disabled, with the solver's own reason. */
import type { Method } from "../../../shared/schema/types.ts";
import { METHODS } from "../../methods.ts";
import { byId, element, say } from "../dom.ts";
import { describeRefusal } from "../model/faults.ts";
import { isPaperMethod } from "../model/methods.ts";
import { withSettings } from "../model/sketch.ts";
import type { Fault, State, Store } from "../model/store.ts";
import { Thread } from "../solving/thread.ts";

/** The methods are tried once the edits have paused for this many milliseconds. */
const QUIET = 200;

export function mountMethods(store: Store): (state: State) => void {
  const select = byId<HTMLSelectElement>("method");
  const optionsFor = (ofPaper: boolean): HTMLOptionElement[] =>
    METHODS.filter(({ name }) => isPaperMethod(name) === ofPaper).map(({ name }) => new Option(name, name));
  select.append(...optionsFor(false), element("optgroup", { label: "From the paper" }, ...optionsFor(true)));
  select.addEventListener("change", () => {
    const { sketch } = store.state;
    const next = select.value as Method;
    // An epsilon that suits one kind of method is far too fine or too coarse for the other.
    const isSameKind = isPaperMethod(next) === isPaperMethod(sketch.problem.method);
    const method = next === "auto" ? undefined : next;
    store.edit({ sketch: withSettings(sketch, { method, ...(!isSameKind && { epsilon: undefined }) }) });
  });

  function disable(refusals: Partial<Record<string, Fault>>): void {
    for (const option of select.options) {
      const refusal = option.selected ? undefined : refusals[option.value];
      option.disabled = refusal !== undefined;
      option.text = refusal ? `${option.value}: ${describeRefusal(refusal)}` : option.value;
    }
  }

  const thread = new Thread();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let shown: State | undefined;
  async function tryMethods(state: State): Promise<void> {
    if (thread.isBusy) thread.stop();
    // If they cannot be tried, all stay on offer and the solve says what is wrong.
    const refusals = await thread.run("refusals", state.sketch.problem).catch(() => ({}));
    if (state !== shown) return;
    disable(refusals);
    select.removeAttribute("aria-busy");
  }

  return (state) => {
    if (state.sketch.problem === shown?.sketch.problem) return;
    const { method = "auto" } = state.sketch.problem;
    select.value = method;
    if (state.source !== shown?.source || select.selectedOptions[0].disabled) disable({});
    say(
      byId("method-note"),
      method === "auto" ? "" : METHODS.find(({ name }) => name === method)?.description,
    );
    shown = state;
    select.setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(tryMethods, QUIET, state);
  };
}
