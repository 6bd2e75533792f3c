// Turns preprocessed tokens back into text, with markers that tell where each line came from.

import { asStringLiteral } from '../lex/literals.ts';
import type { Token } from '../lex/token.ts';

const MAX_BLANK_LINES = 8;

export function tokensAsText(tokens: readonly Token[]): string {
  let text = '';
  let previous: Token | undefined;
  /** The last token that was written in the file itself or began a use of a macro there. */
  let leader: Token | undefined;
  for (const token of tokens) {
    const sameFile = token.origin === leader?.origin;
    const insideMacroUse = sameFile && token.start < leader!.end;
    const lines = sameFile ? token.line - leader!.line : Infinity;
    if ((lines > MAX_BLANK_LINES && !insideMacroUse) || token.kind === 'pragma' || previous?.kind === 'pragma') {
      text += `${previous ? '\n' : ''}# ${token.line} ${asStringLiteral(token.origin.name)}\n`;
    } else if (lines > 0 && !insideMacroUse) {
      text += '\n'.repeat(lines);
    } else if (token.afterSpace || wouldJoin(previous!, token)) {
      text += ' ';
    }
    text += token.text;
    previous = token;
    if (!insideMacroUse) leader = token;
  }
  return `${text}\n`;
}

function wouldJoin(left: Token, right: Token): boolean {
  if (!left.macro && !right.macro && left.end === right.start) return false;
  return /^(\w[\w"']|[-+*/%&|^<>=!#]{2}|\d\.|\.\d)$/.test(left.text.at(-1) + right.text[0]);
}
