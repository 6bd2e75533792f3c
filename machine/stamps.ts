// Where only the order of uses matters, a hit can leave a stamp, and the order be worked out when it is next needed.

/** Beyond this many, the host's sort is quicker than inserting each. */
const FEW = 100;

/** Stamps run down with a slice's budget, two to an instruction, and stay above 0, which means "not used". */
export const stampOfFetch = (left: number): number => (left << 1) + 2;
export const stampOfData = (left: number): number => (left << 1) + 1;

/** Sorts the first `count` keys so that the one used longest ago comes first. */
export function sortByStamp(keys: Int32Array, count: number, stamps: Int32Array): void {
  if (count > FEW) return sortMany(keys, count, stamps);
  for (let next = 1; next < count; next++) {
    const key = keys[next];
    const stamp = stamps[key];
    let at = next;
    for (; at > 0 && stamps[keys[at - 1]] < stamp; at--) keys[at] = keys[at - 1];
    keys[at] = key;
  }
}

function sortMany(keys: Int32Array, count: number, stamps: Int32Array): void {
  const pairs = new Float64Array(count);
  for (let at = 0; at < count; at++) pairs[at] = keys[at] - stamps[keys[at]] * 2 ** 32;
  pairs.sort();
  for (let at = 0; at < count; at++) keys[at] = pairs[at];
}
