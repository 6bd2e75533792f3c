// A section of debugging information that the assembler writes itself, once the layout is known.
import { ByteWriter } from '../byte-writer.ts';
import type { Section } from './section.ts';

export class DebugSection extends ByteWriter {
  /** Carries on after whatever the source put in the section. */
  constructor(readonly section: Section) {
    super();
    this.bytes(section.bytes);
  }

  /** Leaves a word for the linker to fill with the address of a place in `target`. */
  address(target: Section, addend: number): this {
    this.section.relocations.push({
      offset: this.length,
      field: 'word',
      target: target.index,
      addend,
      relative: false,
    });
    return this.u32(0);
  }

  close(): void {
    this.section.bytes = this.contents().slice();
  }
}

export type OpenDebugSection = (name: string) => DebugSection;
