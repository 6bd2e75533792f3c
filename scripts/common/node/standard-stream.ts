// Standard output and error for a short run. Node takes a tenth of such a run to set up its own streams, so the first
// few lines to a file or a pipe go without them.

import { fstatSync, writeSync } from 'node:fs';

/** Any pipe takes this much without making the writer wait. */
const WRITTEN_DIRECTLY = 4096;

export class StandardStream {
  /** Hears of Node's stream, when that is first needed. */
  onOpen: (stream: NodeJS.WriteStream) => void = () => {};
  /** Undefined while writes go directly. */
  stream: NodeJS.WriteStream | undefined;
  private readonly descriptor: number;
  private written = 0;

  constructor(private readonly name: 'stdout' | 'stderr') {
    this.descriptor = name === 'stdout' ? 1 : 2;
  }

  get isTerminal(): boolean {
    return (this.stream !== undefined || fstatSync(this.descriptor).isCharacterDevice()) && this.open().isTTY;
  }

  open(): NodeJS.WriteStream {
    if (!this.stream) this.onOpen((this.stream = process[this.name]));
    return this.stream;
  }

  write(data: string | Uint8Array): void {
    let bytes = typeof data === 'string' ? Buffer.from(data) : data;
    if (!this.stream && (this.written += bytes.length) <= WRITTEN_DIRECTLY && !this.isTerminal) {
      try {
        bytes = bytes.subarray(writeSync(this.descriptor, bytes));
      } catch {
        // The stream will wait for room, or tell what is wrong.
      }
    }
    if (bytes.length > 0) this.open().write(bytes);
  }
}

export const standard = { stdout: new StandardStream('stdout'), stderr: new StandardStream('stderr') };
