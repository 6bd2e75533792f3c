// What the first lines of a trace show of one field, from which its role is judged.

import { mostly } from './format.ts';

/** A field with more different values than this in the sample is not taken for process ids. */
const MOST_LIKELY_PROCESSES = 64;

export class Column {
  readonly isDecimal: boolean;
  readonly isHex: boolean;
  /** How often each value occurs, the commonest first. */
  readonly counts: number[];
  readonly largest: number;
  readonly rises: boolean;
  private readonly numbers: number[];

  constructor(
    readonly index: number,
    readonly words: readonly string[],
  ) {
    const counts = new Map<string, number>();
    for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
    this.counts = [...counts.values()].sort((a, b) => b - a);
    this.numbers = words.map((word) => parseInt(word, 10) || 0);
    this.largest = Math.max(...this.numbers);
    this.rises = words.length > 2 && this.numbers.every((number, i, all) => i === 0 || number > all[i - 1]);
    this.isHex = mostly(words, (word) => /^(?:0[xb]\w+|0[\da-f]{5,}|(?=.*\d)(?=.*[a-f])[\da-f]{3,})$/i.test(word));
    this.isDecimal = !this.isHex && mostly(words, (word) => /^\d+:?$/.test(word));
  }

  /** How much it looks like addresses. */
  get weight(): number {
    return this.isHex ? 2 : this.largest >= 256 ? 1 : 0;
  }

  get isTime(): boolean {
    const neverFalls = this.numbers.every((number, i, all) => i === 0 || number >= all[i - 1]);
    const hasFractions = mostly(this.words, (word) => /^\d+\.\d*[1-9]/.test(word));
    return hasFractions || (this.isDecimal && neverFalls && this.counts.length > MOST_LIKELY_PROCESSES);
  }

  /** For the first field of a line, which is otherwise a time or a line number. */
  get isSurelyProcesses(): boolean {
    return !this.isHex && !this.rises && this.counts.length <= MOST_LIKELY_PROCESSES;
  }

  /** Sizes are powers of two. Counts, as of the instructions between accesses, keep changing and tail off. */
  get mayBeProcesses(): boolean {
    const { counts, numbers } = this;
    const areSizes =
      (this.largest >= 8 || numbers.every((number) => number === 4)) &&
      numbers.every((number) => [1, 2, 4, 8, 16, 32, 64].includes(number));
    const changes = numbers.filter((number, i) => number !== numbers[i - 1]).length;
    const areCounts = counts.length > 8 && counts[0] >= 20 * counts.at(-1)! && 3 * changes > numbers.length;
    return !areSizes && !areCounts && counts.length <= MOST_LIKELY_PROCESSES;
  }
}
