// The latest events, from which a finding picks those that tell its story.

import type { KernelEvent } from '../../kernel/events.ts';
import type { NumberedEvent } from './finding.ts';
import type { Subject } from './rules.ts';

const KEPT = 8192;
const TOLD = 8;

type Fields = Subject & { page?: number; original?: number; child?: number };

export class History {
  count = 0;
  private readonly ring: KernelEvent[] = [];

  add(event: KernelEvent): void {
    this.ring[this.count++ % KEPT] = event;
  }

  storyOf({ pid, pageNumber, frame, block }: Subject): NumberedEvent[] {
    const length = Math.min(this.count, KEPT);
    const all = Array.from({ length }, (_, index) => this.count - length + index).map((index) => ({
      number: index + 1,
      event: this.ring[index % KEPT],
    }));
    const isNamed = (fields: Fields): boolean => {
      if (pageNumber !== undefined)
        return fields.pageNumber === pageNumber && (fields.pid === pid || fields.child === pid);
      if (frame !== undefined) return fields.frame === frame;
      return block !== undefined ? fields.block === block : fields.pid === pid;
    };
    // A page is followed by its id, which stays with it on the disk and in other address spaces.
    const { page } = (all.findLast(({ event }) => isNamed(event as Fields) && 'page' in event)?.event ?? {}) as Fields;
    const isPage = (fields: Fields): boolean =>
      page !== undefined && (fields.page === page || fields.original === page);
    return all.filter(({ event }) => isNamed(event as Fields) || isPage(event as Fields)).slice(-TOLD);
  }
}
