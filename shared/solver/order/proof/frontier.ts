/**
 * The open nodes of the branch and bound, and the sequences that have been branched on. A node is one of those
 * sequences with one more region put in.
 *
 * Nodes are taken least bound first, which raises the bound soonest. When the room for that is used up, each is
 * searched to the end, depth first, so memory stays bounded and no bound is lost.
 */

import FlatQueue from "flatqueue";
import { grown } from "../../math/indices.ts";

/** What a sequence takes besides its regions, and what a node takes, in words of 4 bytes. The queue's share is in it. */
const SEQUENCE_WORDS = 6;
const NODE_WORDS = 8;

export interface Node {
  readonly sequence: number[];
  readonly bound: number;
  /** That of the sequence that it came from. */
  readonly rank: number;
}

export class Frontier {
  /** A sequence is: its rank, the next with its hash, its length, its regions. A node is: a sequence, a region, a place. */
  private words: Int32Array = new Int32Array(256);
  /** The same words, for the ranks. */
  private ranks: Float32Array = new Float32Array(this.words.buffer);
  /** Word 0 stands for none. */
  private used = 1;
  private room: number;
  private buckets = new Int32Array(64);
  private readonly filed: number[] = [];
  private readonly queue = new FlatQueue<number>();
  private readonly stack: Node[] = [];
  /** The sequence that is being branched on, and where it is if there was room. */
  private parent: Node | undefined;
  private parentAt = 0;

  constructor(root: number[], bytes: number) {
    this.room = bytes / 4;
    this.stack.push({ sequence: root, bound: 0, rank: -Infinity });
  }

  get size(): number {
    return this.queue.length + this.stack.length;
  }

  get hasRoom(): boolean {
    return this.room > 0;
  }

  /** The least bound of an open node. */
  get bound(): number {
    let least = this.queue.peekValue() ?? Infinity;
    for (const { bound } of this.stack) least = Math.min(least, bound);
    return least;
  }

  take(): Node {
    return this.stack.pop() ?? this.unpack(this.queue.peekValue() as number, this.queue.pop() as number);
  }

  /** The highest rank with which a sequence that `isSame` has been branched on. */
  rankOf(sequence: readonly number[], isSame: (other: Int32Array) => boolean): number {
    const { words } = this;
    let rank = -Infinity;
    for (let at = this.buckets[this.bucketOf(sequence, 0, sequence.length)]; at > 0; at = words[at + 1]) {
      if (words[at + 2] === sequence.length && isSame(words.subarray(at + 3, at + 3 + sequence.length))) {
        rank = Math.max(rank, this.ranks[at]);
      }
    }
    return rank;
  }

  /** Names the sequence that the next children come from. Its rank is a 32-bit float. */
  branchOn(parent: Node): void {
    const { sequence, rank } = parent;
    this.parent = parent;
    this.parentAt = this.hasRoom ? this.allot(3 + sequence.length) : 0;
    if (this.parentAt === 0) return;
    this.room -= SEQUENCE_WORDS + sequence.length;
    this.ranks[this.parentAt] = rank;
    this.words[this.parentAt + 2] = sequence.length;
    this.words.set(sequence, this.parentAt + 3);
    this.filed.push(this.parentAt);
    if (this.filed.length <= this.buckets.length) this.file(this.parentAt);
    else {
      this.buckets = new Int32Array(2 * this.buckets.length);
      for (const at of this.filed) this.file(at);
    }
  }

  addChild(region: number, place: number, bound: number): void {
    const { sequence, rank } = this.parent as Node;
    if (this.parentAt === 0) {
      this.stack.push({ sequence: sequence.toSpliced(place, 0, region), bound, rank });
      return;
    }
    const at = this.allot(3);
    this.room -= NODE_WORDS;
    this.words[at] = this.parentAt;
    this.words[at + 1] = region;
    this.words[at + 2] = place;
    this.queue.push(at, bound);
  }

  private unpack(bound: number, node: number): Node {
    const { words } = this;
    const at = words[node];
    const place = words[node + 2];
    const sequence: number[] = [];
    for (let k = 0; k <= words[at + 2]; k++) {
      sequence.push(k === place ? words[node + 1] : words[at + 3 + k - Number(k > place)]);
    }
    return { sequence, bound, rank: this.ranks[at] };
  }

  private allot(size: number): number {
    if (this.used + size > this.words.length) {
      this.words = grown(this.words, Math.ceil(1.5 * (this.used + size)));
      this.ranks = new Float32Array(this.words.buffer);
    }
    this.used += size;
    return this.used - size;
  }

  private file(at: number): void {
    const bucket = this.bucketOf(this.words, at + 3, this.words[at + 2]);
    this.words[at + 1] = this.buckets[bucket];
    this.buckets[bucket] = at;
  }

  /** The same wherever the sequence is begun, and whichever way it is read. */
  private bucketOf(regions: ArrayLike<number>, at: number, length: number): number {
    let hash = 0;
    for (let k = at, before = regions[at + length - 1]; k < at + length; before = regions[k++]) {
      const pair = Math.imul(Math.imul(before + 0x9e3779b9, regions[k] + 0x9e3779b9), 0x2c1b3c6d);
      hash = (hash + Math.imul(pair ^ (pair >>> 15), 0x85ebca6b)) | 0;
    }
    return (hash ^ (hash >>> 13)) & (this.buckets.length - 1);
  }
}
