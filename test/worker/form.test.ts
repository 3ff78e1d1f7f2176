import fc from "fast-check";
import { expect, test } from "vitest";
import { onlyFileOf } from "../../worker/form.ts";

async function encoded(...parts) {
  const form = new FormData();
  for (const part of parts) form.append("file", ...part);
  return new Uint8Array(await new Response(form).arrayBuffer());
}

test("any file comes out of the form that the runtime writes", async () => {
  const content = fc.oneof(
    fc.uint8Array(),
    fc.string({ unit: fc.constantFrom("\r", "\n", "-", "→") }).map((text) => new TextEncoder().encode(text)),
  );
  const property = fc.asyncProperty(
    content,
    fc.string({ unit: "grapheme", minLength: 1 }),
    async (bytes, name) => {
      expect(onlyFileOf(await encoded([new Blob([bytes]), name]))).toEqual(bytes);
    },
  );
  await fc.assert(property, { seed: 1 });
});

test("a field, two files, no part and a form cut short are not one file", async () => {
  const file = [new Blob(["x,y"]), "stops.csv"];
  const forms = [
    await encoded(["x,y"]),
    await encoded(file, file),
    await encoded(),
    (await encoded(file)).slice(0, -9),
  ];
  expect(forms.map(onlyFileOf)).toEqual(Array(4).fill(undefined));
});
