// Seeded randomness. Each user has a stream of its own, so that one's draws never shift another's.

/** Returns a whole number from 0 to `bound - 1`. */
export type Random = (bound: number) => number;

const STREAMS = ['kernel', 'tlb', 'second-level tlb', 'cache', 'disk', 'interrupts'] as const;

function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  value = Math.imul(value ^ (value >>> 15), 0x846ca68b);
  return value ^ (value >>> 16);
}

export function randomStream(seed: number, stream: (typeof STREAMS)[number]): Random {
  const key = scramble(scramble(seed) + STREAMS.indexOf(stream) + 1);
  let draws = 0;
  return (bound) => {
    draws = (draws + 1) | 0;
    return Math.floor(((scramble(scramble(draws) ^ key) >>> 0) / 2 ** 32) * bound);
  };
}
