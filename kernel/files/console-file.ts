// Standard input, output and error.

import type { ConsoleDriver } from '../devices/console-driver.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { OpenFile, OpenFlag } from './open-file.ts';

export class ConsoleFile extends OpenFile {
  readonly kind = 'console';

  constructor(
    private readonly driver: ConsoleDriver,
    private readonly stream: 'stdin' | 'stdout' | 'stderr',
  ) {
    super(stream === 'stdin' ? OpenFlag.READ_ONLY : OpenFlag.WRITE_ONLY);
  }

  read(_process: Process, count: number): Sleeps<Uint8Array> {
    return this.driver.read(count);
  }

  write(_process: Process, bytes: Uint8Array): number {
    this.driver.write(this.stream === 'stderr' ? 'stderr' : 'stdout', bytes);
    return bytes.length;
  }
}
