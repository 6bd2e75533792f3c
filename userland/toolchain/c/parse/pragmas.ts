// Follows #pragma pack, passes over the pragmas that change nothing, and refuses those that would.

import { fail, unsupported, warn, type Token } from '../lex/token.ts';

const HARMLESS =
  /^(GCC (diagnostic|optimize|unroll|ivdep|system_header|poison|visibility)|clang|STDC|warning|message|(end)?region|mark|$)/;
const MEANINGFUL = /^(omp|acc|weak|redefine_extname|scalar_storage_order|(push|pop)_macro|GCC \w+)/;

export class Pragmas {
  private readonly packings: { position: number; alignment: number | undefined }[] = [];
  private readonly pushed: (number | undefined)[] = [];

  note(token: Token, position: number): void {
    const text = token.text.slice('#pragma '.length);
    if (/^pack\b/.test(text)) this.pack(token, text.replaceAll(' ', ''), position);
    else if (HARMLESS.test(text)) return;
    else if (MEANINGFUL.test(text)) unsupported(token, token.text);
    else warn(token, `ignoring the unknown ${token.text}`);
  }

  /** The most that a member may be aligned to, in a struct that ends at this token. */
  packingAt(position: number): number | undefined {
    return this.packings.findLast((packing) => packing.position <= position)?.alignment;
  }

  private pack(token: Token, text: string, position: number): void {
    const match = /^pack\((?:(push|pop)|(push,)?(1|2|4|8|16))?\)$/.exec(text);
    if (!match) fail(token, '#pragma pack takes (), (N), (push), (push, N) or (pop), where N is 1, 2, 4, 8 or 16');
    const [, action, pushFirst, number] = match;
    if (action === 'push' || pushFirst) this.pushed.push(this.packingAt(position));
    if (action === 'pop') this.packings.push({ position, alignment: this.pushed.pop() });
    else if (!action) this.packings.push({ position, alignment: number ? Number(number) : undefined });
  }
}
