// Source files, and errors that point at a place in one.

export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

/** Lines and columns count from 1. A column counts UTF-16 units, so it is an index into `lineText` plus one. */
export interface SourcePlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly lineText: string;
}

/** A mistake in a user's program. Its message is ready to print. */
export class SourceError extends Error implements SourcePlace {
  constructor(
    readonly file: string,
    readonly line: number,
    readonly column: number,
    readonly lineText: string,
    readonly reason: string,
  ) {
    super(formatDiagnostic({ file, line, column, lineText }, 'error', reason));
    this.name = 'SourceError';
  }
}

const SHOWN_EACH_SIDE = 80;
const MAX_REASON = 400;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** `file:line:column: severity: reason`, then the line and a caret. Line 0 stands for the file as a whole. */
export function formatDiagnostic(place: SourcePlace, severity: 'error' | 'warning' | 'note', reason: string): string {
  const { file, line, column, lineText } = place;
  const clipped = reason.length > MAX_REASON ? `${reason.slice(0, MAX_REASON)}...` : reason;
  const heading = harmless(`${line > 0 ? `${file}:${line}:${column}` : file}: ${severity}: ${clipped}`);
  const text = lineText.trimEnd();
  if (text === '') return heading;
  const at = Math.max(0, Math.min(column - 1, text.length));
  const start = Math.max(0, at - SHOWN_EACH_SIDE);
  const end = at + SHOWN_EACH_SIDE;
  const before = (start > 0 ? '...' : '') + harmless(text.slice(start, at));
  const after = harmless(text.slice(at, end)) + (end < text.length ? '...' : '');
  return `${heading}\n  ${before}${after}\n  ${Array.from(before, blankOfSameWidth).join('')}^`;
}

/** Control characters would drive the terminal, and clipping may have split a surrogate pair. */
function harmless(text: string): string {
  return text.replace(/(?![\t\n])[\p{Cc}\p{Cs}]/gu, '\ufffd');
}

function blankOfSameWidth(character: string): string {
  if (character === '\t') return '\t';
  if (INVISIBLE.test(character)) return '';
  return DOUBLE_WIDTH.test(character) ? '  ' : ' ';
}
