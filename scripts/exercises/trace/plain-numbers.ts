// The fast path for the commonest long trace, a list of decimal numbers: one pass over the bytes, and no strings.

import { type Batch, BATCH_CAPACITY, Kind } from './batch.ts';

const [TAB, NEWLINE, RETURN, SPACE, COMMA, ZERO] = [9, 10, 13, 32, 44, 48];
const TOO_LARGE = 1e15;

/** Fills an empty batch and returns the count of newlines, or returns -1 if anything in the block needs more care. */
export function readPlainNumbers(block: Uint8Array, batch: Batch): number {
  const end = block.length;
  if (end >= 2 * BATCH_CAPACITY) return -1;
  const { values } = batch;
  let count = 0;
  let lines = 0;
  for (let i = 0; i < end; i++) {
    let byte = block[i];
    if (byte >= ZERO && byte <= ZERO + 9) {
      let value = byte - ZERO;
      while (++i < end && (byte = block[i]) >= ZERO && byte <= ZERO + 9) value = value * 10 + (byte - ZERO);
      if (value >= TOO_LARGE) return -1;
      values[count++] = value;
      if (i === end) break;
    }
    if (byte === NEWLINE) lines++;
    else if (byte === RETURN ? block[i + 1] !== NEWLINE : byte !== SPACE && byte !== COMMA && byte !== TAB) return -1;
  }
  batch.kinds.fill(Kind.LOAD, 0, count);
  batch.length = count;
  return lines;
}
