// What the assembler hands to the linker. It is plain data, so that a compiled library can be stored.
import type { SourcePlace } from './source.ts';

/** `zeros` take no room in the file, and `notes`, such as debugging information, none in memory. */
export type SectionKind = 'code' | 'writableCode' | 'constants' | 'data' | 'zeros' | 'notes';

/** Where a value goes: into data of some width, or into some bits of an instruction. */
export type Field =
  | 'byte'
  | 'half'
  | 'word'
  | 'quad'
  | 'high' // the upper 20 bits, for lui and auipc
  | 'low' // the other 12
  | 'lowStore'
  | 'branch'
  | 'jump'
  | 'call' // a jump that the linker may send through a veneer
  | 'shortBranch'
  | 'shortJump';

/** A hole for the linker to fill with the address of `target` plus `addend`. */
export interface Relocation {
  readonly offset: number;
  readonly field: Field;
  /** A global symbol's name, or the index of one of this object's sections. */
  readonly target: string | number;
  readonly addend: number;
  /** Whether the hole's own address is subtracted. */
  readonly relative: boolean;
  /** Kept only where linking can fail. Its line is 0 if only the file is known. */
  readonly place?: SourcePlace;
}

export interface ObjectSection {
  readonly name: string;
  readonly kind: SectionKind;
  readonly alignment: number;
  readonly size: number;
  /** Empty for `zeros`. */
  readonly bytes: Uint8Array;
  readonly relocations: readonly Relocation[];
}

export type Binding = 'local' | 'weak' | 'common' | 'global';
export type SymbolType = 'function' | 'object' | 'none';

export interface ObjectSymbol {
  readonly name: string;
  readonly binding: Binding;
  readonly type: SymbolType;
  /** Undefined for a plain number. */
  readonly section?: number;
  readonly value: number;
  readonly size: number;
  readonly place?: SourcePlace;
}

export interface ObjectFile {
  readonly name: string;
  readonly sections: readonly ObjectSection[];
  readonly symbols: readonly ObjectSymbol[];
  /** Names that some other object has to define. Weak references, which may stay undefined, are not among them. */
  readonly needs: readonly string[];
}

/** A section with this and then a symbol for its name says why nothing defines that symbol. */
export const EXCUSE_SECTION = '.gnu.warning.';

export const isCode = (kind: SectionKind): boolean => kind === 'code' || kind === 'writableCode';
