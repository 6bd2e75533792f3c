// Splits assembly text into statements: a label, a directive or an instruction each, without comments.
import { SourceError, type SourceFile, type SourcePlace } from '../source.ts';

export interface Statement {
  readonly text: string;
  readonly isLabel: boolean;
  readonly file: string;
  readonly line: number;
  readonly lineText: string;
  /** Where `text` starts in `lineText`. */
  readonly start: number;
  /** For a statement that a macro produced, the use of that macro. */
  readonly site?: Statement;
}

/** Something wrong at an index of the current statement. `assemble` adds the file and the line. */
export class Mistake extends Error {
  constructor(
    reason: string,
    readonly at: number = 0,
  ) {
    super(reason);
  }
}

export function placeOf({ file, line, start, lineText }: Statement, at: number = 0): SourcePlace {
  return { file, line, column: start + at + 1, lineText };
}

/** Strings and character constants are matched so that what is inside them is passed over. */
const QUOTED = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'\\?.'?`;
const COMMENT = new RegExp(String.raw`${QUOTED}|(#.*|//.*|/\*[^]*?(?:\*/|$))`, 'g');
const SEPARATOR = new RegExp(`${QUOTED}|;`, 'g');
const LABEL = /([\w.$\u00c0-\u1fff\u3040-\ud7ff]+)\s*:/y;
/** The C preprocessor leaves these to say where the following line came from. */
const LINE_MARKER = /^#\s*(?:line\s+)?(\d+)\s+"(.*)"[\d ]*$/;

export function splitStatements(source: SourceFile): Statement[] {
  const text = source.text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const lines = text.split('\n');
  const blanked = text.replace(COMMENT, (match, comment: string | undefined, index: number) => {
    if (comment?.startsWith('/*') && !comment.endsWith('*/')) {
      const before = text.slice(0, index).split('\n');
      const column = before[before.length - 1].length + 1;
      throw new SourceError(source.name, before.length, column, lines[before.length - 1], 'this comment never ends');
    }
    return comment ? comment.replace(/[^\n]/g, ' ') : match;
  });

  const statements: Statement[] = [];
  let file = source.name;
  let line = 1;
  blanked.split('\n').forEach((code, index) => {
    const lineText = lines[index];
    const marker = lineText[0] === '#' && LINE_MARKER.exec(lineText);
    if (marker) [file, line] = [marker[2].replace(/\\(.)/g, '$1'), Number(marker[1])];
    else splitLine(code, { file, line: line++, lineText }, statements);
  });
  return statements;
}

type Origin = Pick<Statement, 'file' | 'line' | 'lineText' | 'site'>;

/** Adds the statements in `code`, a line without comments, to `statements`. */
export function splitLine(code: string, { file, line, lineText, site }: Origin, statements: Statement[]): void {
  const ends = code.includes(';') ? [...code.matchAll(SEPARATOR)].filter(([found]) => found === ';') : [];
  let start = 0;
  for (let part = 0; part <= ends.length; part++) {
    const end = part < ends.length ? ends[part].index : code.length;
    while (start < end) {
      if (code.charCodeAt(start) <= 32) {
        start++;
        continue;
      }
      LABEL.lastIndex = start;
      const label = LABEL.exec(code);
      const text = label ? label[1] : code.slice(start, end).trimEnd();
      if (text) statements.push({ text, isLabel: label !== null, file, line, lineText, start, site });
      start = label ? start + label[0].length : end;
    }
    start = end + 1;
  }
}
