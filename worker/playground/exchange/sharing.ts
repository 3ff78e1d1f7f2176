/** The ways out: a link, code to copy, and files to download. */
import { all, byId, say } from "../dom.ts";
import { toFault } from "../model/faults.ts";
import { writeLink } from "../model/link.ts";
import { curlSnippet, embeddedSnippet, sdkSnippet, type Target } from "../model/snippets.ts";
import type { State, Store } from "../model/store.ts";
import { mountDownloads } from "./downloads.ts";

/** Only the beginning of a longer text is shown, though all of it is copied. */
const LONGEST_SHOWN = 20_000;

function targetOf({ edge }: State): Target {
  return { baseUrl: location.origin, needsKey: edge?.apiKey !== undefined };
}

const TEXTS: Record<string, { note: string; write(state: State): string | Promise<string> }> = {
  link: {
    note: "The link holds the whole problem, with any mission that it was read from, after the # that browsers send to no server. It never holds your API key.",
    write: async ({ sketch }) => location.origin + location.pathname + (await writeLink(sketch)),
  },
  curl: {
    note: "Paste it into sh, bash or zsh.",
    write: (state) => curlSnippet(state.sketch.problem, targetOf(state)),
  },
  sdk: {
    note: "Calls this service from Node, a browser or a Worker.",
    write: (state) => sdkSnippet(state.sketch.problem, targetOf(state)),
  },
  embedded: {
    note: "Solves in your own program, with no service.",
    write: ({ sketch }) => embeddedSnippet(sketch.problem),
  },
};

export function mountSharing(store: Store): void {
  const dialog = byId<HTMLDialogElement>("share-dialog");
  const [shown, link] = [byId<HTMLTextAreaElement>("snippet"), byId<HTMLInputElement>("link")];
  const copy = byId<HTMLButtonElement>("copy");
  const chosen = (): string => all<HTMLInputElement>("[name=kind]:checked", dialog)[0].value;
  const showDownloads = mountDownloads(store);
  let text = "";

  async function show(): Promise<void> {
    const kind = chosen();
    let [written, fault] = ["", ""];
    copy.disabled = true;
    try {
      written = await TEXTS[kind].write(store.state);
    } catch (error) {
      fault = toFault(error).message;
    }
    if (kind !== chosen()) return;
    text = written;
    const needsKey = targetOf(store.state).needsKey && (kind === "curl" || kind === "sdk");
    link.hidden = kind !== "link" || text === "";
    shown.hidden = kind === "link";
    if (kind === "link") link.value = text;
    else shown.value = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
    say(byId("share-error"), fault);
    say(byId("share-note"), `${TEXTS[kind].note}${needsKey ? " Set API_KEY first." : ""}`);
    say(copy, "Copy");
    copy.disabled = text === "";
  }

  copy.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text);
      say(copy, "Copied");
    } catch {
      Object.assign(link.hidden ? shown : link, { value: text }).select();
      say(byId("share-error"), "The browser did not allow copying. The text is selected: copy it yourself.");
    }
  });
  link.addEventListener("click", () => link.select());
  byId("kinds").addEventListener("change", show);
  store.subscribe((state, before) => {
    if (!dialog.open) return;
    showDownloads(state);
    if (state.sketch !== before.sketch) void show();
  });
  byId("share").addEventListener("click", async () => {
    await show();
    showDownloads(store.state);
    dialog.showModal();
  });
}
