// Refuses source that is nested beyond reason, with its line, before the compiler spends any time on it.

import { lineAt } from '../../common/text.ts';
import { UserError } from '../../common/user-error.ts';
import { closesBracket, opensBracket, type Token, tokenise } from './tokens.ts';

const MAX_BRACKETS = 200;
/** Chains such as `a => b => c` nest with no bracket. */
const MAX_CHAIN = 2000;

export function checkNesting(path: string, source: string): void {
  const outerChains: number[] = [];
  let chain = 0;
  let previous: Token | undefined;
  for (const token of tokenise(source)) {
    if (opensBracket(token)) outerChains.push(chain);
    else if (closesBracket(token)) chain = outerChains.pop() ?? 0;
    // In code without semicolons, a word after a value starts the next statement.
    const followsValue = previous && (previous.kind !== 'mark' || closesBracket(previous));
    const startsLine = token.kind === 'word' && followsValue && source.slice(previous!.end, token.start).includes('\n');
    chain = startsLine || opensBracket(token) || (token.kind === 'mark' && ',;}'.includes(token.text)) ? 0 : chain + 1;
    previous = token;
    if (outerChains.length <= MAX_BRACKETS && chain <= MAX_CHAIN) continue;
    const limit = chain > MAX_CHAIN ? `${MAX_CHAIN} tokens in one expression` : `${MAX_BRACKETS} open brackets`;
    throw new UserError(`${path}:${lineAt(source, token.start)}: the code is beyond the limit of ${limit}`);
  }
}
