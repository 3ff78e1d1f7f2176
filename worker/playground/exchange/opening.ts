/** The ways in: the gallery, and files that are dropped, pasted or chosen. */
import type { ReadOptions } from "../../../shared/formats/types.ts";
import { INPUT_FORMATS } from "../../../shared/formats/vocabulary.ts";
import type { Order } from "../../../shared/schema/types.ts";
import { all, byId, element, isTyping, say } from "../dom.ts";
import { asSentence, toFault } from "../model/faults.ts";
import { type Example, GALLERY, sourceOf } from "../model/gallery.ts";
import { keepsGeofence } from "../model/geofence.ts";
import { withGeometry, withoutBlanks } from "../model/sketch.ts";
import type { Fault, Source, Store } from "../model/store.ts";
import { Thread } from "../solving/thread.ts";

type Field = HTMLInputElement | HTMLSelectElement;

function labelOf(file: Blob): string {
  return file instanceof File ? file.name : "Pasted text";
}

export class Opener {
  readonly #store: Store;
  readonly #thread = new Thread();
  readonly #dialog = byId<HTMLDialogElement>("open-dialog");
  readonly #form = byId<HTMLFormElement>("open-form");
  readonly #text = byId<HTMLTextAreaElement>("open-text");
  readonly #options = all<Field>("[name]", byId("open-options"));
  #file: Blob | undefined;
  /** Counts what was asked for, so that a slow file cannot replace something opened after it. */
  #turn = 0;

  constructor(store: Store) {
    this.#store = store;
    this.#text.addEventListener("input", () => this.#choose(undefined));
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.open(this.#file ?? new Blob([this.#text.value]));
    });
  }

  /** Shows the dialog, for a new file or to read one again. */
  ask(file?: Blob): void {
    if (!file) this.#form.reset();
    this.#choose(file);
    this.#showFault(undefined);
    byId<HTMLDetailsElement>("open-options").open = file !== undefined;
    this.#dialog.showModal();
  }

  /** Shows the dialog with the open file, and the options that it was read with. */
  askAgain(): void {
    const { file, options = {} } = this.#store.state.source;
    for (const field of this.#options) field.value = String(options[field.name as keyof ReadOptions] ?? "");
    this.ask(file);
  }

  /** Options belong to the file that they were given for, unless the dialog is showing them. */
  async open(file: Blob): Promise<void> {
    if (!this.#dialog.open) this.#form.reset();
    const given = this.#options.map(({ name, value }) => [name, value.trim()]).filter(([, value]) => value);
    try {
      await this.#openLatest(this.#read(file, Object.fromEntries(given)));
      this.#dialog.close();
    } catch (error) {
      if (!this.#dialog.open) this.ask(file);
      else if (file instanceof File) this.#choose(file);
      this.#showFault(toFault(error));
    }
  }

  async openExample(example: Example): Promise<void> {
    const { label, note, content } = example;
    const fetched = async (name: string): Promise<Source> => {
      const file = new File([await (await fetch(name)).blob()], name);
      return { ...(await this.#read(file, {})), label, notes: [note] };
    };
    this.#form.reset();
    try {
      await this.#openLatest(typeof content === "string" ? fetched(content) : sourceOf(example, content));
    } catch {
      this.#store.set({ notice: "The example could not be loaded. Check the connection." });
    }
  }

  /** The reader knows which places of a mission must keep their turn. The barriers on the map stay. */
  async reorder(order: Order): Promise<void> {
    const { source, sketch } = this.#store.state;
    const { obstacles, fence, clearance, epsilon } = sketch.problem;
    const options = { ...source.options, order, clearance, avoidFences: keepsGeofence(sketch) };
    const reading = this.#read(source.file as Blob, withoutBlanks(options)).then((read) => ({
      ...read,
      options: { ...source.options, order },
      sketch: withGeometry(read.sketch, { obstacles, fence, epsilon }),
    }));
    await this.#openLatest(reading).catch((error) =>
      this.#store.set({ notice: asSentence(toFault(error).issues[0].message) }),
    );
  }

  async #openLatest(source: Source | Promise<Source>): Promise<void> {
    const turn = ++this.#turn;
    document.body.classList.add("reading");
    try {
      const ready = await source;
      if (turn === this.#turn) this.#store.open(ready);
    } catch (error) {
      if (turn === this.#turn) throw error;
    } finally {
      if (turn === this.#turn) document.body.classList.remove("reading");
    }
  }

  async #read(file: Blob, options: ReadOptions): Promise<Source> {
    const {
      warnings,
      format: _format,
      work: _work,
      ...sketch
    } = await this.#thread.run("read", file, options);
    // The page offers the geofence itself.
    const notes = warnings.filter((warning) => !warning.includes("avoidFences"));
    return { sketch, label: labelOf(file), notes, file, options };
  }

  #choose(file: Blob | undefined): void {
    this.#file = file;
    say(byId("open-name"), file && labelOf(file));
  }

  #showFault(fault: Fault | undefined): void {
    say(byId("open-error"), fault?.message);
    for (const field of this.#options) {
      field.setAttribute("aria-invalid", String(fault?.issues[0].path === field.name));
    }
    if (fault) byId<HTMLDetailsElement>("open-options").open = true;
  }
}

function listenForFiles(opener: Opener): void {
  const take = (event: Event, data: DataTransfer | null): void => {
    const text = data?.getData("text/plain").trim();
    const file = data?.files[0] ?? (text && !isTyping(event) ? new Blob([text]) : undefined);
    if (!file) return;
    event.preventDefault();
    const link = data?.files[0] ? undefined : /^https?:\S*?(#v\d\S*)$/.exec(text ?? "");
    if (link) location.hash = link[1];
    else void opener.open(file);
  };
  const { classList } = document.body;
  document.addEventListener("paste", (event) => take(event, event.clipboardData));
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    classList.toggle("dropping", event.dataTransfer?.types.includes("Files"));
  });
  document.addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) classList.remove("dropping");
  });
  document.addEventListener("drop", (event) => {
    classList.remove("dropping");
    take(event, event.dataTransfer);
  });
  const picker = byId<HTMLInputElement>("picker");
  byId("pick").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) void opener.open(picker.files[0]);
    picker.value = "";
  });
}

export function mountOpening(store: Store): Opener {
  const opener = new Opener(store);
  listenForFiles(opener);
  byId("open-format").append(...INPUT_FORMATS.map((format) => new Option(format)));
  byId("open").addEventListener("click", () => opener.ask());
  byId("read-again").addEventListener("click", () => opener.askAgain());

  const buttons = GALLERY.map((example) => {
    const button = element("button", { type: "button" }, example.label);
    button.addEventListener("click", () => opener.openExample(example));
    return button;
  });
  byId("gallery").append(...buttons);
  const mark = (): void => {
    for (const button of buttons)
      button.ariaCurrent = String(button.textContent === store.state.source.label);
  };
  store.subscribe((state, before) => state.source !== before.source && mark());
  mark();
  return opener;
}
