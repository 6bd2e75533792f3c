// Judges what a process is about to be able to reach: its changed page-table entries, and the TLB.

import type { TlbEntry } from '../../machine/events.ts';
import { addressOf, type Frame, frameOf, PAGE_SIZE, type PageNumber, Pte } from '../../machine/hardware.ts';
import { hex } from '../host/terminal.ts';
import type { Simulation } from '../run/simulation.ts';
import type { FrameLedger } from './frame-ledger.ts';
import { type Contents, Right, ZEROS } from './memory-model.ts';
import type { Entry, PageTables, Table } from './page-tables.ts';
import type { ProcessModel } from './process-model.ts';
import type { Subject, Violate } from './rules.ts';

const ANY_RIGHT = Pte.READ | Pte.WRITE | Pte.EXECUTE;
const NOTHING = { from: 0, to: 0 };

const subjectOf = ({ process, pageNumber, bits }: Entry): Subject => ({
  pid: process.pid,
  pageNumber,
  frame: frameOf(bits),
});
const letters = (bits: number): string =>
  [Pte.READ, Pte.WRITE, Pte.EXECUTE].map((bit, i) => (bits & bit ? 'rwx'[i] : '-')).join('');

export class MappingJudge {
  /** The table that each address-space id last served. */
  private readonly holders = new Map<number, Table>();

  constructor(
    private readonly simulation: Simulation,
    private readonly processes: ReadonlyMap<number, ProcessModel>,
    private readonly tables: PageTables,
    private readonly ledger: FrameLedger,
    private readonly violate: Violate,
  ) {}

  beforeRunning(process: ProcessModel): void {
    const { inspect } = this.simulation.machine;
    const { table, asid } = this.activeTable(process);
    for (const pageNumber of table.changed) {
      const entry = table.entries.get(pageNumber);
      if (entry && !entry.contents) this.judgeEntry(entry, NOTHING);
      for (const cached of inspect.explain(addressOf(pageNumber as PageNumber)).tlb) this.judgeCached(table, cached);
    }
    if (table.changed.size > 0) table.changed.clear();

    if (this.holders.get(asid) !== table) {
      this.holders.set(asid, table);
      for (const cached of inspect.tlbEntries())
        if (cached.asid === asid || cached.entry & Pte.GLOBAL) this.judgeCached(table, cached);
    }
    const { changedFrames } = this.tables;
    for (const frame of changedFrames) this.judgeReverseMap(frame as Frame);
    if (changedFrames.size > 0) changedFrames.clear();
  }

  /** The kernel has just read or written the process's memory through the MMU. */
  afterKernelAccess(process: ProcessModel, address: number, frame: number, bytesWritten: number): void {
    const pageNumber = address >>> 12;
    const entry = this.activeTable(process).table.entries.get(pageNumber);
    if (!entry || frameOf(entry.bits) !== frame || (bytesWritten > 0 && !(entry.bits & Pte.WRITE))) {
      this.violate(
        'stale-tlb',
        'a system call reached the frame through a TLB entry that the page table no longer backs',
        { pid: process.pid, pageNumber, frame },
      );
    }
    if (!entry.contents)
      this.judgeEntry(entry, { from: address % PAGE_SIZE, to: (address % PAGE_SIZE) + bytesWritten });
  }

  /** Compares a frame with what it should hold, apart from the bytes `written` just now. */
  judgeContents(frame: number, contents: Contents, subject: Subject, written = NOTHING): void {
    const [actual, expected] = [this.simulation.machine.inspect.frame(frame), contents.bytes];
    if (actual === expected || Buffer.compare(actual, expected) === 0) return;
    const at = actual.findIndex(
      (byte, index) => byte !== expected[index] && (index < written.from || index >= written.to),
    );
    if (at < 0) return;
    const word = (bytes: Readonly<Uint8Array>): string => hex(Buffer.from(bytes.subarray(at & ~3)).readUInt32LE());
    const seen = `the word at offset 0x${(at & ~3).toString(16)} is ${word(actual)}, and should be ${word(expected)}`;
    this.violate(expected === ZEROS ? 'not-zeroed' : 'wrong-contents', seen, subject);
  }

  private activeTable(process: ProcessModel): { table: Table; asid: number } {
    const { root, asid } = this.simulation.machine.inspect.activeSpace!;
    const table = this.tables.of(process);
    if (table?.root !== root)
      this.violate('private-shared', `the MMU is using the page table in frame ${root}, which is not this process's`, {
        pid: process.pid,
      });
    return { table, asid };
  }

  private judgeEntry(entry: Entry, written: typeof NOTHING): void {
    const { process, pageNumber, bits } = entry;
    const [frame, subject] = [frameOf(bits), subjectOf(entry)];
    const area = process.space.areaAt(pageNumber);
    const rights = area?.rights ?? 0;
    const allowed =
      (rights ? Pte.READ : 0) | (rights & Right.WRITE ? Pte.WRITE : 0) | (rights & Right.EXECUTE ? Pte.EXECUTE : 0);
    if (!area || bits & ANY_RIGHT & ~allowed) {
      this.violate(
        'rights-too-wide',
        `the entry allows ${letters(bits)}, and ${area ? `its region ${letters(allowed)}` : 'there is no region there'}`,
        subject,
      );
    }
    if (frame >= this.simulation.machineOptions.frames)
      this.violate('rights-too-wide', "the entry points into the kernel's own frames", subject);
    if (this.ledger.isFree(frame)) this.violate('free-frame-mapped', 'the entry points at a free frame', subject);
    if (this.ledger.isBeingRead(frame))
      this.violate('frame-in-transit', 'the process may use the frame before the disk has filled it', subject);

    const isWritable = (bits & Pte.WRITE) !== 0;
    const contents = process.space.contentsAt(area, pageNumber, isWritable);
    for (const other of this.tables.entriesFor(frame)) {
      if (other === entry || !(isWritable || (other.contents && other.bits & Pte.WRITE))) continue;
      const { space, pid } = other.process;
      const otherArea = space.areaAt(other.pageNumber);
      if (otherArea && space.contentsAt(otherArea, other.pageNumber, false) === contents) continue;
      this.violate(
        'private-shared',
        `process ${pid} maps the same frame as its page 0x${other.pageNumber.toString(16)}, and ${isWritable ? 'this' : 'that'} entry is writable`,
        subject,
      );
    }
    this.judgeContents(frame, contents, subject, written);
    entry.contents = contents;
    if (isWritable) contents.addWriter(this.simulation.machine.inspect.frame(frame));
  }

  private judgeCached(table: Table, { page, entry: cached }: TlbEntry): void {
    if (!(cached & Pte.USER)) return;
    const word = this.tables.wordFor(table, page);
    const hidesStores =
      this.simulation.machineOptions.hasDirtyBit && cached & Pte.WRITE && cached & Pte.DIRTY && !(word & Pte.DIRTY);
    let difference: string | undefined;
    if (!(word & Pte.VALID)) difference = 'has no valid entry';
    else if (frameOf(word) !== frameOf(cached)) difference = `says frame ${frameOf(word)}`;
    else if (cached & ANY_RIGHT & ~word) difference = `allows only ${letters(word)}`;
    else if (hidesStores) difference = 'has the dirty bit clear, which a store through the TLB would not set again';
    if (!difference) return;
    const subject = { pid: table.process.pid, pageNumber: page, frame: frameOf(cached) };
    this.violate(
      'stale-tlb',
      `the TLB still maps the page to frame ${frameOf(cached)}, ${letters(cached)}, but the page table ${difference}`,
      subject,
    );
  }

  private judgeReverseMap(frame: Frame): void {
    const claimed = this.simulation.kernel.inspect.frame(frame)?.mappings ?? [];
    const listed = new Set(claimed.map(({ pid, pageNumber }) => pid * 2 ** 20 + pageNumber));
    for (const entry of this.tables.entriesFor(frame)) {
      if (!listed.has(entry.process.pid * 2 ** 20 + entry.pageNumber))
        this.violate('reverse-map', 'this entry points at the frame, and the reverse map lacks it', subjectOf(entry));
    }
    for (const { pid, pageNumber } of claimed) {
      const process = this.processes.get(pid);
      const table = process && this.tables.of(process);
      const word = table ? this.tables.wordFor(table, pageNumber) : 0;
      if (word === 0 || frameOf(word) !== frame)
        this.violate('reverse-map', 'the reverse map lists this page, whose entry does not point at the frame', {
          pid,
          pageNumber,
          frame,
        });
    }
    if (listed.size < claimed.length) this.violate('reverse-map', 'the reverse map lists one entry twice', { frame });
  }
}
