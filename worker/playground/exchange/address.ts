/** Keeps the sketch in the address bar, so that a reload loses nothing, and opens the links put there. */
import { toFault } from "../model/faults.ts";
import { FIRST_SOURCE } from "../model/gallery.ts";
import { isLink, readLink, writeLink } from "../model/link.ts";
import type { Source, Store } from "../model/store.ts";

/** How many milliseconds the edits must pause for. */
const QUIET = 400;

/** What the address holds; a notice instead if that is a link that does not open. */
export async function readAddress(): Promise<{ source?: Source; notice?: string }> {
  if (!isLink(location.hash)) return {};
  try {
    return { source: { label: "From a link", sketch: await readLink(location.hash) } };
  } catch (error) {
    return { notice: toFault(error).message };
  }
}

export function mountAddress(store: Store): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  async function save(): Promise<void> {
    const { sketch } = store.state;
    // A sketch too large for a link leaves none, rather than the link of an older one.
    const fragment = sketch === FIRST_SOURCE.sketch ? "" : await writeLink(sketch).catch(() => "");
    if (sketch === store.state.sketch) history.replaceState(null, "", location.pathname + fragment);
  }
  store.subscribe((state, before) => {
    if (state.sketch === before.sketch) return;
    clearTimeout(timer);
    timer = setTimeout(save, QUIET);
  });
  addEventListener("hashchange", async () => {
    clearTimeout(timer);
    const { source, notice } = await readAddress();
    if (source) store.open(source);
    else store.set({ notice });
  });
}
