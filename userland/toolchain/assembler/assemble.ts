// The assembler: turns text in GNU syntax into an object file.
import type { ObjectFile } from '../object-file.ts';
import { SourceError, type SourceFile } from '../source.ts';
import { Assembly } from './assembly.ts';
import type { Cursor } from './cursor.ts';
import { assign, DIRECTIVES } from './directives.ts';
import { finish } from './finish.ts';
import { assembleInstruction } from './instruction.ts';
import { Expander, type ReadInclude } from './macros.ts';
import { Mistake, placeOf, splitStatements } from './statements.ts';

export type { ObjectFile } from '../object-file.ts';

/** Throws a SourceError at the first mistake. `readInclude` serves the `.include` directive. */
export function assemble(source: SourceFile, { readInclude }: { readInclude?: ReadInclude } = {}): ObjectFile {
  const statements = splitStatements(source);
  const assembly = new Assembly({ text: '', isLabel: false, file: source.name, line: 1, lineText: '', start: 0 });
  try {
    new Expander(assembly, (word, cursor) => assembleStatement(assembly, word, cursor), readInclude).run(statements);
    return finish(assembly, source.name);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const { site } = assembly.statement;
    const { file, line, column, lineText } = placeOf(assembly.statement, error.at);
    const use = site ? ` (in the macro used at ${site.file}:${site.line})` : '';
    throw new SourceError(file, line, column, lineText, error.message + use);
  }
}

function assembleStatement(assembly: Assembly, word: string, cursor: Cursor): void {
  if (cursor.accept('=')) {
    assign(assembly, word, cursor);
  } else if (word[0] === '.') {
    const directive = DIRECTIVES.get(word.toLowerCase());
    if (!directive) throw new Mistake(`unknown directive '${word}'`);
    directive(assembly, cursor);
  } else {
    assembleInstruction(assembly, word.toLowerCase(), cursor);
  }
  if (!cursor.done) throw cursor.expected('the end of the line');
}
