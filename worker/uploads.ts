/**
 * The bodies that an isolate is receiving. They share its memory, so together they have a limit.
 *
 * Cloudflare may drop a cancelled request without running another line of it, so nothing here relies on a request
 * to clean up. The list owns the buffers, and whichever upload needs the room takes it from one that is overdue.
 */
import { free } from "./chunks.ts";

/** For so long an upload keeps its room, whoever else needs it. */
export const GRACE_SECONDS = 5;

/** An upload that has been silent for so long is given up, even with room to spare. */
const SILENCE_SECONDS = 60;

/** Bodies past this size leave a tenth of the room to the others, so they cannot hold up ordinary requests. */
const SMALL_BYTES = 65_536;

const NOTHING = new Uint8Array(0);

/** Oldest first. */
const uploads = new Set<Upload>();
let heldBytes = 0;

export class Upload {
  private size = 0;
  private buffer = NOTHING;
  private readonly began = Date.now();
  private heard = this.began;
  private readonly room: number;

  /** `room` is the most that all uploads may hold. */
  constructor(room: number) {
    this.room = room;
    for (const other of uploads) {
      if (this.began - other.began <= 1000 * SILENCE_SECONDS) break;
      if (this.began - other.heard > 1000 * SILENCE_SECONDS) other.release();
    }
    uploads.add(this);
  }

  /** An upload that is alone always fits, so that no body within the limits is refused for ever. */
  private makeRoom(capacity: number): boolean {
    const room = capacity > SMALL_BYTES ? 0.9 * this.room : this.room;
    const fits = (): boolean =>
      heldBytes === this.buffer.length || heldBytes - this.buffer.length + capacity <= room;
    for (const other of uploads) {
      if (fits() || this.heard - other.began < 1000 * GRACE_SECONDS) break;
      if (other !== this && other.size > 0) other.release();
    }
    return fits();
  }

  /**
   * False if there is no room for the chunk, or this upload has lost its room. The buffer is at most twice the
   * bytes received; `expected` only keeps it from growing past the end of the body.
   */
  append(chunk: Uint8Array, expected: number): boolean {
    if (!uploads.has(this)) return false;
    this.heard = Date.now();
    const size = this.size + chunk.length;
    if (size > this.buffer.length) {
      const capacity = size <= expected ? Math.min(2 * size, expected) : 2 * size;
      if (!this.makeRoom(capacity)) return false;
      const larger = new Uint8Array(capacity);
      larger.set(this.buffer);
      heldBytes += capacity - this.buffer.length;
      free(this.buffer);
      this.buffer = larger;
    }
    this.buffer.set(chunk, this.size);
    this.size = size;
    return true;
  }

  private leave(): Uint8Array {
    const { buffer } = this;
    uploads.delete(this);
    heldBytes -= buffer.length;
    this.buffer = NOTHING;
    return buffer;
  }

  /** Hands over the bytes received, or nothing if this upload has lost its room. */
  take(): Uint8Array | undefined {
    return uploads.has(this) ? this.leave().subarray(0, this.size) : undefined;
  }

  release(): void {
    free(this.leave());
  }
}
