// Replaces macros in a stream of tokens.

import { lexAt } from '../lex/lexer.ts';
import { fail, type Token } from '../lex/token.ts';
import { Depth, LIMITS } from '../limits.ts';
import { spell, type Macro, type Macros } from './macro.ts';

/** What all the expanders of one compilation share. */
export class MacroTable {
  readonly macros: Macros = new Map();
  /** Those whose replacement is still being read. They do not expand inside it. */
  readonly active = new Set<Macro>();
  readonly depth = new Depth('macro calls are', LIMITS.nesting);
  private readonly pushed = new Map<string, (Macro | undefined)[]>();
  private tokens = 0;

  /** Remembers what a name means now, if anything, until `pop`. */
  push(name: string): void {
    if (!this.pushed.has(name)) this.pushed.set(name, []);
    this.pushed.get(name)!.push(this.macros.get(name));
  }

  pop(name: string): void {
    if (!this.pushed.get(name)?.length) return;
    const macro = this.pushed.get(name)!.pop();
    if (macro) this.macros.set(name, macro);
    else this.macros.delete(name);
  }

  count(tokens: number, at: Token): void {
    this.tokens += tokens;
    if (this.tokens > LIMITS.tokens) fail(at, `the program grows past ${LIMITS.tokens} tokens in the preprocessor`);
  }

  expandAll(tokens: readonly Token[]): Token[] {
    let position = 0;
    const expander = new Expander(this, () => tokens[position++]);
    const result: Token[] = [];
    for (let token; (token = expander.next());) result.push(token);
    return result;
  }
}

export class Expander {
  /** What to read before the source, last first. A macro marks the end of its own replacement. */
  private readonly pending: (Token | Macro)[] = [];

  constructor(
    private readonly table: MacroTable,
    private readonly source: () => Token | undefined,
  ) {}

  next(): Token | undefined {
    for (;;) {
      const token = this.read();
      const macro = token?.kind === 'name' && !token.frozen && this.table.macros.get(token.text);
      if (!macro || !this.expand(macro, token)) return token;
    }
  }

  /** The next token as it stands. With `wanted`, it is taken only if it is that. */
  unexpanded(wanted?: string): Token | undefined {
    const token = this.read();
    if (!token || !wanted || token.text === wanted) return token;
    this.pending.push(token);
    return undefined;
  }

  private read(): Token | undefined {
    const { active, macros } = this.table;
    for (let item; (item = this.pending.pop());) {
      if ('body' in item) active.delete(item);
      else return item.kind === 'name' && active.has(macros.get(item.text)!) ? { ...item, frozen: true } : item;
    }
    return this.source();
  }

  /** False if the macro takes arguments and none follow. */
  private expand(macro: Macro, name: Token): boolean {
    let args: Token[][] = [];
    let { end } = name;
    if (macro.parameters) {
      if (!this.unexpanded('(')) return false;
      let close;
      [args, close] = this.readArguments(macro, name);
      if (close.origin === name.origin) end = Math.max(end, close.end);
    }
    const use = { ...name, end, macro: name.macro ?? name.text };
    const tokens = macro.compute ? lexAt(macro.compute(use), use) : this.substitute(macro, args, use);
    this.table.count(1, use);
    this.table.active.add(macro);
    this.pending.push(macro);
    for (let index = tokens.length - 1; index > 0; index--) this.pending.push(tokens[index]);
    if (tokens.length > 0) this.pending.push({ ...tokens[0], afterSpace: name.afterSpace });
    return true;
  }

  private readArguments({ parameters = [], variadic }: Macro, name: Token): [Token[][], Token] {
    const args: Token[][] = [[]];
    let token: Token;
    for (let depth = 0; ;) {
      token = this.read() ?? fail(name, `the arguments of the macro '${name.text}' have no closing ')'`);
      this.table.count(1, name);
      if (token.text === '(') depth++;
      if (token.text === ')' && --depth < 0) break;
      if (token.text === ',' && depth === 0 && !(variadic && args.length === parameters.length)) args.push([]);
      else args[args.length - 1].push(token);
    }
    if (parameters.length === 0 && args.length === 1 && args[0].length === 0) args.pop();
    if (variadic && args.length === parameters.length - 1) args.push([]);
    if (args.length !== parameters.length) {
      const wanted = variadic ? `at least ${parameters.length - 1}` : parameters.length;
      fail(name, `wrong number of arguments for the macro '${name.text}': it takes ${wanted}, not ${args.length}`);
    }
    return [args, token];
  }

  /** Keeps what is inside each `__VA_OPT__( )` only if there are unnamed arguments. */
  private withoutOptions(body: readonly Token[], unnamed: readonly Token[], use: Token): readonly Token[] {
    const start = body.findIndex(({ text }, index) => text === '__VA_OPT__' && body[index + 1]?.text === '(');
    if (start < 0) return body;
    let depth = 0;
    const end = body.findIndex(
      ({ text }, index) => index > start && (depth += Number(text === '(') - Number(text === ')')) === 0,
    );
    if (end < 0) fail(use, "'__VA_OPT__(' has no closing ')'");
    if (/^#/.test(body[start - 1]?.text) || body[end + 1]?.text === '##')
      fail(use, "'#' and '##' cannot be applied to __VA_OPT__");
    this.table.depth.enter(use);
    const kept = this.table.expandAll(unnamed).length > 0 ? body.slice(start + 2, end) : [];
    const rest = this.table.depth.leave(this.withoutOptions(body.slice(end + 1), unnamed, use));
    return [...body.slice(0, start), ...kept, ...rest];
  }

  private substitute(macro: Macro, args: readonly Token[][], use: Token): Token[] {
    const { parameters = [], variadic } = macro;
    const body = variadic ? this.withoutOptions(macro.body, args.at(-1)!, use) : macro.body;
    const result: Token[] = [];
    const expanded: Token[][] = [];
    let pasting = false;
    let leftIsEmpty = false;
    for (let index = 0; index < body.length; index++) {
      const { kind, text, afterSpace } = body[index];
      if (text === '##') {
        pasting = true;
        continue;
      }
      const parameter = parameters.indexOf(text);
      let piece: readonly Token[];
      if (text === '#' && parameters.length > 0) {
        piece = [made(stringize(args[parameters.indexOf(body[++index].text)]), use)];
      } else if (parameter < 0) {
        piece = [{ ...use, kind, text, afterSpace }];
      } else if (pasting || body[index + 1]?.text === '##') {
        piece = args[parameter];
      } else {
        this.table.depth.enter(use);
        piece = this.table.depth.leave((expanded[parameter] ??= this.table.expandAll(args[parameter])));
      }
      this.table.count(piece.length, use);

      // In GNU C, `, ##__VA_ARGS__` drops the comma if there are no more arguments.
      if (pasting && variadic && parameter === parameters.length - 1 && body[index - 2]?.text === ',') {
        if (piece.length === 0) result.pop();
        pasting = false;
      }
      piece.forEach((token, position) => {
        if (position > 0) result.push(token);
        else if (pasting && !leftIsEmpty && result.length > 0) result.push(paste(result.pop()!, token, use));
        else result.push(token.afterSpace === afterSpace ? token : { ...token, afterSpace });
      });
      leftIsEmpty = piece.length === 0 && (!pasting || leftIsEmpty);
      pasting = false;
    }
    return result;
  }
}

function stringize(tokens: readonly Token[]): string {
  const escaped = (token: Token): Token =>
    token.kind === 'string' || token.kind === 'character' || token.text === '"'
      ? { ...token, text: token.text.replace(/["\\]/g, '\\$&') }
      : token;
  return `"${spell(tokens.map(escaped))}"`;
}

const paste = (left: Token, right: Token, use: Token): Token => ({
  ...made(left.text + right.text, use),
  afterSpace: left.afterSpace,
});

function made(text: string, use: Token): Token {
  if (text.length > LIMITS.tokenLength) fail(use, `a macro makes a token of over ${LIMITS.tokenLength} characters`);
  const tokens = /^\/[/*]/.test(text) ? [] : lexAt(text, use);
  return tokens.length === 1 ? tokens[0] : fail(use, `'#' or '##' gives ${text}, which is not one token`);
}
