// Records which source line each instruction came from, and writes that as a DWARF 4 line table.
import { ATTRIBUTE, FORM, LINE, LINE_EXTENDED, TAG } from '../dwarf.ts';
import type { SourcePlace } from '../source.ts';
import type { DebugSection, OpenDebugSection } from './debug-section.ts';
import { offsetOf, type Position, type Section } from './section.ts';
import { Mistake, type Statement } from './statements.ts';

interface Row {
  readonly position: Position;
  readonly file: number;
  readonly line: number;
  readonly column: number;
  readonly isStatement: boolean;
  readonly endsPrologue: boolean;
}

const VERSION = 4;
const LINE_BASE = -5;
const LINE_RANGE = 14;
/** How many operands each standard opcode has. The special opcodes start after them. */
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
const OPCODE_BASE = OPERAND_COUNTS.length + 1;
const LANGUAGE_ASSEMBLY = 0x8001;

export class LineTable {
  /** Whether the lines are a compiler's, from `.file` and `.loc`, and not the assembly text's own. */
  private compiled = false;
  private files: string[] = [];
  private readonly rows = new Map<Section, Row[]>();
  private isStatement = true;

  declareFile(number: number, name: string): void {
    if (!this.compiled) {
      this.rows.clear();
      this.files = [];
    }
    this.compiled = true;
    this.files[number] = name;
  }

  noteLocation(section: Section, file: number, line: number, column: number, flags: string): void {
    if (!this.compiled || this.files[file] === undefined) throw new Mistake(`no .file has the number ${file}`);
    if (flags.includes('is_stmt')) this.isStatement = !/is_stmt\s+0/.test(flags);
    const endsPrologue = flags.includes('prologue_end');
    this.rowsOf(section).push({
      position: section.here(),
      file,
      line,
      column,
      isStatement: this.isStatement,
      endsPrologue,
    });
  }

  noteInstruction(section: Section, statement: Statement): void {
    if (this.compiled) return;
    const { file: name, line } = statement.site ?? statement;
    let file = this.files.indexOf(name);
    if (file < 0) this.files[(file = this.files.length || 1)] = name;
    this.rowsOf(section).push({
      position: section.here(),
      file,
      line,
      column: 0,
      isStatement: true,
      endsPrologue: false,
    });
  }

  /** The place in the compiler's source of what is at `position`, or undefined if no compiler gave any. */
  compiledPlace(position: Position): SourcePlace | undefined {
    if (!this.compiled) return undefined;
    const rows = this.rows.get(position.section) ?? [];
    const offset = offsetOf(position);
    let [low, high] = [0, rows.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (offsetOf(rows[middle].position) <= offset) low = middle;
      else high = middle;
    }
    const { file = 1, line = 0, column = 0 }: Partial<Row> = rows[low] ?? {};
    return { file: this.files[file] ?? this.files[0] ?? '', line, column: column || 1, lineText: '' };
  }

  /** Debuggers find a line table through a compilation unit, so one is added if the source has none. */
  write(open: OpenDebugSection, hasUnit: boolean): void {
    if (this.files.length === 0) return;
    const out = open('.debug_line');
    const start = out.length;
    out.withLength(() => {
      out.u16(VERSION).withLength(() => {
        const [instructionSize, operationsEach, startsAsStatement] = [1, 1, 1];
        out.u8(instructionSize, operationsEach, startsAsStatement, LINE_BASE, LINE_RANGE, OPCODE_BASE);
        out.bytes(OPERAND_COUNTS).u8(0);
        // Version 4 has no file 0, so that one goes last.
        for (const name of [...this.files.slice(1), ...(this.files[0] ? [this.files[0]] : [])])
          out.string(name || '?').u8(0, 0, 0);
        out.u8(0);
      });
      for (const [section, rows] of this.rows) this.writeSequence(out, section, rows);
    });
    out.close();
    if (!hasUnit && this.rows.size > 0) this.writeUnit(open, out.section, start);
  }

  private rowsOf(section: Section): Row[] {
    if (!this.rows.has(section)) this.rows.set(section, []);
    return this.rows.get(section)!;
  }

  private writeSequence(out: DebugSection, section: Section, rows: readonly Row[]): void {
    let offset = offsetOf(rows[0].position);
    let last = { file: 1, line: 1, column: 0, isStatement: true };
    out.u8(0, 5, LINE_EXTENDED.setAddress).address(section, offset);
    for (const row of rows) {
      if (row.file !== last.file) out.u8(LINE.setFile).uleb(row.file || this.files.length);
      if (row.column !== last.column) out.u8(LINE.setColumn).uleb(row.column);
      if (row.isStatement !== last.isStatement) out.u8(LINE.negateStatement);
      if (row.endsPrologue) out.u8(LINE.setPrologueEnd);
      const [bytes, lines] = [offsetOf(row.position) - offset, row.line - last.line];
      // One special opcode stands for a small step in both address and line.
      const special = OPCODE_BASE + (lines - LINE_BASE) + LINE_RANGE * bytes;
      if (lines >= LINE_BASE && lines < LINE_BASE + LINE_RANGE && special <= 0xff) out.u8(special);
      else out.u8(LINE.advancePc).uleb(bytes).u8(LINE.advanceLine).sleb(lines).u8(LINE.copy);
      offset += bytes;
      last = row;
    }
    out.u8(LINE.advancePc).uleb(section.size - offset);
    out.u8(0, 1, LINE_EXTENDED.endSequence);
  }

  private writeUnit(open: OpenDebugSection, lineSection: Section, lineStart: number): void {
    const [info, abbreviations, ranges] = ['.debug_info', '.debug_abbrev', '.debug_ranges'].map(open);
    info.withLength(() => {
      info.u16(VERSION).address(abbreviations.section, abbreviations.length).u8(4).uleb(1);
      info.address(lineSection, lineStart).u32(0).address(ranges.section, ranges.length);
      info.string(this.files[1] ?? this.files[0] ?? '?').u16(LANGUAGE_ASSEMBLY);
    });
    abbreviations.u8(1, TAG.compileUnit, 0, ATTRIBUTE.statementList, FORM.sectionOffset, ATTRIBUTE.lowPc, FORM.address);
    abbreviations.u8(
      ATTRIBUTE.ranges,
      FORM.sectionOffset,
      ATTRIBUTE.name,
      FORM.string,
      ATTRIBUTE.language,
      FORM.data2,
      0,
      0,
      0,
    );
    for (const section of this.rows.keys()) ranges.address(section, 0).address(section, section.size);
    ranges.fill(8);
    for (const section of [info, abbreviations, ranges]) section.close();
  }
}
