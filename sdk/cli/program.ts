/** The commands and their flags. */
import { createRequire } from "node:module";
import { Command, InvalidArgumentError, Option } from "commander";
import { TouringError } from "../../shared/error.ts";
import { readSettings } from "../../shared/formats/read/settings.ts";
import { DECIMAL_MARKS, ESS_RULES, INPUT_FORMATS, OUTPUT_FORMATS } from "../../shared/formats/vocabulary.ts";
import { METHOD_NAMES, ORDERS, SPACES } from "../../shared/schema/vocabulary.ts";
import type { Job } from "./job.ts";
import { EXIT } from "./outcome.ts";

/** A job whose files are yet to be read. */
export interface Invocation extends Omit<Job, "file" | "tourFile"> {
  paths: string[];
  quiet: boolean;
}

type Flags = Job["options"] & {
  output: Job["output"];
  url?: string;
  apiKey?: string;
  timeout?: number;
  quiet?: boolean;
};

const EXAMPLES = `
Examples:
  touring-regions solve race.xctsk
  touring-regions solve mission.plan --radius 5m --output svg > mission.svg
  touring-regions solve mission.plan --order free --avoid-fences --clearance 10m --output plan > short.plan
  touring-regions solve disks.csv --certificate --output json | touring-regions verify disks.csv -`;

const EXIT_CODES = `
Exit codes:
  ${EXIT.ok}  solved, the best order found (without --epsilon), or the tour is valid
  ${EXIT.badInput}  a file cannot be read, its content is faulty, or no safe path or mission can be made of it
  ${EXIT.usage}  the command line is wrong
  ${EXIT.stopped}  a tour was written, but it is not proven within epsilon
  ${EXIT.invalidTour}  the tour is not valid
  ${EXIT.service}  the service cannot be reached, or will not answer`;

function toNumber(text: string): number {
  if (text.trim() === "" || !(Number(text) >= 0))
    throw new InvalidArgumentError("Give a number of 0 or more.");
  return Number(text);
}

function toUrl(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError("Give a URL such as http://127.0.0.1:8787.");
}

function addFlags(command: Command, outputs: readonly string[]): Command {
  return command
    .addOption(
      new Option("-o, --output <format>", "what to print").choices(["table", ...outputs]).default("table"),
    )
    .option("-q, --quiet", "print no warnings and no progress")
    .optionsGroup("Reading:")
    .option("-r, --radius <length>", "the radius of points that have none, such as 400m or 2.5km")
    .option("--task <number|name>", "which of several tasks or routes, counted from 1")
    .addOption(
      new Option("--ess <rule>", "the end of a race's speed section; pinned is the 2024 rule").choices(
        ESS_RULES,
      ),
    )
    .addOption(
      new Option("--format <format>", "the file's format, instead of telling it from the content").choices(
        INPUT_FORMATS,
      ),
    )
    .option("--encoding <label>", "the file's code page, such as windows-1250")
    .addOption(
      new Option("--decimal <mark>", "the decimal mark, where a table's 1,500 is ambiguous").choices(
        DECIMAL_MARKS,
      ),
    )
    .optionsGroup("Drone missions:")
    .option("--avoid-fences", "keep within the plan's geofence, and out of its exclusion zones")
    .option("--altitude <length>", "the height above take-off of places that have none, for plan and wpl")
    .optionsGroup("The problem (these replace what the file says):")
    .addOption(
      new Option("--order <order>", "free: visit the regions in whichever order is shortest").choices(ORDERS),
    )
    .option("--seed <number>", "a whole number that varies the search for an order", toNumber)
    .option("--clearance <length>", "the distance to keep from obstacles and from the fence")
    .option("-e, --epsilon <number>", "the gap to prove, from 1e-9 to 1", toNumber)
    .addOption(new Option("-m, --method <name>", "the algorithm").choices(METHOD_NAMES))
    .addOption(new Option("--space <name>", "the plane, or a model of the earth").choices(SPACES))
    .option("--closed", "return to where the path began")
    .option("--no-closed", "do not return")
    .option("--max-work <count>", "a budget in counted operations", toNumber)
    .option("--certificate", "add what verify needs to recompute a convex bound")
    .optionsGroup("A deployed service:")
    .option("--url <url>", "use the Worker at this address instead of this machine", toUrl)
    .addOption(new Option("--api-key <key>", "its API key").env("TOURING_REGIONS_API_KEY"))
    .option(
      "--timeout <seconds>",
      "how long to wait for each attempt (default: 60; 0 for no limit)",
      toNumber,
    )
    .addHelpText("after", EXIT_CODES);
}

function toInvocation(name: Job["command"], command: Command): Invocation {
  const { output, url, apiKey, timeout, quiet = false, ...options } = command.opts<Flags>();
  try {
    readSettings(options);
  } catch (error) {
    if (!(error instanceof TouringError)) throw error;
    command.error(
      `error: --${error.path.replace(/[A-Z]/g, "-$&").toLowerCase()}: ${error.issues[0].message}`,
    );
  }
  if (command.args.filter((path) => path === "-").length > 1)
    command.error("error: only one file can be standard input");
  const service = url ? { baseUrl: url, apiKey, timeout: timeout && 1000 * timeout } : undefined;
  return { command: name, paths: command.args, options, output, service, quiet };
}

export function createProgram(run: (invocation: Invocation) => Promise<void>): Command {
  const { version, description } = createRequire(import.meta.url)("touring-regions/package.json");
  const program = new Command("touring-regions")
    .description(description)
    .version(version)
    .showHelpAfterError("(add --help for usage)")
    .exitOverride()
    .addHelpText("after", `${EXAMPLES}\n${EXIT_CODES}`);
  addFlags(program.command("solve"), OUTPUT_FORMATS)
    .description("find the shortest path through the regions in a file")
    .argument("<file>", "a problem, task, mission, map or table; - for standard input")
    .action((_file, _flags, command) => run(toInvocation("solve", command)));
  addFlags(program.command("verify"), ["json"])
    .description("check a tour against its problem, independently of the solver")
    .argument(
      "<file>",
      'the problem in any format, or JSON with both "problem" and "tour"; - for standard input',
    )
    .argument("[tour]", 'the tour, as "solve --output json" writes it; - for standard input')
    .action((_file, _tour, _flags, command) => run(toInvocation("verify", command)));
  return program;
}
