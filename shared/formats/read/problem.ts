import { errorAt, TouringError } from "../../error.ts";
import type { Input } from "../../schema/types.ts";
import type { ReadOptions, ReadResult } from "../types.ts";
import { Context } from "./context.ts";
import { readingOf } from "./finish.ts";
import { detectFormat, READERS, Source } from "./formats.ts";
import { readSettings } from "./settings.ts";
import { contentOf, type FileContent, textOfContent } from "./text.ts";

/** In some code pages half of a letter is a quote or a backslash, so a wrong guess can break the syntax too. */
function blameEncoding(error: unknown): unknown {
  if (!(error instanceof TouringError) || error.code !== "invalid_file") return error;
  const cure = 'The file is not UTF-8, which may be the cause; give the encoding option, such as "shift_jis"';
  return errorAt(error.code, error.path, `${error.issues[0].message.replace(/\.$/, "")}. ${cure}`);
}

/**
 * Reads a file in any supported format, which it tells from the content.
 *
 * @throws TouringError for a file that is faulty, ambiguous or past a limit, with the place of the fault.
 */
export async function readProblem(file: FileContent, options: Input<ReadOptions> = {}): Promise<ReadResult> {
  const context = new Context(readSettings(options));
  const content = await contentOf(file, context);
  return readingOf(context, () => {
    const source = new Source(textOfContent(content, context), context.settings.limits);
    try {
      const format = context.settings.format ?? detectFormat(source);
      return [format, READERS[format](source, context)];
    } catch (error) {
      throw context.guessedEncoding ? blameEncoding(error) : error;
    }
  });
}
