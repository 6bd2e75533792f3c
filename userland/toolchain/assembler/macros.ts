// Decides which statements are assembled, and how often: macros, repetition, conditions and included files.
import type { SourceFile } from '../source.ts';
import type { Assembly } from './assembly.ts';
import { Cursor } from './cursor.ts';
import { parseParameters, readArguments, splitArguments, substitute, type Parameter } from './macro-arguments.ts';
import { Mistake, splitStatements, type Statement } from './statements.ts';

export type ReadInclude = (name: string, from: string) => SourceFile | undefined;

const MAX_NESTING = 200;
const MAX_EXPANDED = 2_000_000;

const numeric = (holds: (value: number) => boolean) => (assembly: Assembly, cursor: Cursor) =>
  holds(assembly.constant(cursor));
const isDefined = ({ symbols }: Assembly, cursor: Cursor): boolean =>
  symbols.byName.get(cursor.name())?.isDefined ?? false;
function areSame(_: Assembly, cursor: Cursor): boolean {
  const [first = '', second = ''] = splitArguments(cursor.rest());
  return first === second;
}

const CONDITIONS = new Map<string, (assembly: Assembly, cursor: Cursor) => boolean>([
  ['.if', numeric((value) => value !== 0)],
  ['.elseif', numeric((value) => value !== 0)],
  ['.ifne', numeric((value) => value !== 0)],
  ['.ifeq', numeric((value) => value === 0)],
  ['.ifgt', numeric((value) => value > 0)],
  ['.ifge', numeric((value) => value >= 0)],
  ['.iflt', numeric((value) => value < 0)],
  ['.ifle', numeric((value) => value <= 0)],
  ['.ifdef', isDefined],
  ['.ifndef', (assembly, cursor) => !isDefined(assembly, cursor)],
  ['.ifc', areSame],
  ['.ifnc', (assembly, cursor) => !areSame(assembly, cursor)],
  ['.ifb', (_, cursor) => cursor.rest() === ''],
  ['.ifnb', (_, cursor) => cursor.rest() !== ''],
]);

const OPENERS = { '.endm': /^\.macro$/, '.endr': /^\.(rept|irpc?)$/, '.endif': /^\.if/ };
const keywordOf = ({ text, isLabel }: Statement): string =>
  isLabel ? '' : (/^\.\w+/.exec(text)?.[0].toLowerCase() ?? '');

/** For the block that opens at `start`: the index of each `.else` or `.elseif` of its own, and then of its end. */
function boundaries(statements: readonly Statement[], start: number, closer: keyof typeof OPENERS): number[] {
  const found: number[] = [];
  for (let index = start + 1, depth = 0; index < statements.length; index++) {
    const keyword = keywordOf(statements[index]);
    if (OPENERS[closer].test(keyword)) depth++;
    else if (keyword === closer && depth-- === 0) return [...found, index];
    else if (depth === 0 && closer === '.endif' && keyword.startsWith('.else')) found.push(index);
  }
  throw new Mistake(`this has no ${closer}`);
}

export class Expander {
  private readonly macros = new Map<string, { parameters: Parameter[]; body: Statement[] }>();
  private uses = 0;
  private expanded = 0;
  private depth = 0;
  /** Set while `.exitm` or `.end` makes its way out. */
  private leaving: string | undefined;

  /** `assembleOne` gets each remaining statement's first word, and a cursor after it. */
  constructor(
    private readonly assembly: Assembly,
    private readonly assembleOne: (word: string, cursor: Cursor) => void,
    private readonly readInclude: ReadInclude | undefined,
  ) {}

  run(statements: readonly Statement[]): void {
    const { assembly } = this;
    if (++this.depth > MAX_NESTING) throw new Mistake(`macros and blocks may be nested only ${MAX_NESTING} deep`);
    for (let index = 0; index < statements.length && !this.leaving; index++) {
      const statement = (assembly.statement = statements[index]);
      if (statement.isLabel) {
        assembly.symbols.defineLabel(statement.text, assembly.section.here(), statement);
        continue;
      }
      const cursor = new Cursor(statement.text);
      const word = cursor.name('an instruction, a directive or a label');
      const last = this.expand(word.toLowerCase(), cursor, statements, index);
      if (last === undefined) this.assembleOne(word, cursor);
      else index = last;
    }
    this.depth--;
  }

  /** If the statement is one of ours, carries it out and returns the index of the last statement that it used. */
  private expand(keyword: string, cursor: Cursor, statements: readonly Statement[], index: number): number | undefined {
    const statement = statements[index];
    const macro = this.macros.get(keyword);
    if (macro) {
      const values = readArguments(macro.parameters, cursor.rest()).set('@', String(this.uses++));
      this.repeat(substitute(macro.body, values, statement.site ?? statement));
      if (this.leaving === '.exitm') this.leaving = undefined;
      return index;
    }
    if (keyword[0] !== '.') return undefined;
    if (keyword !== '.elseif' && CONDITIONS.has(keyword)) return this.choose(statements, index);
    switch (keyword) {
      case '.macro': {
        const [end] = boundaries(statements, index, '.endm');
        const name = cursor.name().toLowerCase();
        if (this.macros.has(name)) throw new Mistake(`the macro '${name}' is already defined`);
        this.macros.set(name, { parameters: parseParameters(cursor), body: statements.slice(index + 1, end) });
        return end;
      }
      case '.rept':
      case '.irp':
      case '.irpc': {
        const [end] = boundaries(statements, index, '.endr');
        this.loop(keyword, cursor, statements.slice(index + 1, end));
        return end;
      }
      case '.purgem':
        this.macros.delete(cursor.name().toLowerCase());
        return index;
      case '.exitm':
        if (!statement.site) throw new Mistake('.exitm is outside any macro');
        this.leaving = keyword;
        return index;
      case '.end':
        this.leaving = keyword;
        return index;
      case '.include': {
        const name = cursor.string();
        const source = this.readInclude?.(name, statement.file);
        if (!source) throw new Mistake(`cannot find '${name}'`);
        this.repeat(splitStatements(source));
        return index;
      }
      case '.endm':
      case '.endr':
      case '.endif':
      case '.else':
      case '.elseif':
        throw new Mistake(`${keyword} belongs to no open block`);
    }
    return undefined;
  }

  private loop(keyword: string, cursor: Cursor, body: readonly Statement[]): void {
    if (keyword === '.rept') return this.repeat(body, this.assembly.constant(cursor, 0, MAX_EXPANDED));
    const { site } = this.assembly.statement;
    const name = cursor.name();
    cursor.accept(',');
    const values = keyword === '.irp' ? splitArguments(cursor.rest()) : [...cursor.rest().replaceAll('"', '')];
    for (const value of values) this.repeat(substitute(body, new Map([[name, value]]), site));
  }

  private repeat(body: readonly Statement[], times: number = 1): void {
    // A long statement counts as several, so that arguments which double at each level meet the limit too.
    this.expanded += times * body.reduce((sum, { text }) => sum + 1 + (text.length >> 6), 1);
    if (this.expanded > 2 * MAX_EXPANDED)
      throw new Mistake(`macros and repetition may make only about ${MAX_EXPANDED} statements`);
    for (let done = 0; done < times; done++) this.run(body);
  }

  private choose(statements: readonly Statement[], start: number): number {
    const ends = boundaries(statements, start, '.endif');
    const chosen = [start, ...ends.slice(0, -1)].findIndex((index) => {
      const cursor = new Cursor((this.assembly.statement = statements[index]).text);
      const holds = CONDITIONS.get(cursor.name().toLowerCase())?.(this.assembly, cursor) ?? true;
      if (!cursor.done) throw cursor.expected('the end of the line');
      return holds;
    });
    if (chosen >= 0) this.run(statements.slice((ends[chosen - 1] ?? start) + 1, ends[chosen]));
    return ends[ends.length - 1];
  }
}
