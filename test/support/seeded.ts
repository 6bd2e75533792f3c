import { createHash } from 'node:crypto';

/** Random choices that the seed fixes. */
export function seeded(seed: number) {
  let state = createHash('sha256').update(String(seed)).digest().readInt32LE() || 1;
  const word = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    return (state ^= state << 5);
  };
  const below = (bound: number) => Math.floor(((word() >>> 0) / 2 ** 32) * bound);
  return { word, below, chance: (p: number) => below(1000) < 1000 * p, pick: (items) => items[below(items.length)] };
}
