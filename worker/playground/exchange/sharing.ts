/** The ways out: a link, code to copy, and files to download. */
import { CONTENT_TYPES, type OutputFormat } from "../../../shared/formats/vocabulary.ts";
import { all, byId, element, say } from "../dom.ts";
import { asSentence, toFault } from "../model/faults.ts";
import { writeLink } from "../model/link.ts";
import { curlSnippet, embeddedSnippet, formatProblem, sdkSnippet, type Target } from "../model/snippets.ts";
import { currentOutcome, type State, type Store } from "../model/store.ts";
import { Thread } from "../solving/thread.ts";

/** Only the beginning of a longer text is shown, though all of it is copied. */
const LONGEST_SHOWN = 20_000;

function targetOf({ edge }: State): Target {
  return { baseUrl: location.origin, needsKey: edge?.apiKey !== undefined };
}

const TEXTS: Record<string, { note: string; write(state: State): string | Promise<string> }> = {
  link: {
    note: "The link holds the whole problem, after the # that browsers send to no server. It never holds your API key.",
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

function save(name: string, text: string, type: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function mountDownloads(store: Store): void {
  const thread = new Thread();
  const buttons = all<HTMLButtonElement>("[data-format]", byId("share-dialog"));
  for (const button of buttons) {
    button.addEventListener("click", async () => {
      const { sketch } = store.state;
      const tour = currentOutcome(store.state)?.solution?.tour;
      const format = button.dataset.format as OutputFormat;
      try {
        if (tour)
          save(
            `tour.${format}`,
            await thread.run("write", { ...sketch, tour }, format),
            CONTENT_TYPES[format],
          );
      } catch (error) {
        say(byId("download-error"), asSentence(toFault(error).message));
      }
    });
  }
  byId("download-problem").addEventListener("click", () =>
    save("problem.json", `${formatProblem(store.state.sketch.problem)}\n`, CONTENT_TYPES.json),
  );
  store.subscribe((state) => {
    const isSolved = currentOutcome(state)?.solution !== undefined;
    const isFlat = (state.sketch.problem.space ?? "euclidean") === "euclidean";
    for (const button of buttons) button.disabled = !isSolved || (isFlat && button.dataset.format === "gpx");
    say(
      byId("download-note"),
      !isSolved ? "There is no tour to download yet." : isFlat ? "GPX is for tours on the earth." : "",
    );
    say(byId("download-error"), "");
  });
}

export function mountSharing(store: Store): void {
  const dialog = byId<HTMLDialogElement>("share-dialog");
  const [shown, copy] = [byId("snippet"), byId<HTMLButtonElement>("copy")];
  const chosen = (): string => all<HTMLInputElement>("[name=kind]:checked", dialog)[0].value;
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
    shown.dataset.kind = kind;
    say(shown, text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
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
      say(shown, text);
      getSelection()?.selectAllChildren(shown);
      say(byId("share-error"), "The browser did not allow copying. The text is selected: copy it yourself.");
    }
  });
  byId("kinds").addEventListener("change", show);
  store.subscribe((state, before) => {
    if (dialog.open && state.sketch !== before.sketch) void show();
  });
  byId("share").addEventListener("click", async () => {
    await show();
    dialog.showModal();
  });
  mountDownloads(store);
}
