/** Above this many regions, allocation is a small part of a solve, and the memory is better given back. */
const MOST_KEPT = 4096;

/**
 * Hands out work space with room for at least `size` regions, and keeps a small one for the next call.
 * Its user must overwrite all that it reads, and call no function of the caller's while it holds the space.
 */
export function reusable<Space>(create: (size: number) => Space): (size: number) => Space {
  let kept: Space | undefined;
  let room = 0;
  return (size) => {
    if (size > MOST_KEPT) return create(size);
    if (kept === undefined || size > room) {
      room = Math.min(MOST_KEPT, 2 * size + 32);
      kept = create(room);
    }
    return kept;
  };
}
