// Turns a trace's addresses into pages, and numbers those from 0 in order of first use, so that arrays can hold them.

import { UserError } from '../host/user-error.ts';
import { type Batch, BATCH_CAPACITY } from '../trace/batch.ts';
import type { Trace } from '../trace/trace.ts';

/** A stretch of a trace. `pages` holds indexes of a `PageIndex`, and `kinds` holds values of `Kind`. */
export interface References {
  readonly pages: Int32Array;
  readonly kinds: Uint8Array;
}

/** Pages below this are looked up in an array, which the host backs with memory only where it is touched. */
const SMALL = 1 << 22;
const MOST_PAGES = 16_000_000;

/** `array`, or a longer copy that can hold `length` items. The new ones are zero. */
export function atLeast<Numbers extends Int32Array | Float64Array>(array: Numbers, length: number): Numbers {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => Numbers)(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

export class PageIndex {
  /** The trace's own number for each page. */
  readonly numbers: number[] = [];
  /** Both hold an index plus one. */
  private readonly small = new Int32Array(SMALL);
  private readonly large = new Map<number, number>();
  private readonly pages = new Int32Array(BATCH_CAPACITY);

  constructor(
    private readonly trace: Pick<Trace, 'name' | 'isRecorded' | 'label'>,
    private readonly pageSize: number,
  ) {}

  get size(): number {
    return this.numbers.length;
  }

  label(index: number): string {
    return this.trace.label(this.numbers[index], this.pageSize);
  }

  /** Good until the next call. */
  referencesOf(batch: Batch): References {
    const { length } = batch;
    const { pages, small } = this;
    const { isRecorded } = this.trace;
    const values = isRecorded ? batch.pageIds : batch.values;
    const divisor = isRecorded ? 1 : this.pageSize;
    for (let i = 0; i < length; i++) {
      const number = divisor === 1 ? values[i] : Math.floor(values[i] / divisor);
      pages[i] = ((number < SMALL ? small[number | 0] : this.large.get(number)) || this.add(number)) - 1;
    }
    return { pages: pages.subarray(0, length), kinds: batch.kinds.subarray(0, length) };
  }

  private add(number: number): number {
    if (this.size === MOST_PAGES) {
      throw new UserError(
        `${this.trace.name} has over 16 million different pages; if they are addresses, give --page-size`,
      );
    }
    const count = this.numbers.push(number);
    if (number < SMALL) this.small[number] = count;
    else this.large.set(number, count);
    return count;
  }
}
