/**
 * Reads a body without leaving its size in garbage, which V8 lets pile up to tens of megabytes.
 *
 * Both means to that, reusing a buffer and freeing one, detach it. At the first detached buffer V8 discards all its
 * optimised code that uses typed arrays, which costs an ordinary request more than its garbage does. So they are
 * kept for large bodies.
 */

const LARGE_BYTES = 262_144;
const CHUNK_BYTES = 65_536;

/** Gives back the memory of a large array at once, where the runtime can. The array is empty afterwards. */
export function free({ buffer }: Uint8Array): void {
  if (buffer.byteLength > LARGE_BYTES) (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

export class ChunkReader {
  bytesRead = 0;
  private readonly body: ReadableStream<Uint8Array>;
  private reader: ReadableStreamDefaultReader<Uint8Array> | ReadableStreamBYOBReader;
  private reused: ArrayBuffer | undefined;

  constructor(body: ReadableStream<Uint8Array>, stated: number) {
    this.body = body;
    this.reader = body.getReader();
    if (stated > LARGE_BYTES) this.startReusing();
  }

  private startReusing(): void {
    this.reader.releaseLock();
    try {
      this.reader = this.body.getReader({ mode: "byob" });
      this.reused = new ArrayBuffer(CHUNK_BYTES);
    } catch {
      // Only a stream of bytes can fill a buffer of ours.
      this.reader = this.body.getReader();
    }
  }

  /** The next chunk, which holds until the next call; nothing at the end. */
  async next(): Promise<Uint8Array | undefined> {
    const { done, value } = await (this.reused
      ? (this.reader as ReadableStreamBYOBReader).read(new Uint8Array(this.reused))
      : (this.reader as ReadableStreamDefaultReader<Uint8Array>).read());
    if (done) return undefined;
    if (this.reused) this.reused = value.buffer as ArrayBuffer;
    else if (this.bytesRead <= LARGE_BYTES && this.bytesRead + value.length > LARGE_BYTES)
      this.startReusing();
    this.bytesRead += value.length;
    return value;
  }

  cancel(): void {
    this.reader.cancel().catch(() => {});
  }
}
