// A second right answer to each guided lab, written into its starter and built in another way than the reference.
// None announces anything.

import type { Lab } from '../../../scripts/course/definition/lab.ts';
import { body, edited, type Edits, swap } from './attempts.ts';

const DESIGNS: Record<string, Edits> = {
  // Keeps no list of tables, asks for each page in turn, and clears frames by writing.
  'page-tables': {
    'page-table.ts': [
      body(
        'PageTable.get',
        `const pointer = this.memory.readWord(this.root, page >> 10);
        if (pointer === 0) return 0;
        return this.memory.readWord(frameOf(pointer), page % 1024);`,
      ),
      body(
        'PageTable.set',
        `if (this.memory.readWord(this.root, page >> 10) === 0) {
          if (entry === 0) return;
          this.memory.writeWord(this.root, page >> 10, makeEntry(this.pool.allocate(), Pte.VALID));
        }
        this.memory.writeWord(frameOf(this.memory.readWord(this.root, page >> 10)), page % 1024, entry);`,
      ),
      body(
        'PageTable.pagesIn',
        `return Array.from({ length: end - start }, (_, i) => (start + i) as PageNumber).filter((at) => this.get(at));`,
      ),
      body(
        'PageTable.free',
        `for (let index = 0; index < ENTRIES_PER_TABLE; index++) {
          const entry = this.memory.readWord(this.root, index);
          if (entry & Pte.VALID) this.pool.free(frameOf(entry));
        }
        this.pool.free(this.root);`,
      ),
    ],
    'page-in.ts': body(
      'PageIn.zeroFill',
      `page.state = 'resident';
      this.memory.write(page.heldFrame, 0, new Uint8Array(4096));
      return 'zero-fill';`,
    ),
  },

  // An array for the list, and first fit for the slots.
  swap: {
    'free-list.ts': () => `import type { Frame } from '../../machine/hardware.ts';
      export class FreeList {
        private list: Frame[];
        constructor(frames: number, readonly colours: number) { this.list = [...Array(frames).keys()].reverse() as Frame[]; }
        get count(): number { return this.list.length; }
        addFirst(frame: Frame): void { this.list.unshift(frame); }
        addLast(frame: Frame): void { this.list.push(frame); }
        take(): Frame { if (!this.count) throw new Error('no frame is free'); return this.list.shift()!; }
        remove(frame: Frame): void { this.list = this.list.filter((other) => other !== frame); }
        *[Symbol.iterator](): Generator<Frame> { yield* this.list; }
      }`,
    'block-pool.ts': [
      swap('  inUse = 0;', '  inUse = 0;\n  private promised: number[] = [];'),
      body(
        'BlockPool.seekRun',
        `this.promised = [];
        for (let index = 0; index < this.size && this.promised.length < count; index++) {
          this.promised = this.sharers[index] > 0 ? [] : [...this.promised, index];
        }
        if (this.promised.length < count) this.promised = [];
        return this.promised.length > 0;`,
      ),
      body(
        'BlockPool.allocate',
        `const index = this.promised.shift() ?? this.sharers.indexOf(0);
        this.sharers[index] = 1;
        this.inUse += 1;
        return (this.first + index) as DiskBlock;`,
      ),
      body('BlockPool.release', 'this.sharers[block - this.first] -= 1;\nif (!this.sharersOf(block)) this.inUse -= 1;'),
    ],
    'eviction.ts': body(
      'Eviction.proceed',
      `switch (true) {
        case page.inTransit: break;
        case page.dirty && !this.writeBack.canWrite(page):
          this.coreMap.reclaim(page);
          return this.allocator.common.add(page);
        case page.dirty: return this.writeBack.start(page);
        default: this.coreMap.finishLeaving(page);
      }`,
    ),
  },

  // The hand goes round the frames in their physical order, and leaves pinned pages their bits.
  clock: {
    'clock.ts': () => `import type { Frame } from '../../machine/hardware.ts';
      import type { PolicyContext } from './policy.ts';
      export class Clock {
        private readonly tracked: boolean[] = [];
        private hand = 0;
        constructor(private readonly context: PolicyContext, private readonly setsBitOnLoad: boolean) {}
        admit(frame: Frame): void { this.tracked[frame] = true; this.context.setUsed(frame, this.setsBitOnLoad); }
        remove(frame: Frame): void { this.tracked[frame] = false; }
        evict(): Frame | undefined {
          for (let step = 0; step < 2 * this.tracked.length; step++) {
            const frame = (this.hand = (this.hand + 1) % this.tracked.length) as Frame;
            if (!this.tracked[frame] || !this.context.isEvictable(frame)) continue;
            if (!this.context.isUsed(frame)) return this.remove(frame), frame;
            this.context.setUsed(frame, false);
          }
          return undefined;
        }
      }`,
  },

  // A map of maps, which reaches the entries through the page tables where it only reads them.
  'reverse-map': {
    'reverse-map.ts': () => `import { type Frame, type Mmu, type PageNumber, Pte } from '../../machine/hardware.ts';
      import type { Mapper } from './mapper.ts';
      import type { Page } from './page.ts';
      export interface Mapping { readonly mapper: Mapper; readonly pageNumber: PageNumber }
      export class ReverseMap {
        private readonly byFrame = new Map<Frame, Map<Mapper, Set<PageNumber>>>();
        constructor(frames: number, private readonly mmu: Mmu) {}
        mappingsOf(frame: Frame): Mapping[] {
          const all: Mapping[] = [];
          this.byFrame.get(frame)?.forEach((pages, mapper) => pages.forEach((pageNumber) => all.push({ mapper, pageNumber })));
          return all;
        }
        add(frame: Frame, mapper: Mapper, pageNumber: PageNumber): void {
          const users = this.byFrame.get(frame) ?? new Map<Mapper, Set<PageNumber>>();
          this.byFrame.set(frame, users.set(mapper, (users.get(mapper) ?? new Set<PageNumber>()).add(pageNumber)));
        }
        remove(frame: Frame, mapper: Mapper, pageNumber: PageNumber): void {
          const users = this.byFrame.get(frame)!;
          users.get(mapper)!.delete(pageNumber);
          if (users.get(mapper)!.size === 0) users.delete(mapper);
        }
        unmapAll(page: Page): void { this.mappingsOf(page.heldFrame).forEach((m) => m.mapper.unmap(m.pageNumber)); }
        isUsed(page: Page): boolean { return (this.union(page) & Pte.USED) > 0 || page.used; }
        isDirty(page: Page): boolean { return (this.union(page) & Pte.DIRTY) > 0 || page.dirty; }
        gatherUseBits(page: Page): void {
          if (this.union(page) & Pte.USED) page.markUsed();
          this.strip(page, Pte.USED + (this.mmu.hasUseBit ? 0 : Pte.VALID));
        }
        markClean(page: Page): void {
          if (!this.isDirty(page)) return;
          page.dirty = false;
          this.strip(page, Pte.DIRTY + (this.mmu.hasDirtyBit ? 0 : Pte.WRITE));
        }
        invalidate(page: Page): void { this.strip(page, Pte.VALID); }
        private union(page: Page): number {
          return this.mappingsOf(page.heldFrame).reduce((bits, m) => bits | m.mapper.table.get(m.pageNumber), 0);
        }
        private strip(page: Page, bits: number): void {
          this.mappingsOf(page.heldFrame).forEach((m) => m.mapper.clearFlags(m.pageNumber, bits));
        }
      }`,
  },

  // The child starts with an empty page table, and a copy goes round until nothing has changed under it.
  'copy-on-write': {
    'copy-on-write.ts': [
      body(
        'CopyOnWrite.fork',
        `parent.privatePages.forEach((page, at) => {
          child.privatePages.set(at, page);
          this.pages.share(page);
        });
        parent.regions.all.forEach((region) => {
          parent.refreshRights(region);
          child.addRegion(Object.assign({}, region, { locked: false }));
        });
        child.heap = { start: parent.heap.start, end: parent.heap.end };`,
      ),
      body(
        'CopyOnWrite.copy',
        `const mine = process.space.newPrivatePage(pageNumber);
        let hasRoom = false;
        while (original.state !== 'freed' && process.space.mustCopy(region, pageNumber, original)) {
          if (original.frame !== undefined && original.state !== 'arriving' && !hasRoom) {
            yield* this.supply.waitForFrame(process, mine);
            hasRoom = true;
            continue;
          }
          if (original.state === 'absent' || original.state === 'arriving') {
            if (original.block !== undefined) this.backingStore.shareBlock(mine, original.block);
          } else {
            const contents = new Uint8Array(4096);
            this.memory.read(original.heldFrame, 0, contents);
            this.memory.write(this.supply.takeFrame(process, mine), 0, contents);
            Object.assign(mine, { dirty: true, state: 'resident' });
          }
          process.space.replacePage(pageNumber, mine);
          return mine;
        }
        return original;`,
      ),
    ],
  },

  // It is woken for every frame, decides for itself, and drains one set after another.
  daemon: {
    'daemon.ts': [
      swap('  private readonly shortage', '  private isDue = false;\n  private readonly shortage'),
      body(
        'PageOutDaemon.wakeIfShort',
        'this.isDue ||= this.watermarks.low > this.coreMap.leaving + this.coreMap.free;\nthis.shortage.wakeAll();',
      ),
      body(
        'PageOutDaemon.run',
        `while (true) {
          while (!this.isDue) yield this.shortage.sleep();
          const wantsMore = (set) => this.watermarks.high > this.freeSoon && this.allocator.surplusHolders().includes(set);
          for (const set of this.allocator.surplusHolders()) while (wantsMore(set) && this.eviction.evictFrom(set, 'daemon'));
          this.isDue = false;
        }`,
      ),
    ],
  },

  // A history of samples in place of stamps, and load control that plans before it acts.
  thrashing: {
    'working-set.ts': () => `import type { PageId } from '../replacement/policy.ts';
      import type { AllocationPolicy, Client } from './policy.ts';
      export function workingSetAllocation({ window }: { window: number }): AllocationPolicy {
        const histories = new Map<Client, { began: number; pages: Set<PageId> }[]>();
        const historyOf = (client: Client) =>
          histories.get(client) ?? histories.set(client, [{ began: 0, pages: new Set() }]).get(client)!;
        const count = (client: Client) => (client.quota = new Set(historyOf(client).flatMap(({ pages }) => [...pages])).size);
        return {
          replacement: 'local',
          controlsLoad: true,
          onPageIn(client, page) { historyOf(client)[0].pages.add(page); count(client); },
          onRun(client) {
            const history = historyOf(client);
            if (4 * (client.runTime - history[0].began) < window) return;
            client.sampleUsedPages().forEach((page) => history[0].pages.add(page));
            history.unshift({ began: client.runTime, pages: new Set() });
            history.length = Math.min(history.length, 5);
            count(client);
          },
        };
      }`,
    'page-fault-frequency.ts': [
      body(
        'faultFrequencyAllocation.onPageIn',
        `const gap = quietTime(client);
        quietSince.set(client, client.runTime);
        client.quota += Number(gap <= grow && client.quota - client.resident < 1);`,
      ),
      body(
        'faultFrequencyAllocation.onRun',
        `if (quietTime(client) >= shrink) {
          quietSince.set(client, client.runTime);
          client.quota = client.sampleUsedPages().length;
        }`,
      ),
    ],
    'load-control.ts': [
      body(
        'LoadControl.shedOverload',
        `for (const account of this.replaceable()) if (0 > this.spare) this.swapOut(account);
        if (0 <= this.spare) return;
        this.swapOut(this.newest());
        this.shedOverload();`,
      ),
      body(
        'LoadControl.balance',
        `this.shedOverload();
        const head = this.nextInLine();
        if (head === undefined) return;
        let missing = head.quota - this.spare;
        const plan = this.replaceable().filter((account) => missing > 0 && ((missing -= account.quota), true));
        if (missing > 0) return;
        plan.forEach((account) => this.swapOut(account));
        this.swapIn(head);
        this.balance();`,
      ),
    ],
  },

  // Keeps both bits in software whatever the hardware has.
  'software-tlb': {
    'tlb-refill.ts': body(
      'TlbRefill.refill',
      `let pte = table.get(pageNumber);
      for (const bit of [Pte.VALID, Pte.USER, RIGHT_FOR[access]]) if (!(pte & bit)) return false;
      pte |= Pte.USED;
      if (access === 'store') pte |= Pte.DIRTY;
      this.mmu.loadEntry(pageNumber, pte, false);
      table.set(pageNumber, pte);
      return true;`,
    ),
    'address-space.ts': [
      body(
        'AddressSpace.map',
        `page.dirty ||= access === 'store';
        this.mapper.map(pageNumber, page, this.rightsFor(region, pageNumber, page) + Pte.USED + Pte.VALID);`,
      ),
      body(
        'AddressSpace.rightsFor',
        `const [mayStore, isShared] = [allows(region, 'store'), this.mustCopy(region, pageNumber, page)];
        const table: [boolean, number][] = [
          [true, Pte.READ + Pte.USER],
          [region.locked, LOCKED],
          [allows(region, 'fetch'), Pte.EXECUTE],
          [mayStore && isShared, COPY_ON_WRITE],
          [mayStore && !isShared && (page.dirty || this.mmu.hasDirtyBit), Pte.WRITE],
        ];
        return table.reduce((flags, [applies, flag]) => (applies ? flags | flag : flags), 0);`,
      ),
    ],
  },

  // After LIRS: pages that come back sooner than a settled page is used again take its place; the rest pass through.
  'own-policy': {
    'own.ts': () => `import type { Frame } from '../../machine/hardware.ts';
      import type { PageId, PolicyContext } from './policy.ts';
      export class OwnPolicy {
        private readonly pages = new Map<Frame, PageId>();
        private readonly seen = new Map<PageId, number>();
        private readonly settled = new Set<Frame>();
        private readonly fresh = new Set<Frame>();
        private passing: Frame[] = [];
        private time = 0;
        constructor(private readonly context: PolicyContext) {}
        admit(frame: Frame, page: PageId): void {
          this.pages.set(frame, page);
          this.fresh.add(frame);
          this.passing.push(frame);
          this.time++;
          this.hear(frame);
        }
        remove(frame: Frame): void {
          this.pages.delete(frame);
          this.settled.delete(frame);
          this.fresh.delete(frame);
          this.passing = this.passing.filter((other) => other !== frame);
        }
        evict(): Frame | undefined {
          for (const frame of [...this.pages.keys()].filter((each) => this.context.isUsed(each))) {
            this.context.setUsed(frame, false);
            if (!this.fresh.delete(frame)) this.hear(frame);
          }
          const victim = [...this.passing, ...this.settled].find((frame) => this.context.isEvictable(frame));
          if (victim !== undefined) this.remove(victim);
          return victim;
        }
        private hear(frame: Frame): void {
          const before = this.seen.get(this.pages.get(frame)!) ?? -1;
          this.seen.set(this.pages.get(frame)!, this.time);
          this.passing = this.passing.filter((other) => other !== frame);
          const [stalest] = this.settled;
          const isFull = !this.settled.delete(frame) && this.settled.size >= Math.max(1, this.context.capacity() - 4);
          if (isFull && before <= this.seen.get(this.pages.get(stalest)!)!) return void this.passing.push(frame);
          this.settled.add(frame);
          if (!isFull) return;
          this.settled.delete(stalest);
          this.passing.unshift(stalest);
        }
      }`,
  },
};

export const otherDesign = (lab: Lab) => edited(lab, DESIGNS[lab.definition.name], lab.starter);
