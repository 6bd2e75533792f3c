// Remembers what instruction words decode to. It goes by their bits and not by their address, so it never goes stale.

const RECENT_BITS = 13;
const MOST_KEPT = 100_000;

export function byWord<Decoded extends { word: number }>(decode: (word: number) => Decoded): (word: number) => Decoded {
  const recent = new Array<Decoded>(1 << RECENT_BITS).fill(decode(0));
  const kept = new Map<number, Decoded>();

  function lookUp(word: number): Decoded {
    if (kept.size === MOST_KEPT) kept.clear();
    let instruction = kept.get(word);
    if (instruction === undefined) kept.set(word, (instruction = decode(word)));
    return instruction;
  }

  return (word) => {
    const index = Math.imul(word, 0x9e3779b1) >>> (32 - RECENT_BITS);
    return recent[index].word === word ? recent[index] : (recent[index] = lookUp(word));
  };
}
