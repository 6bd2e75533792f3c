// Serves --warm: before the first process starts, the pages of its file are put in the page cache with no disk read.

import { PAGE_SIZE, type PhysicalMemory } from '../../machine/hardware.ts';
import type { CoreMap } from './core-map.ts';
import type { MemoryObject } from './memory-object.ts';
import type { ResidentSet } from './resident-set.ts';

export class WarmStart {
  constructor(
    private readonly coreMap: CoreMap,
    private readonly set: ResidentSet,
    private readonly memory: PhysicalMemory,
  ) {}

  /** `bytes` are the start of the file, as it lies on the disk. Pages are loaded for as long as frames are free. */
  preload(file: MemoryObject, bytes: Uint8Array): void {
    for (let offset = 0; offset < bytes.length && this.coreMap.free > 0; offset += PAGE_SIZE) {
      const page = file.pageAt(offset / PAGE_SIZE)!;
      if (page.state !== 'absent') continue;
      const contents = new Uint8Array(PAGE_SIZE);
      contents.set(bytes.subarray(offset, offset + PAGE_SIZE));
      this.memory.write(this.coreMap.assignFrame(page), 0, contents);
      page.state = 'resident';
      this.set.add(page);
    }
  }
}
