// Serves madvise and msync. With these calls, a program says which pages it will want, which it will not want, and
// which must reach the disk now.

import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { AddressSpace } from './address-space.ts';
import type { Eviction } from './eviction.ts';
import { pageNumbersIn, type PageRange } from './layout.ts';
import type { MemoryObject } from './memory-object.ts';
import type { Page } from './page.ts';
import type { PageIn } from './page-in.ts';
import type { Region } from './region.ts';
import type { WriteBack } from './write-back.ts';

export type Advice = Region['advice'] | 'will-need' | 'page-out';

function existingPages(space: AddressSpace, regions: readonly Region<MemoryObject>[]): Page[] {
  return regions.flatMap((region) => [...pageNumbersIn(region)].flatMap((at) => space.existingPage(region, at) ?? []));
}

export class Adviser {
  constructor(
    private readonly pageIn: PageIn,
    private readonly eviction: Eviction,
    private readonly writeBack: WriteBack,
  ) {}

  /** Starts to read or evicts the pages in the range, or records the advice in its regions. It never sleeps. */
  advise(process: Process<AddressSpace>, range: PageRange, advice: Advice): void {
    const { space } = process;
    if (advice !== 'will-need' && advice !== 'page-out') return space.changeRange(range, { advice });
    const pages = existingPages(space, space.regions.within(range));
    if (advice === 'will-need') this.pageIn.prefetch(process, pages, { guessing: true });
    else for (const page of pages) this.eviction.evictPage(page, 'madvise');
  }

  /** Writes back the dirty pages of shared files in the range. With `wait`, it sleeps until they are on the disk. */
  *sync(space: AddressSpace, range: PageRange, wait: boolean): Sleeps {
    const ofFiles = space.regions.within(range).filter((region) => region.shared && region.object?.area === 'file');
    const pages = existingPages(space, ofFiles);
    if (wait) yield* this.writeBack.synchronise(pages);
    else for (const page of pages) this.writeBack.clean(page);
  }
}
