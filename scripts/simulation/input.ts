// Standard input for the programs.

import { joined, toUtf8 } from '../common/bytes.ts';

/** Gives up to `count` bytes; none means the end. */
export type InputSource = (count: number) => Uint8Array | Promise<Uint8Array>;

/** Of a line that was typed. Undefined stands for the end. */
export const bytesOfLine = (line: string | undefined): Uint8Array => toUtf8(line === undefined ? '' : `${line}\n`);

export function inputFromBytes(bytes: Uint8Array): (count: number) => Uint8Array {
  let taken = 0;
  return (count) => bytes.subarray(taken, (taken = Math.min(bytes.length, taken + count)));
}

/**
 * A terminal gives a line at a time. Anything else gives all that was asked for, or all that is left, so that a run
 * does not depend on the pieces in which a pipe happens to deliver. The stream is untouched until a program reads.
 */
export function inputFromStream(open: () => AsyncIterable<Uint8Array> & { isTTY?: boolean }): InputSource {
  let chunks: AsyncIterator<Uint8Array> | undefined;
  let isTerminal = false;
  let unread: Uint8Array = new Uint8Array();

  return async (count) => {
    if (!chunks) {
      const stream = open();
      isTerminal = stream.isTTY ?? false;
      chunks = stream[Symbol.asyncIterator]();
    }
    while (unread.length < (isTerminal ? 1 : count)) {
      const chunk = await chunks.next();
      if (chunk.done) break;
      unread = joined([unread, chunk.value]);
    }
    const lineLength = isTerminal ? unread.indexOf(0x0a) + 1 : 0;
    const bytes = unread.subarray(0, Math.min(count, lineLength || count));
    unread = unread.subarray(bytes.length);
    return bytes;
  };
}

/** For running twice on input that can be read only once. Each source that `fromStart` makes begins afresh. */
export function rereadable(source: InputSource, isTerminal: () => boolean): { fromStart(): InputSource } {
  let seen: Uint8Array = new Uint8Array();
  return {
    fromStart() {
      let position = 0;
      return async (count) => {
        const missing = position + count - seen.length;
        if (missing > 0 && !(isTerminal() && missing < count)) seen = joined([seen, await source(missing)]);
        const lineLength = isTerminal() ? seen.indexOf(0x0a, position) + 1 - position : 0;
        const bytes = seen.subarray(position, position + (lineLength > 0 ? Math.min(count, lineLength) : count));
        position += bytes.length;
        return bytes;
      };
    },
  };
}
