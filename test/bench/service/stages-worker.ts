/** The Worker with each stage of a solve as a request of its own, so that it can be timed from outside. */
import { readProblem } from "../../../shared/formats/index.ts";
import { problemSize } from "../../../shared/schema/problem-size.ts";
import { solve } from "../../../shared/solver/index.ts";
import { readItinerary } from "../../../shared/solver/problem/itinerary.ts";
import { readOptions } from "../../../shared/solver/problem/options.ts";
import { readChain } from "../../../shared/solver/problem/read.ts";
import service from "../../../worker/index.ts";

const state = {};

const STAGES = {
  nothing() {},
  async parsing() {
    const isFile = !state.text.startsWith('{"start"');
    state.problem = isFile ? (await readProblem(state.text)).problem : JSON.parse(state.text);
  },
  validating() {
    const options = readOptions(state.problem);
    problemSize(state.problem);
    if (options.space === "euclidean") readChain(state.problem, options.closed);
    else readItinerary(state.problem, options);
  },
  solving() {
    state.tour = solve(state.problem);
  },
  serialising() {
    state.answer = JSON.stringify(state.tour);
  },
};

export default {
  async fetch(request, env) {
    const [, stage, times] = new URL(request.url).pathname.split("/");
    if (stage === "load") state.text = await request.text();
    else if (stage in STAGES) for (let i = 0; i < Number(times); i++) await STAGES[stage]();
    else return service.fetch(request, env);
    return new Response();
  },
};
