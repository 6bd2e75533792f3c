// /dev/null, /dev/zero and /dev/urandom. Whatever is written to them is dropped.

import type { Process } from '../process/process.ts';
import { OpenFile } from './open-file.ts';

export const ZERO_DEVICE = '/dev/zero';

export class Device extends OpenFile {
  readonly kind = 'device';

  private constructor(
    readonly path: string,
    flags: number,
    private readonly produce: (count: number) => Uint8Array,
  ) {
    super(flags);
  }

  /** Undefined if the path is no device's. */
  static open(path: string, flags: number, random: (bound: number) => number): Device | undefined {
    switch (path) {
      case '/dev/null':
        return new Device(path, flags, () => new Uint8Array());
      case ZERO_DEVICE:
        return new Device(path, flags, (count) => new Uint8Array(count));
      case '/dev/random':
      case '/dev/urandom':
        return new Device(path, flags, (count) => new Uint8Array(count).map(() => random(256)));
      default:
        return undefined;
    }
  }

  read(_process: Process, count: number): Uint8Array {
    return this.produce(count);
  }

  write(_process: Process, bytes: Uint8Array): number {
    return bytes.length;
  }
}
