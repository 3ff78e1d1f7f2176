import { build } from "esbuild";
import { expect, test } from "vitest";
import * as z from "zod/mini";
import { generateClient } from "../../sdk/generator.ts";
import { routes } from "../../shared/schema/routes.ts";
import { ROOT } from "../support/worker.ts";

test("a new route in the table becomes a typed method", () => {
  const source = generateClient([["judge", { ...routes.verify, path: "/v1/judge" }]]);
  expect(source).toContain(
    "judge(claim: T.Input<T.VerifyRequest>, options?: CallOptions): Promise<T.Verdict>;",
  );
  expect(source).toContain("send(routes.judge, claim, options)");
});

test("a schema with no type's name is refused", () => {
  expect(() => generateClient([["ping", { ...routes.health, answer: z.string() }]])).toThrow("named()");
});

test("the client bundles for a browser with no solver, parser or server code", async () => {
  const options = { absWorkingDir: ROOT, bundle: true, write: false, metafile: true, format: "esm" };
  const { metafile } = await build({ ...options, entryPoints: ["sdk/index.ts"] });
  const allowed =
    /^(sdk\/|shared\/(schema\/|error|input|formats\/vocabulary)|.*node_modules\/(zod|ofetch|ufo|destr)\/)/;
  expect(Object.keys(metafile.inputs).filter((file) => !allowed.test(file))).toEqual([]);
});
