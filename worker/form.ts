/** Finds the file in a form (RFC 7578) without copying it. The runtime's own parser takes three copies. */

/** More than the headers of a part need. */
const HEAD_BYTES = 4096;

const PART_HEAD = /^(--[^\r\n]{1,70})\r\n((?:[^\r\n]+\r\n)+)\r\n/;

/** The content of the form's only part, or nothing if that is not a file or there are more. */
export function onlyFileOf(form: Uint8Array): Uint8Array | undefined {
  const textAt = (at: number, length: number): string =>
    String.fromCharCode(...form.subarray(at, at + length));
  const [head, boundary, headers] = PART_HEAD.exec(textAt(0, HEAD_BYTES)) ?? [];
  if (!head || !/^content-disposition:.*;\s*filename\*?=/im.test(headers)) return undefined;
  const delimiter = new TextEncoder().encode(`\r\n${boundary}`);
  for (let at = head.length; at < form.length; at++) {
    let k = 0;
    while (k < delimiter.length && form[at + k] === delimiter[k]) k++;
    if (k === delimiter.length)
      return textAt(at + k, 2) === "--" ? form.subarray(head.length, at) : undefined;
  }
  return undefined;
}
