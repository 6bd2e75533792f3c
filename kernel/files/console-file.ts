// Standard input, output and error.

import type { ConsoleDriver } from '../devices/console-driver.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { interruptibly } from '../signals/interruptible.ts';
import { OpenFile, OpenFlag } from './open-file.ts';

export class ConsoleFile extends OpenFile {
  readonly kind = 'console';

  constructor(
    private readonly driver: ConsoleDriver,
    private readonly stream: 'stdin' | 'stdout' | 'stderr',
  ) {
    super(
      stream === 'stdin' ? OpenFlag.READ_ONLY : OpenFlag.WRITE_ONLY,
      stream === 'stdin' ? undefined : driver.screen,
    );
  }

  read(process: Process, count: number): Sleeps<Uint8Array> {
    return interruptibly(process, 'may-restart', () => this.driver.read(count));
  }

  override unread(bytes: Uint8Array): void {
    this.driver.putBack(bytes);
  }

  write(_process: Process, bytes: Uint8Array): number {
    this.driver.write(this.stream === 'stderr' ? 'stderr' : 'stdout', bytes);
    return bytes.length;
  }
}
