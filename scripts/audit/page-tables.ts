// Follows every process's page table from the words that the kernel writes, whatever the kernel says about it.

import { ENTRIES_PER_TABLE, frameOf, Pte } from '../../machine/hardware.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Contents } from './memory-model.ts';
import type { ProcessModel } from './process-model.ts';
import type { Violate } from './rules.ts';

const ANY_RIGHT = Pte.READ | Pte.WRITE | Pte.EXECUTE;

/** A valid entry for user code. */
export interface Entry {
  readonly process: ProcessModel;
  readonly pageNumber: number;
  readonly bits: number;
  /** What the frame was found to hold. Undefined until the entry has been judged. */
  contents: Contents | undefined;
}

export class Table {
  readonly entries = new Map<number, Entry>();
  /** Pages whose entries have changed since the process last ran. */
  readonly changed = new Set<number>();
  readonly leaves = new Map<number, number>();

  constructor(
    readonly process: ProcessModel,
    readonly root: number,
  ) {}
}

/** For a frame of a table: whose, and its index in the root if it is a leaf. */
interface Role {
  readonly table: Table;
  readonly index?: number;
}

export class PageTables {
  /** User frames whose entries have changed since the reverse map was last compared. */
  readonly changedFrames = new Set<number>();
  private readonly byProcess = new Map<ProcessModel, Table>();
  private readonly roles = new Map<number, Role>();
  private readonly byFrame: Entry[][] = [];

  constructor(
    private readonly inspect: Machine['inspect'],
    private readonly violate: Violate,
  ) {}

  get framesInUse(): number {
    return this.roles.size;
  }

  of(process: ProcessModel): Table | undefined {
    return this.byProcess.get(process);
  }

  entriesFor(frame: number): readonly Entry[] {
    return this.byFrame[frame] ?? [];
  }

  /** The word in the page table, valid or not. */
  wordFor({ leaves }: Table, pageNumber: number): number {
    const leaf = leaves.get(pageNumber >>> 10);
    return leaf === undefined ? 0 : this.inspect.word(leaf, pageNumber % ENTRIES_PER_TABLE);
  }

  follow(process: ProcessModel, root: number): Table {
    this.forget(process);
    const table = new Table(process, root);
    this.byProcess.set(process, table);
    this.adopt(root, { table });
    return table;
  }

  forget(process: ProcessModel): void {
    const table = this.byProcess.get(process);
    if (!table) return;
    for (const entry of table.entries.values())
      this.remove(table, entry, entry.process.space.areaAt(entry.pageNumber)?.isShared ?? false);
    for (const frame of [table.root, ...table.leaves.values()])
      if (this.roles.get(frame)?.table === table) this.roles.delete(frame);
    this.byProcess.delete(process);
  }

  wordChanged(frame: number, index: number, word: number): void {
    const role = this.roles.get(frame);
    if (!role) return;
    if (role.index === undefined) this.setLeaf(role.table, index, word);
    else this.setEntry(role.table, role.index * ENTRIES_PER_TABLE + index, word);
  }

  frameChanged(frame: number): void {
    if (!this.roles.has(frame)) return;
    for (let index = 0; index < ENTRIES_PER_TABLE; index++)
      this.wordChanged(frame, index, this.inspect.word(frame, index));
  }

  /** The entries in the range must be judged again, as what they should hold or allow has changed. */
  doubt(process: ProcessModel, start: number, end: number): void {
    const table = this.byProcess.get(process);
    if (!table) return;
    const pages =
      end - start < table.entries.size
        ? Array.from({ length: end - start }, (_, i) => start + i)
        : table.entries.keys();
    for (const pageNumber of pages) {
      const entry = table.entries.get(pageNumber);
      if (!entry || pageNumber < start || pageNumber >= end) continue;
      release(entry, true);
      table.changed.add(pageNumber);
    }
  }

  /** Nothing is known yet of a table's new frame, so only the words that are not zero are news. */
  private adopt(frame: number, role: Role): void {
    this.roles.set(frame, role);
    const { buffer, byteOffset } = this.inspect.frame(frame);
    const words = new Int32Array(buffer, byteOffset, ENTRIES_PER_TABLE);
    for (let index = 0; index < ENTRIES_PER_TABLE; index++)
      if (words[index] !== 0) this.wordChanged(frame, index, words[index]);
  }

  private setLeaf(table: Table, index: number, word: number): void {
    const [before, now] = [table.leaves.get(index), word & Pte.VALID ? frameOf(word) : undefined];
    if (now !== undefined && word & ANY_RIGHT) {
      this.violate('rights-too-wide', `entry ${index} of the root table has rights, and so maps 4 MiB at once`, {
        pid: table.process.pid,
      });
    }
    if (now === before) return;
    if (before !== undefined) {
      for (let page = 0; page < ENTRIES_PER_TABLE; page++) this.setEntry(table, index * ENTRIES_PER_TABLE + page, 0);
      table.leaves.delete(index);
      this.roles.delete(before);
    }
    if (now === undefined) return;
    const other = this.roles.get(now)?.table.process.pid;
    if (other !== undefined)
      this.violate('freed-twice', `a page table's frame is already in a page table of process ${other}`, {
        pid: table.process.pid,
        frame: now,
      });
    table.leaves.set(index, now);
    this.adopt(now, { table, index });
  }

  private setEntry(table: Table, pageNumber: number, word: number): void {
    const before = table.entries.get(pageNumber);
    const bits = word & Pte.VALID && word & Pte.USER ? word & ~(Pte.USED | Pte.DIRTY) : 0;
    if (!before && bits === 0) return;
    table.changed.add(pageNumber);
    if (before?.bits === bits) return;
    if (before) this.remove(table, before, true);
    if (bits === 0) return;
    const entry = { process: table.process, pageNumber, bits, contents: undefined };
    table.entries.set(pageNumber, entry);
    (this.byFrame[frameOf(bits)] ??= []).push(entry);
    this.changedFrames.add(frameOf(bits));
  }

  private remove(table: Table, entry: Entry, isStillWanted: boolean): void {
    release(entry, isStillWanted);
    table.entries.delete(entry.pageNumber);
    const others = this.byFrame[frameOf(entry.bits)];
    others.splice(others.lastIndexOf(entry), 1);
    this.changedFrames.add(frameOf(entry.bits));
  }
}

/** The process can no longer write through the entry, so what the frame holds now is what the page must keep. */
function release(entry: Entry, isStillWanted: boolean): void {
  if (entry.bits & Pte.WRITE) entry.contents?.removeWriter(isStillWanted);
  entry.contents = undefined;
}
