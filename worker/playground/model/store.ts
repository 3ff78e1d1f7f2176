/** The state of the page, with undo. */
import type { ReadOptions } from "../../../shared/formats/types.ts";
import type { Issue, Tour } from "../../../shared/schema/types.ts";
import { type Place, type Role, regionAt, type Sketch } from "./sketch.ts";

/** Where a sketch came from. Its identity tells an edit from the opening of something else. */
export interface Source {
  readonly sketch: Sketch;
  readonly label: string;
  readonly notes?: string[];
  /** Kept so that it can be read again with other options. */
  readonly file?: Blob;
  readonly options?: ReadOptions;
}

/** A TouringError as plain data, which can pass between threads. */
export interface Fault {
  readonly code: string;
  readonly message: string;
  readonly issues: Issue[];
}

export interface TimedTour {
  readonly tour: Tour;
  readonly milliseconds: number;
}

export interface Solution extends TimedTour {
  /** What `auto` finds, when one of the paper's methods was asked for. */
  readonly optimum?: TimedTour;
}

/** Where problems go when they are not solved in the browser. */
export interface Edge {
  readonly baseUrl: string;
  readonly apiKey?: string;
}

/** What became of a sketch. During a drag, that may be a little older than the one on the map. */
export interface Outcome {
  readonly sketch: Sketch;
  readonly edge?: Edge;
  readonly solution?: Solution;
  readonly fault?: Fault;
  /** The search for an order has not ended, or an edit cut it short. */
  readonly isProvisional?: boolean;
}

export type Tool = "move" | "point" | "ball" | "sphere" | "sector" | "polygon" | Exclude<Role, "region">;

interface Version {
  readonly source: Source;
  readonly sketch: Sketch;
  readonly selected?: Place;
}

export interface State extends Version {
  readonly tool: Tool;
  /** Whether the user has switched the base map on. */
  readonly hasBaseMap?: boolean;
  readonly edge?: Edge;
  readonly outcome?: Outcome;
  /** A solve has taken long enough to be worth saying so. */
  readonly slow: boolean;
  /** A message about the page as a whole. */
  readonly notice?: string;
}

const MOST_UNDONE = 200;

export class Store {
  #state: State;
  readonly #past: Version[] = [];
  readonly #future: Version[] = [];
  readonly #listeners: ((state: State, before: State) => void)[] = [];
  #gesture: unknown;

  constructor(source: Source) {
    this.#state = { source, sketch: source.sketch, tool: "move", slow: false };
  }

  get state(): State {
    return this.#state;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  subscribe(listener: (state: State, before: State) => void): void {
    this.#listeners.push(listener);
  }

  set(changes: Partial<State>): void {
    const before = this.#state;
    const next = { ...before, ...changes };
    if (!regionAt(next.sketch, next.selected)) next.selected = undefined;
    if (next.source !== before.source) Object.assign(next, { outcome: undefined, tool: "move" });
    this.#state = next;
    for (const listener of this.#listeners) listener(next, before);
  }

  /** Changes in a row that give the same `gesture` are undone as one. */
  edit(changes: Partial<Version>, gesture?: unknown): void {
    if (gesture === undefined || gesture !== this.#gesture) this.#remember(this.#past);
    this.#gesture = gesture;
    this.#future.length = 0;
    this.set({ ...changes, notice: undefined });
  }

  open(source: Source): void {
    this.edit({ source, sketch: source.sketch, selected: undefined });
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  #remember(versions: Version[]): void {
    const { source, sketch, selected } = this.#state;
    if (versions.push({ source, sketch, selected }) > MOST_UNDONE) versions.shift();
  }

  #travel(from: Version[], to: Version[]): void {
    const version = from.pop();
    if (!version) return;
    this.#remember(to);
    this.#gesture = undefined;
    this.set(version);
  }
}

/** The outcome, if it is final and that of the sketch and the solver that are chosen now. */
export function currentOutcome({ outcome, sketch, edge }: State): Outcome | undefined {
  return outcome?.sketch === sketch && outcome.edge === edge && !outcome.isProvisional ? outcome : undefined;
}
