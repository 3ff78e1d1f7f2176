import { errorAt, type TouringError } from "../../error.ts";
import { describe } from "../../input.ts";
import type { JsonProblem, PartRegion, Point } from "../../schema/types.ts";
import type { SourceDetails, TaskDetails } from "../types.ts";
import { counted, withoutControls } from "../wording.ts";
import { inUnit } from "./numbers.ts";
import type { Settings } from "./settings.ts";

/** What the reader of one format returns. */
export interface Task extends TaskDetails, SourceDetails {
  problem: JsonProblem;
  /** The metres in a unit of the plane's coordinates, if the file says. */
  unit?: number;
}

const MAX_WARNINGS = 20;
const MAX_LISTED = 8;

export function invalid(path: string, message: string): TouringError {
  return errorAt("invalid_file", path, message);
}

/** The first few items, for a message. */
export function listed(items: readonly string[]): string {
  const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : "";
  return items.slice(0, MAX_LISTED).join(", ") + more;
}

export function named<R extends object>(region: R, name: string | undefined): R {
  return name ? { ...region, name } : region;
}

/** The settings of one reading, and what it has to tell the user. */
export class Context {
  readonly settings: Settings;
  /** The options that a reader has acted on. The others earn a warning. */
  readonly used = new Set<"radius" | "task" | "ess" | "avoidFences">();
  readonly #warnings = new Set<string>();
  #unlisted = 0;
  #hasAltitude = false;
  /** Whether the bytes were not UTF-8, and nothing said what they are. */
  guessedEncoding = false;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  warn(sentence: string): void {
    if (this.#warnings.size < MAX_WARNINGS) this.#warnings.add(withoutControls(sentence));
    else if (!this.#warnings.has(sentence)) this.#unlisted++;
  }

  get warnings(): string[] {
    const rest = this.#unlisted > 0 ? [`${counted(this.#unlisted, "more warning")} not shown.`] : [];
    return [...this.#warnings, ...rest];
  }

  /** Any altitude earns a warning, since a climb goes unmeasured. */
  noteAltitude(altitude: unknown): void {
    if (!altitude || typeof altitude !== "number" || this.#hasAltitude) return;
    this.#hasAltitude = true;
    this.warn("Altitudes are not used in the length, which is measured over the ground.");
  }

  /** The `radius` option, in a unit of so many metres. */
  defaultRadius(unit = 1): number | undefined {
    this.used.add("radius");
    return this.settings.radius && inUnit(this.settings.radius, unit);
  }

  /** A disk, or a point if neither the file nor the options give a radius. */
  spot(center: Point, radius: number | undefined = this.defaultRadius()): PartRegion {
    return radius ? { type: "ball", center, radius } : { type: "point", at: center };
  }

  /** The one that the `task` option names. Without the option it is the first, with a warning. */
  choose<T extends { title?: string }>(tasks: readonly T[]): T {
    this.used.add("task");
    const { task } = this.settings;
    const labels = (): string[] =>
      tasks.map(({ title }, i) => `${i + 1}${title ? ` ${describe(title)}` : ""}`);
    if (task === undefined) {
      if (tasks.length > 1) {
        this.warn(
          `Read the first of ${tasks.length} tasks; the task option chooses among ${listed(labels())}.`,
        );
      }
      return tasks[0];
    }
    const wanted = String(task).trim().toLowerCase();
    const byNumber = /^\d+$/.test(wanted) ? tasks[Number(wanted) - 1] : undefined;
    if (byNumber) return byNumber;
    const byName = tasks.filter(({ title }) => typeof task === "string" && title?.toLowerCase() === wanted);
    if (byName.length === 1) return byName[0];
    const [code, many] =
      byName.length > 1
        ? (["ambiguous_file", "several tasks"] as const)
        : (["invalid_input", "no task"] as const);
    throw errorAt(
      code,
      "task",
      `the file has ${many} ${describe(task)}; give the number of one of ${listed(labels())}`,
    );
  }
}
