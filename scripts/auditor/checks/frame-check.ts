// Hears of each frame that is about to be filled. The disk must not be using it, and its mappings must be checked again.

import type { DiskRequest } from '../../../machine/hardware.ts';
import type { ReportViolation } from '../rules.ts';
import type { PageTables } from '../view/page-tables.ts';
import type { Storage } from '../view/storage.ts';

export class FrameCheck {
  constructor(
    private readonly tables: PageTables,
    private readonly storage: Storage,
    private readonly report: ReportViolation,
  ) {}

  /** What its pages hold now is kept, to check them against when they are next used. */
  willChange(frame: number): void {
    for (const entry of this.tables.entriesFor(frame)) {
      if (!entry.contents) continue;
      entry.invalidate();
      entry.refill = 'the frame was written to';
    }
  }

  /** A page may be stored to while it is being written out, but its frame may not be given to another. */
  changed(frame: number, how: string, isReused: boolean): void {
    this.storage.filled(frame);
    this.willChange(frame);
    for (const entry of this.tables.entriesFor(frame)) entry.refill &&= `the frame was ${how}`;
    this.checkIdle(frame, how, isReused);
  }

  transferBegins({ direction, frames }: DiskRequest): void {
    for (const frame of frames) {
      if (direction === 'read') this.changed(frame, 'given to the disk to fill', true);
      else this.checkIdle(frame, 'given to the disk to write', false);
    }
  }

  checkIdle(frame: number, how: string, isReused: boolean): void {
    const busy = this.storage.isBeingRead(frame) ? 'read' : isReused && this.storage.isBeingWritten(frame) && 'write';
    if (busy)
      this.report({
        rule: 'frame-in-transit',
        seen: `the frame was ${how} while the disk was still ${busy === 'read' ? 'filling it' : 'writing it out'}`,
        frame,
      });
  }
}
