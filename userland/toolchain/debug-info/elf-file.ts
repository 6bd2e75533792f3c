// Finds the sections and symbols of a 32-bit ELF file.
import { ABSOLUTE, isElf, MACHINE_RISCV, SECTION_FLAG, SECTION_TYPE, SYMBOL_TYPE } from '../elf.ts';
import { ByteReader, unlessDamaged } from './byte-reader.ts';

export interface ElfSection {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  readonly isLoaded: boolean;
  readonly isCode: boolean;
  readonly bytes: Uint8Array;
}

export interface ProgramSymbol {
  readonly name: string;
  readonly address: number;
  /** Zero if the source did not say. */
  readonly size: number;
  readonly type: 'function' | 'object' | 'none';
  readonly isGlobal: boolean;
}

const OFFSET = { class: 4, machine: 18, sectionHeaders: 32, sectionCount: 48 };
const COMPRESSED = 0x800;
const NOTHING = new Uint8Array(0);

export const isRiscv32 = (image: Uint8Array): boolean =>
  isElf(image) && image[OFFSET.class] === 1 && image[OFFSET.machine] === MACHINE_RISCV;

export class ElfFile {
  readonly sections: ElfSection[] = [];
  /** Those that name an address, in the order of their addresses. */
  readonly symbols: ProgramSymbol[] = [];

  constructor(image: Uint8Array) {
    if (!isRiscv32(image)) return;
    const headers = unlessDamaged(() => readHeaders(image)) ?? [];
    const namesIndex = unlessDamaged(() => new ByteReader(image, OFFSET.sectionCount + 2).u16()) ?? 0;
    for (const { name, flags, address, size, bytes } of headers) {
      this.sections.push({
        name: stringAt(headers[namesIndex]?.bytes, name),
        address,
        size,
        isLoaded: (flags & SECTION_FLAG.allocate) !== 0,
        isCode: (flags & SECTION_FLAG.execute) !== 0,
        bytes,
      });
    }
    const table = headers.find(({ type }) => type === SECTION_TYPE.symbols);
    if (table) unlessDamaged(() => this.readSymbols(new ByteReader(table.bytes), headers[table.link]?.bytes));
    this.symbols.sort((a, b) => a.address - b.address || prominence(a) - prominence(b));
  }

  /** A section that is missing reads as empty. */
  reader(name: string, at: number = 0): ByteReader {
    return new ByteReader(this.sections.find((section) => section.name === name)?.bytes ?? NOTHING, at);
  }

  sectionAt(address: number): ElfSection | undefined {
    return this.sections.find(
      (section) => section.isLoaded && address >= section.address && address < section.address + section.size,
    );
  }

  private readSymbols(table: ByteReader, strings: Uint8Array | undefined): void {
    while (!table.done) {
      const [name, address, size] = [stringAt(strings, table.u32()), table.u32(), table.u32()];
      const [info, , section] = [table.u8(), table.u8(), table.u16()];
      const type = (['none', 'object', 'function'] as const).find((type) => SYMBOL_TYPE[type] === (info & 0xf));
      // GNU's tools leave `$x` and `$d` to mark code and data.
      if (!type || section === 0 || section === ABSOLUTE || /^($|\$[xd]|\.L|__global_pointer)/.test(name)) continue;
      this.symbols.push({ name, address, size, type, isGlobal: info >> 4 !== 0 });
    }
  }
}

/** Of several symbols at one address, the most telling sorts last. */
const prominence = ({ size, isGlobal }: ProgramSymbol): number => (size > 0 ? 2 : 0) + Number(isGlobal);

const stringAt = (strings: Uint8Array = NOTHING, offset: number): string =>
  unlessDamaged(() => new ByteReader(strings, offset).string()) ?? '';

type Header = Record<'name' | 'type' | 'flags' | 'address' | 'size' | 'link', number> & { bytes: Uint8Array };

function readHeaders(image: Uint8Array): Header[] {
  const table = new ByteReader(image, new ByteReader(image, OFFSET.sectionHeaders).u32());
  return Array.from({ length: new ByteReader(image, OFFSET.sectionCount).u16() }, () => {
    const [name, type, flags, address, offset, size, link] = Array.from({ length: 10 }, () => table.u32());
    const isStored = type !== SECTION_TYPE.zeros && !(flags & COMPRESSED);
    return {
      name,
      type,
      flags,
      address,
      size,
      link,
      bytes: isStored ? image.subarray(offset, offset + size) : NOTHING,
    };
  });
}
