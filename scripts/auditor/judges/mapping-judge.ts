// Judges a page-table entry just before it can be used: its rights, its frame, and who else can reach that frame.

import { PAGE_SIZE, Pte } from '../../../machine/hardware.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import { RESHAPING } from '../calls/memory-calls.ts';
import { type Area, Right } from '../model/areas.ts';
import { Contents, type Span } from '../model/contents.ts';
import type { Charge, Rule } from '../rules.ts';
import { pageName } from '../view/describe-step.ts';
import type { PageTables } from '../view/page-tables.ts';
import type { Storage } from '../view/storage.ts';
import { ANY_RIGHT, type Entry, letters, type Table } from '../view/table.ts';
import type { ContentsJudge } from './contents-judge.ts';

function against({ table, pageNumber, frame }: Entry, rule: Rule, seen: string): Charge {
  return { rule, seen, process: table.process, pageNumber, frame };
}

const allowedBy = (rights: number): number =>
  (rights ? Pte.READ : 0) | (rights & Right.WRITE ? Pte.WRITE : 0) | (rights & Right.EXECUTE ? Pte.EXECUTE : 0);

export class MappingJudge {
  /** For each frame, the last entry that was found fit to write it, and its page. */
  private readonly writers = new Map<number, { entry: Entry; contents: Contents }>();

  constructor(
    private readonly simulation: Simulation,
    private readonly tables: PageTables,
    private readonly storage: Storage,
    private readonly contents: ContentsJudge,
  ) {}

  /** `written` is what the kernel has just put into the page. */
  judge(entry: Entry, written?: Span): Charge | undefined {
    if (entry.charge || entry.contents) return entry.charge;
    const area = entry.table.space.areas.at(entry.pageNumber);
    return this.judgeRights(entry, area) ?? this.judgeFrame(entry) ?? this.judgeContents(entry, area!, written);
  }

  /** The kernel has just read the process's memory through the MMU, or written `length` bytes of it. */
  afterKernelAccess(table: Table, address: number, frame: number, length: number): void {
    const { space, process } = table;
    if (process.call && RESHAPING.includes(process.call.name)) return;
    const pageNumber = address >>> 12;
    const entry = table.entries.get(pageNumber);
    if (entry?.frame !== frame || (length > 0 && !entry.isWritable)) {
      const seen = 'the kernel reached the frame through a TLB entry that the page table does not back';
      space.charge ??= { rule: 'stale-tlb', seen, process, pageNumber, frame };
      return;
    }
    const charge = this.judge(entry, { from: address % PAGE_SIZE, to: (address % PAGE_SIZE) + length });
    space.charge ??= charge;
    if (length === 0) return;
    space.written.add(pageNumber);
    const { call } = process;
    const isAskedFor = ({ from, to }: Span): boolean => address >>> 0 >= from && (address >>> 0) + length <= to;
    if (!call || (call.areBuffersKnown && !call.outputs.some(isAskedFor))) space.strayWrite ??= address;
    if (entry.contents) entry.contents.changedAt = this.simulation.machine.inspect.instructions + 1;
  }

  private judgeRights(entry: Entry, area: Area | undefined): Charge | undefined {
    const { bits, pageNumber, table } = entry;
    const tooWide = (but: string): Charge =>
      against(entry, 'rights-too-wide', `the entry allows ${letters(bits)}, and ${but}`);
    if (!area) return tooWide('there is no region there');
    if (bits & ANY_RIGHT & ~allowedBy(area.rights)) return tooWide(`its region ${letters(allowedBy(area.rights))}`);
    if (area.kind === 'stack') table.space.stackLow = Math.min(table.space.stackLow, pageNumber);
    const isBeyond = area.object && table.space.fateOf(pageNumber, 'load', table.process.ranAt) === 'beyond-file';
    return isBeyond ? tooWide('the page lies beyond the end of its file') : undefined;
  }

  private judgeFrame(entry: Entry): Charge | undefined {
    const { frames, kernelFrames } = this.simulation.machineOptions;
    if (entry.frame >= frames + kernelFrames)
      return against(entry, 'rights-too-wide', 'the entry points past the end of memory');
    // A page of zeros for all to read may come from the pool.
    if (entry.frame >= frames && entry.isWritable)
      return against(entry, 'rights-too-wide', "the entry lets the process write one of the kernel's own frames");
    if (!this.storage.isBeingRead(entry.frame)) return undefined;
    if (entry.refill) return against(entry, 'free-frame-mapped', `${entry.refill} while this page was mapped to it`);
    return against(entry, 'frame-in-transit', 'the process can reach the frame before the disk has filled it');
  }

  private judgeContents(entry: Entry, area: Area, written: Span | undefined): Charge | undefined {
    const { table, pageNumber, frame, isWritable } = entry;
    const { space } = table;
    if (space.own.has(pageNumber) && area.object?.isBeingCutAt(pageNumber - area.origin!)) {
      space.blur({ start: pageNumber, end: pageNumber + 1 });
      return this.judge(entry, written);
    }
    const rivals = this.rivalsOf(entry, area);
    const actual = this.simulation.machine.inspect.frame(frame);
    const wrongByte = this.contents.firstWrongByte(entry, area, actual, written);
    if (wrongByte !== undefined)
      return this.contents.charge(entry, area, actual, wrongByte, this.intruder(entry, area));

    // Whether another process is still alive shows only when it runs again.
    for (const rival of rivals) {
      const other = `${table.process.name} has had the same frame as its ${pageName(pageNumber)}`;
      rival.charge = against(
        rival,
        'private-shared',
        `${other}, and ${rival.isWritable ? 'this' : 'that'} entry is writable`,
      );
      if (rival.table === table) return rival.charge;
      rival.doubt();
    }
    if (isWritable && !area.isShared && !space.own.has(pageNumber)) space.own.set(pageNumber, new Contents());
    const contents = space.contentsAt(area, pageNumber);
    // Those who see the page in another frame would miss each other's stores.
    for (const other of contents.viewers.filter(
      (other) => area.isShared && other.frame !== frame && (isWritable || other.isWritable),
    )) {
      if (table.entries.get((other as Entry).pageNumber) === other)
        return against(entry, 'wrong-contents', `the process also has this shared page in frame ${other.frame}`);
      other.doubt();
    }
    entry.contents = contents;
    entry.refill = undefined;
    if (isWritable || area.isShared) contents.join(entry, actual);
    if (isWritable) this.writers.set(frame, { entry, contents });
    return undefined;
  }

  /** Another page's entry that could write the frame while it was this page's home. */
  private intruder({ table, pageNumber, frame }: Entry, area: Area): Entry | undefined {
    const [own, writer] = [table.space.contentsAt(area, pageNumber), this.writers.get(frame)];
    if (!writer || writer.contents === own || !writer.contents.mayHaveChangedSince(own.changedAt)) return undefined;
    const isShared = own.home === frame && this.storage.filledAt(frame) <= own.changedAt;
    return isShared || writer.entry.contents ? writer.entry : undefined;
  }

  /** The judged entries that lead another page to the same frame, where one of the two may write it. */
  private rivalsOf(entry: Entry, area: Area): Entry[] {
    return this.tables.entriesFor(entry.frame).filter((other) => {
      if (!other.contents || !(entry.isWritable || other.isWritable)) return false;
      const otherArea = other.table.space.areas.at(other.pageNumber)!;
      if (area.object?.isTracked === false || otherArea.object?.isTracked === false) return false;
      const [index, otherIndex] = [indexInObject(entry, area), indexInObject(other, otherArea)];
      return index === undefined || index !== otherIndex || area.object !== otherArea.object;
    });
  }
}

/** Which page of its object an entry shows. Undefined for a page of the process's own. */
function indexInObject({ table, pageNumber, isWritable }: Entry, area: Area): number | undefined {
  const isObjects = area.isShared || (!isWritable && table.space.followsFile(area, pageNumber));
  return isObjects ? pageNumber - area.origin! : undefined;
}
