// Reads .debug_line, of DWARF 2 to 5: which source line each stretch of code came from.
import { LINE, LINE_EXTENDED } from '../dwarf.ts';
import { damaged, unlessDamaged, type ByteReader } from './byte-reader.ts';
import type { ElfFile } from './elf-file.ts';
import { readForm } from './forms.ts';

export interface SourceLine {
  readonly file: string;
  readonly line: number;
  /** Zero if unknown. */
  readonly column: number;
  /** The code from `address` up to `end` came from here. */
  readonly address: number;
  readonly end: number;
  /** Whether the compiler recommends this place for a breakpoint. */
  readonly isStatement: boolean;
  readonly endsPrologue: boolean;
}

interface Header {
  readonly instructionSize: number;
  readonly startsAsStatement: boolean;
  readonly lineBase: number;
  readonly lineRange: number;
  readonly opcodeBase: number;
  readonly operandCounts: Uint8Array;
  readonly files: readonly string[];
}

const CONTENT = { path: 1, folder: 2 };

/** In the order of their addresses. Rows of no length are kept: optimised code starts several lines at one place. */
export function readLines(elf: ElfFile): SourceLine[] {
  const rows: SourceLine[] = [];
  const section = elf.reader('.debug_line');
  unlessDamaged(() => {
    while (!section.done) {
      const unit = section.record();
      unlessDamaged(() => {
        const header = readHeader(elf, unit);
        while (!unit.done) {
          const sequence = readSequence(unit, header);
          // A linker leaves the lines of the code that it dropped at address 0.
          if (sequence.length > 0 && elf.sectionAt(sequence[0].address)) for (const row of sequence) rows.push(row);
        }
      });
    }
  });
  return rows.sort((a, b) => a.address - b.address || a.end - b.end);
}

function readHeader(elf: ElfFile, unit: ByteReader): Header {
  const version = unit.u16();
  if (version < 2 || version > 5) damaged();
  if (version === 5) unit.u16(); // The sizes of an address and a segment.
  const header = unit.record();
  const instructionSize = header.u8();
  if (version >= 4) header.u8(); // Operations in an instruction.
  const [startsAsStatement, lineBase] = [header.u8() !== 0, (header.u8() << 24) >> 24];
  const [lineRange, opcodeBase] = [header.u8() || damaged(), header.u8()];
  const operandCounts = header.bytes(opcodeBase - 1);
  const files = version === 5 ? readDescribedFiles(elf, header) : readPlainFiles(header);
  return { instructionSize, startsAsStatement, lineBase, lineRange, opcodeBase, operandCounts, files };
}

const within = (folder: string | undefined, name: string): string =>
  !folder || /^([/\\]|\w:)/.test(name) ? name : `${folder}/${name}`;

function readPlainFiles(header: ByteReader): string[] {
  const [folders, files] = [[''], ['?']];
  for (let name; (name = header.string());) folders.push(name);
  for (let name; (name = header.string());) {
    const [folder] = [header.uleb(), header.uleb(), header.uleb()];
    files.push(within(folders[folder], name));
  }
  return files;
}

function readDescribedFiles(elf: ElfFile, header: ByteReader): string[] {
  function table(): { path: string; folder: number }[] {
    const columns = Array.from({ length: header.u8() }, () => [header.uleb(), header.uleb()]);
    const count = header.uleb();
    if (count > header.data.length - header.at) damaged();
    return Array.from({ length: count }, () => {
      const row = new Map(columns.map(([content, form]) => [content, readForm(elf, header, form)]));
      return { path: String(row.get(CONTENT.path)), folder: Number(row.get(CONTENT.folder)) };
    });
  }
  const folders = table();
  // Folder 0 is where the compiler ran, so its files keep the names that the user typed.
  return table().map(({ path, folder }) => within(folder === 0 ? '' : folders[folder]?.path, path));
}

function readSequence(program: ByteReader, header: Header): SourceLine[] {
  const { instructionSize, lineBase, lineRange, opcodeBase } = header;
  const rows: Omit<SourceLine, 'end'>[] = [];
  let [address, file, line, column] = [0, 1, 1, 0];
  let [isStatement, endsPrologue] = [header.startsAsStatement, false];
  const addRow = (): void => {
    rows.push({ file: header.files[file] ?? '?', line, column, address, isStatement, endsPrologue });
    endsPrologue = false;
  };
  const specialStep = (opcode: number): number => instructionSize * Math.floor((opcode - opcodeBase) / lineRange);

  for (;;) {
    const opcode = program.u8();
    if (opcode >= opcodeBase) {
      address += specialStep(opcode);
      line += lineBase + ((opcode - opcodeBase) % lineRange);
      addRow();
    } else if (opcode === LINE.extended) {
      const end = program.uleb() + program.at;
      const extended = program.u8();
      if (extended === LINE_EXTENDED.endSequence) break;
      if (extended === LINE_EXTENDED.setAddress) address = program.u32();
      program.bytes(end - program.at);
    } else if (opcode === LINE.copy) addRow();
    else if (opcode === LINE.advancePc) address += instructionSize * program.uleb();
    else if (opcode === LINE.advanceLine) line += program.sleb();
    else if (opcode === LINE.setFile) file = program.uleb();
    else if (opcode === LINE.setColumn) column = program.uleb();
    else if (opcode === LINE.negateStatement) isStatement = !isStatement;
    else if (opcode === LINE.constantAddPc) address += specialStep(0xff);
    else if (opcode === LINE.fixedAdvancePc) address += program.u16();
    else if (opcode === LINE.setPrologueEnd) endsPrologue = true;
    else for (let count = header.operandCounts[opcode - 1]; count > 0; count--) program.uleb();
  }
  return rows.map((row, index) => ({ ...row, end: rows[index + 1]?.address ?? address }));
}
