// A section while it is assembled: bytes of known size, and between them stretches whose size is settled last.
import { alignUp, ByteWriter } from '../byte-writer.ts';
import { isCode, type Relocation, type SectionKind } from '../object-file.ts';
import { Mistake } from './statements.ts';

const MAX_BYTES = 2 ** 28;
const MAX_ZEROS = 2 ** 31 - 1;
const NOP = [0x13, 0, 0, 0];
const SHORT_NOP = [0x01, 0];

/** A place in a section: after so many fixed bytes and so many stretches. */
export interface Position {
  readonly section: Section;
  readonly fixed: number;
  readonly stretches: number;
}

/** Padding, a branch that may need its long form, or a number of variable length. */
interface Stretch {
  readonly fixed: number;
  size: number;
  /** For padding, whose size follows from where it starts. */
  readonly sizeAt?: (offset: number) => number;
  /** For the others, the size needed in the layout so far. They only ever grow, so the layout comes to rest. */
  readonly needs?: () => number;
  readonly bytes: (size: number) => ArrayLike<number>;
}

/** Valid once the section has been laid out. */
export const offsetOf = ({ section, fixed, stretches }: Position): number => fixed + section.stretchedBefore[stretches];

export class Section {
  alignment = 1;
  /** The total size of the first n stretches. */
  readonly stretchedBefore = [0];
  readonly relocations: Relocation[] = [];
  /** Set by `join`. */
  bytes: Uint8Array = new Uint8Array(0);
  private readonly writer = new ByteWriter();
  private readonly stretches: Stretch[] = [];
  private fixed = 0;

  constructor(
    readonly name: string,
    public kind: SectionKind,
    readonly index: number,
  ) {}

  get size(): number {
    return this.fixed + this.stretchedBefore[this.stretchedBefore.length - 1];
  }

  here(): Position {
    return { section: this, fixed: this.fixed, stretches: this.stretches.length };
  }

  integer(value: number, size: number): void {
    if (this.reserve(size, value === 0)) this.writer.integer(value, size);
  }

  append(bytes: ArrayLike<number>): void {
    if (this.reserve(bytes.length, this.kind === 'zeros' && !Array.from(bytes).some(Boolean))) this.writer.bytes(bytes);
  }

  fill(count: number, value: number): void {
    if (this.reserve(count, value === 0)) this.writer.fill(count, value);
  }

  stretch(stretch: Omit<Stretch, 'fixed'>): void {
    this.reserve(0, false);
    this.stretches.push({ fixed: this.fixed, ...stretch });
  }

  /** Pads code with no-ops unless `value` is given, and not at all if it would take more than `most` bytes. */
  align(alignment: number, value?: number, most: number = alignment): void {
    this.alignment = Math.max(this.alignment, alignment);
    const sizeAt = (offset: number): number => {
      const size = alignUp(offset, alignment) - offset;
      return size <= most ? size : 0;
    };
    const bytes = (size: number): Uint8Array => {
      const padding = new Uint8Array(size).fill(value ?? 0);
      if (value !== undefined || !isCode(this.kind)) return padding;
      if (size & 2) padding.set(SHORT_NOP, size & 1);
      for (let at = size & 3; at < size; at += 4) padding.set(NOP, at);
      return padding;
    };
    if (this.stretches.length === 0) this.append(bytes(sizeAt(this.fixed)));
    else this.stretch({ size: 0, sizeAt, bytes });
  }

  /** Gives every position an offset, from the present sizes of the stretches. */
  layOut(): void {
    this.stretches.forEach((stretch, index) => {
      const before = this.stretchedBefore[index];
      if (stretch.sizeAt) stretch.size = stretch.sizeAt(stretch.fixed + before);
      this.stretchedBefore[index + 1] = before + stretch.size;
    });
    this.checkSize();
  }

  /** Grows the stretches that are too small in this layout, and says whether there were any. */
  grow(): boolean {
    let grown = false;
    for (const stretch of this.stretches) {
      const size = stretch.needs?.() ?? 0;
      if (size > stretch.size) [stretch.size, grown] = [size, true];
    }
    return grown;
  }

  /** Joins the fixed bytes and the stretches into `bytes`. */
  join(): void {
    if (this.kind === 'zeros') return;
    const fixedBytes = this.writer.contents();
    this.bytes = new Uint8Array(this.size);
    let copied = 0;
    this.stretches.forEach(({ fixed, size, bytes }, index) => {
      const before = this.stretchedBefore[index];
      this.bytes.set(fixedBytes.subarray(copied, fixed), copied + before);
      this.bytes.set(bytes(size), fixed + before);
      copied = fixed;
    });
    this.bytes.set(fixedBytes.subarray(copied), copied + this.size - this.fixed);
  }

  /** Says whether the bytes have to be stored. */
  private reserve(count: number, allZero: boolean): boolean {
    if (this.kind === 'zeros' && !allZero) throw new Mistake(`${this.name} can hold only zeros: use .data or .text`);
    this.fixed += count;
    this.checkSize();
    return this.kind !== 'zeros';
  }

  private checkSize(): void {
    const limit = this.kind === 'zeros' ? MAX_ZEROS : MAX_BYTES;
    if (this.size > limit) throw new Mistake(`${this.name} grows past the limit of ${Math.ceil(limit / 2 ** 20)} MiB`);
  }
}
