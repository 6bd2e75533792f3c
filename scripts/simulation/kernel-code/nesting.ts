// Refuses source that is nested beyond reason, before the compiler spends minutes and gigabytes on it.

import { UserError } from '../../common/user-error.ts';
import { closesBracket, lineAt, opensBracket, tokenise } from './tokens.ts';

const MAX_BRACKETS = 200;
/** Chains such as `a => b => c` nest with no bracket. */
const MAX_CHAIN = 2000;

export function checkNesting(path: string, source: string): void {
  const outerChains: number[] = [];
  let chain = 0;
  for (const token of tokenise(source)) {
    if (opensBracket(token)) outerChains.push(chain);
    else if (closesBracket(token)) chain = outerChains.pop() ?? 0;
    const startsAfresh = opensBracket(token) || (token.kind === 'mark' && ',;}'.includes(token.text));
    chain = startsAfresh ? 0 : chain + 1;
    if (outerChains.length <= MAX_BRACKETS && chain <= MAX_CHAIN) continue;
    const limit = chain > MAX_CHAIN ? `${MAX_CHAIN} tokens in one expression` : `${MAX_BRACKETS} open brackets`;
    throw new UserError(`${path}:${lineAt(source, token.start)}: it is beyond the limit of ${limit}`);
  }
}
