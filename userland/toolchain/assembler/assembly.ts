// The state of one file's assembly, on which instructions and directives work.
import type { Field, SectionKind } from '../object-file.ts';
import type { CallFrames } from './call-frames.ts';
import type { Cursor } from './cursor.ts';
import { constantOf, evaluate, parseExpression, type Expression } from './expression.ts';
import { LineTable } from './line-table.ts';
import { Section, type Position } from './section.ts';
import { Mistake, type Statement } from './statements.ts';
import { AssemblySymbol, SymbolTable } from './symbols.ts';

/** A field whose value is not known until the layout is, or until the program is linked. */
export interface Fixup {
  readonly position: Position;
  readonly field: Field;
  readonly expression: Expression;
  /** For `pairedLow`, the expression labels an auipc, and the field takes the rest of that one's distance. */
  readonly mode: 'absolute' | 'relative' | 'pairedLow';
  readonly statement: Statement;
  readonly at: number;
}

export type Directive = (assembly: Assembly, cursor: Cursor) => void;

export class Assembly {
  readonly symbols = new SymbolTable();
  readonly sections = new Map<string, Section>();
  readonly fixups: Fixup[] = [];
  readonly lines = new LineTable();
  readonly frames: CallFrames = { finished: [], open: undefined };
  /** What has to wait until the sections are joined. */
  readonly lastSteps: (() => void)[] = [];

  section = this.sectionNamed('.text', 'code');
  previousSection = this.section;
  readonly pushedSections: Section[] = [];
  /** Whether instructions take their 16-bit form where they can, and what `.option push` saved of that. */
  compressing = false;
  readonly pushedOptions: boolean[] = [];

  /** `statement` is the one being worked on, which is blamed for any Mistake. */
  constructor(public statement: Statement) {}

  sectionNamed(name: string, kind: SectionKind): Section {
    let section = this.sections.get(name);
    if (!section) this.sections.set(name, (section = new Section(name, kind, this.sections.size)));
    return section;
  }

  symbol(name: string): AssemblySymbol {
    return name === '.'
      ? Object.assign(new AssemblySymbol('.L'), { position: this.section.here() })
      : this.symbols.get(name);
  }

  expression(cursor: Cursor): Expression {
    return parseExpression(cursor, this);
  }

  /** Reads an expression whose value must be known by now. */
  constant(cursor: Cursor, least: number = -Infinity, most: number = Infinity): number {
    const { at } = cursor;
    return inRange(requireConstant(this.expression(cursor), false, at), least, most, at);
  }

  fix(
    field: Field,
    expression: Expression,
    mode: Fixup['mode'],
    at: number,
    position: Position = this.section.here(),
  ): void {
    this.fixups.push({ position, field, expression, mode, statement: this.statement, at });
  }

  /** Wraps work that is done later, so that its mistakes are still blamed on the present statement. */
  deferred<Args extends unknown[], Result>(work: (...args: Args) => Result): (...args: Args) => Result {
    const { statement } = this;
    return (...args) => {
      this.statement = statement;
      return work(...args);
    };
  }
}

export function requireConstant(expression: Expression, laidOut: boolean, at: number): bigint {
  const value = constantOf(expression, laidOut);
  if (value !== undefined) return value;
  const symbol = evaluate(expression, laidOut)?.plus;
  if (!symbol || symbol.isDefined) throw new Mistake('expected a constant, but this depends on an address', at);
  throw new Mistake(`expected a constant, but '${symbol.name}' is not defined${laidOut ? '' : ' yet'}`, at);
}

export function inRange(value: bigint, least: number, most: number, at: number): number {
  const number = Number(value);
  if (number < least || number > most) throw new Mistake(`${value} is outside the range ${least} to ${most}`, at);
  return number;
}
