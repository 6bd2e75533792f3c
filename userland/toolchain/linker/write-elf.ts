// Writes a laid-out program as an ELF file: headers, segments, sections and the symbol table.
import { alignUp, ByteWriter } from '../byte-writer.ts';
import * as elf from '../elf.ts';
import type { ObjectSymbol, SectionKind } from '../object-file.ts';
import { PAGE_SIZE, type OutputSection } from './layout.ts';

export interface ElfSection extends Omit<OutputSection, 'pieces'> {
  readonly bytes: Uint8Array;
}

export interface ElfSymbol extends Pick<ObjectSymbol, 'name' | 'binding' | 'type' | 'size'> {
  readonly address: number;
  /** An index into the sections given to `writeElf`. */
  readonly section: number | undefined;
}

interface Segment {
  readonly rights: number;
  readonly address: number;
  readonly offset: number;
  fileSize: number;
  memorySize: number;
}

const [EXECUTE, WRITE, READ] = [1, 2, 4];
const RIGHTS: Record<SectionKind, number> = {
  code: READ | EXECUTE,
  writableCode: READ | WRITE | EXECUTE,
  constants: READ,
  data: READ | WRITE,
  zeros: READ | WRITE,
  notes: 0,
};
const LOADABLE = 1;
const EXECUTABLE_FILE = 2;
/** Tells other tools that the code may hold 16-bit instructions. */
const MAY_BE_COMPRESSED = 1;

class StringTable extends ByteWriter {
  constructor() {
    super();
    this.u8(0);
  }

  add(text: string): number {
    const offset = this.length;
    this.string(text);
    return offset;
  }
}

export function writeElf(sections: readonly ElfSection[], symbols: readonly ElfSymbol[], entry: number): Uint8Array {
  // The first page is left for the headers.
  const file = new ByteWriter().fill(PAGE_SIZE);
  const names = new StringTable();
  const headers = new ByteWriter().fill(elf.SECTION_HEADER_SIZE);
  const segments: Segment[] = [];
  const padTo = (offset: number): number => file.fill(offset - file.length).length;
  const describe = (name: string, ...fields: number[]): void =>
    [names.add(name), ...fields].forEach((field) => headers.u32(field));

  for (const { name, kind, address, size, alignment, bytes } of sections) {
    const rights = RIGHTS[kind];
    if (rights && rights !== segments.at(-1)?.rights) {
      const offset = padTo(alignUp(file.length, PAGE_SIZE) + (address % PAGE_SIZE));
      segments.push({ rights, address, offset, fileSize: 0, memorySize: 0 });
    }
    const segment = rights ? segments.at(-1) : undefined;
    if (segment) {
      segment.memorySize = address + size - segment.address;
      if (kind !== 'zeros') {
        segment.fileSize = segment.memorySize;
        padTo(segment.offset + address - segment.address);
      }
    }
    const { allocate, write, execute } = elf.SECTION_FLAG;
    const flags = (rights & READ ? allocate : 0) | (rights & WRITE ? write : 0) | (rights & EXECUTE ? execute : 0);
    const type = kind === 'zeros' ? elf.SECTION_TYPE.zeros : elf.SECTION_TYPE.bytes;
    describe(name, type, flags, address, file.length, size, 0, 0, alignment, 0);
    file.bytes(bytes);
  }

  // One table of strings serves both the symbols and the sections.
  const stringsIndex = sections.length + 2;
  const locals = symbols.filter(({ binding }) => binding === 'local');
  const table = symbolTable([...locals, ...symbols.filter(({ binding }) => binding !== 'local')], names);
  const tableOffset = padTo(alignUp(file.length, 4));
  describe(
    '.symtab',
    elf.SECTION_TYPE.symbols,
    0,
    0,
    tableOffset,
    table.length,
    stringsIndex,
    locals.length + 1,
    4,
    elf.SYMBOL_SIZE,
  );
  file.bytes(table);
  describe('.strtab', elf.SECTION_TYPE.strings, 0, 0, file.length, names.length + '.strtab\0'.length, 0, 0, 1, 0);
  file.bytes(names.contents());

  const headersOffset = padTo(alignUp(file.length, 4));
  const image = file.bytes(headers.contents()).contents().slice();
  image.set(fileHeader(entry, segments, headersOffset, stringsIndex));
  return image;
}

function symbolTable(symbols: readonly ElfSymbol[], names: StringTable): Uint8Array {
  const table = new ByteWriter().fill(elf.SYMBOL_SIZE);
  for (const { name, address, size, binding, type, section } of symbols) {
    table.u32(names.add(name)).u32(address).u32(size);
    table.u8((elf.SYMBOL_BINDING[binding] << 4) | elf.SYMBOL_TYPE[type], 0);
    table.u16(section === undefined ? elf.ABSOLUTE : section + 1);
  }
  return table.contents();
}

function fileHeader(
  entry: number,
  segments: readonly Segment[],
  sectionHeaders: number,
  lastSection: number,
): Uint8Array {
  const [is32Bit, littleEndian, version] = [1, 1, 1];
  const out = new ByteWriter().bytes(elf.ELF_MAGIC).u8(is32Bit, littleEndian, version).fill(9);
  out.u16(EXECUTABLE_FILE).u16(elf.MACHINE_RISCV).u32(version).u32(entry);
  out.u32(elf.HEADER_SIZE).u32(sectionHeaders).u32(MAY_BE_COMPRESSED).u16(elf.HEADER_SIZE);
  out.u16(elf.SEGMENT_HEADER_SIZE).u16(segments.length);
  out.u16(elf.SECTION_HEADER_SIZE).u16(lastSection + 1);
  out.u16(lastSection);
  for (const { offset, address, fileSize, memorySize, rights } of segments) {
    for (const field of [LOADABLE, offset, address, address, fileSize, memorySize, rights, PAGE_SIZE]) out.u32(field);
  }
  return out.contents();
}
