/** The playground. The store holds the state; each part draws from it and writes to it. */
import { all, byId } from "./dom.ts";
import { mountAddress, readAddress } from "./exchange/address.ts";
import { mountOpening } from "./exchange/opening.ts";
import { mountSharing } from "./exchange/sharing.ts";
import { mountMap } from "./map/map.ts";
import { FIRST_SOURCE } from "./model/gallery.ts";
import { Store } from "./model/store.ts";
import { mountPanel } from "./panel/panel.ts";
import { LiveSolver } from "./solving/live.ts";
import { Thread } from "./solving/thread.ts";

const { source = FIRST_SOURCE, notice } = await readAddress();
const store = new Store(source);
mountPanel(mountMap(store), new LiveSolver(store, new Thread()), mountOpening(store));
mountSharing(store);
mountAddress(store);
store.set({ notice: notice && `${notice} An example is shown in its place.` });

byId("help").addEventListener("click", () => byId<HTMLDialogElement>("help-dialog").showModal());
for (const dialog of all<HTMLDialogElement>("dialog", document)) {
  for (const button of all("[data-close]", dialog)) button.addEventListener("click", () => dialog.close());
}
