// The names of one assembly file: labels, numeric labels such as `1:`, and names given a value by `.set`.
import type { Binding, SymbolType } from '../object-file.ts';
import type { Expression } from './expression.ts';
import type { Position } from './section.ts';
import { Mistake, type Statement } from './statements.ts';

export class AssemblySymbol {
  /** A label has a position, a name from `.set` has a value, and an undefined name has neither. */
  position: Position | undefined;
  value: Expression | undefined;
  definedBy: Statement | undefined;
  /** Undefined until a directive gives one. */
  binding: Binding | undefined;
  type: SymbolType = 'none';
  size = 0;

  constructor(readonly name: string) {}

  get isDefined(): boolean {
    return this.position !== undefined || this.value !== undefined;
  }

  /** Such labels mean nothing outside their file, and stay out of the symbol table. */
  get isTemporary(): boolean {
    return /^(\.L|\d)/.test(this.name) && (this.binding ?? 'local') === 'local';
  }
}

export class SymbolTable {
  readonly byName = new Map<string, AssemblySymbol>();

  get(name: string): AssemblySymbol {
    let symbol = this.byName.get(name);
    if (!symbol) this.byName.set(name, (symbol = new AssemblySymbol(name)));
    return symbol;
  }

  defineLabel(name: string, position: Position, statement: Statement): void {
    const isNumeric = /^\d+$/.test(name);
    const symbol = this.get(isNumeric ? `${name}f` : name);
    this.checkUndefined(symbol);
    symbol.position = position;
    symbol.definedBy = statement;
    if (isNumeric) {
      // What `1f` meant until here is what `1b` means from now on.
      this.byName.set(`${name}b`, symbol);
      this.byName.delete(`${name}f`);
    }
  }

  /** A name may be set again. Earlier uses keep the earlier value. */
  assign(name: string, value: Expression, statement: Statement): void {
    let symbol = this.get(name);
    if (symbol.value !== undefined) {
      symbol = Object.assign(new AssemblySymbol(name), { binding: symbol.binding });
      this.byName.set(name, symbol);
    }
    this.checkUndefined(symbol);
    symbol.value = value;
    symbol.definedBy = statement;
  }

  checkUndefined({ name, definedBy }: AssemblySymbol): void {
    if (definedBy) throw new Mistake(`'${name}' is already defined at ${definedBy.file}:${definedBy.line}`);
  }
}
