// The directives that choose sections, describe symbols and set options.
import { isCode, type Binding, type SectionKind } from '../object-file.ts';
import { requireConstant, type Assembly, type Directive } from './assembly.ts';
import { FRAME_DIRECTIVES } from './call-frames.ts';
import type { Cursor } from './cursor.ts';
import { byteAlignment, DATA_DIRECTIVES } from './data-directives.ts';
import type { Section } from './section.ts';
import { Mistake } from './statements.ts';

const KIND_BY_NAME: [RegExp, SectionKind][] = [
  [/^\.(text|init|fini)(\.|$)/, 'code'],
  [/^\.s?rodata(\.|$)/, 'constants'],
  [/^\.s?bss(\.|$)/, 'zeros'],
  [/^\.(debug|comment|note)/, 'notes'],
];

function kindFromFlags(flags: string, type: string): SectionKind {
  if (flags.includes('T')) throw new Mistake('thread-local storage is not supported');
  if (flags.includes('x')) return flags.includes('w') ? 'writableCode' : 'code';
  if (type.includes('nobits')) return 'zeros';
  if (flags.includes('w')) return 'data';
  return flags.includes('a') ? 'constants' : 'notes';
}

function enter(assembly: Assembly, section: Section): void {
  assembly.previousSection = assembly.section;
  assembly.section = section;
}

const namedSection: Directive = (assembly, cursor) => {
  const name = cursor.next === '"' ? cursor.string() : cursor.match(/[^\s,]+/y);
  if (!name) throw cursor.expected("a section's name");
  const usual = KIND_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  const asked = cursor.accept(',') ? kindFromFlags(cursor.string(), cursor.rest()) : undefined;
  const section = assembly.sectionNamed(name, usual === 'zeros' ? usual : (asked ?? usual ?? 'data'));
  if (asked === 'writableCode' && isCode(section.kind)) section.kind = asked;
  enter(assembly, section);
};

const standardSection =
  (name: string, kind: SectionKind): Directive =>
  (assembly) =>
    enter(assembly, assembly.sectionNamed(name, kind));

const bindAs =
  (binding: Binding): Directive =>
  ({ symbols }, cursor) =>
    cursor.list(() => {
      const symbol = symbols.get(cursor.name());
      if (symbol.binding !== 'weak' || binding !== 'global') symbol.binding = binding;
    });

export function assign(assembly: Assembly, name: string, cursor: Cursor): void {
  if (name === '.') return DATA_DIRECTIVES['.org'](assembly, cursor);
  assembly.symbols.assign(name, assembly.expression(cursor), assembly.statement);
}

function nameAndComma(cursor: Cursor): string {
  const name = cursor.name();
  cursor.expect(',');
  return name;
}

/** Each such variable gets a section to itself, which the linker can drop or replace. */
const common =
  (binding: Binding): Directive =>
  (assembly, cursor) => {
    const symbol = assembly.symbols.get(nameAndComma(cursor));
    const section = assembly.sectionNamed(`.bss.common.${symbol.name}`, 'zeros');
    assembly.symbols.defineLabel(symbol.name, section.here(), assembly.statement);
    symbol.size = assembly.constant(cursor, 0, 2 ** 32);
    symbol.type = 'object';
    if (symbol.binding !== 'local') symbol.binding = binding;
    section.align(cursor.accept(',') ? byteAlignment(assembly, cursor) : 8);
    section.fill(symbol.size, 0);
  };

const option: Directive = (assembly, cursor) => {
  const { at } = cursor;
  const name = cursor.name();
  if (name === 'rvc' || name === 'norvc') assembly.compressing = name === 'rvc';
  else if (name === 'push') assembly.pushedOptions.push(assembly.compressing);
  else if (name === 'pop') assembly.compressing = popped(assembly.pushedOptions, '.option push');
  else if (name === 'arch') assembly.compressing = compressingAfter(cursor.rest(), assembly.compressing);
  else if (!/^(no)?(pic|relax)$/.test(name)) throw new Mistake(`unknown option '${name}'`, at);
};

const compressingAfter = (changes: string, before: boolean): boolean =>
  /\+c\b/.test(changes) || (before && !/-c\b/.test(changes));

function popped<T>(stack: T[], opener: string): T {
  if (stack.length === 0) throw new Mistake(`there is no ${opener} before this`);
  return stack.pop()!;
}

const OTHER_DIRECTIVES: Record<string, Directive> = {
  '.text': standardSection('.text', 'code'),
  '.rodata': standardSection('.rodata', 'constants'),
  '.data': standardSection('.data', 'data'),
  '.bss': standardSection('.bss', 'zeros'),
  '.section': namedSection,
  '.pushsection': (assembly, cursor) => {
    assembly.pushedSections.push(assembly.section);
    namedSection(assembly, cursor);
  },
  '.popsection': (assembly) => enter(assembly, popped(assembly.pushedSections, '.pushsection')),
  '.previous': (assembly) => enter(assembly, assembly.previousSection),

  '.globl .global': bindAs('global'),
  '.local': bindAs('local'),
  '.weak': bindAs('weak'),
  '.comm .common': common('common'),
  '.lcomm': common('local'),
  '.set .equ .eqv': (assembly, cursor) => assign(assembly, nameAndComma(cursor), cursor),
  '.equiv': (assembly, cursor) => {
    const name = nameAndComma(cursor);
    assembly.symbols.checkUndefined(assembly.symbols.get(name));
    assign(assembly, name, cursor);
  },
  '.type': ({ symbols }, cursor) => {
    const symbol = symbols.get(cursor.name());
    const type = cursor.rest();
    symbol.type = /func/i.test(type) ? 'function' : /object/i.test(type) ? 'object' : 'none';
  },
  '.size': (assembly, cursor) => {
    const symbol = assembly.symbols.get(nameAndComma(cursor));
    const { at } = cursor;
    const size = assembly.expression(cursor);
    assembly.lastSteps.push(assembly.deferred(() => (symbol.size = Number(requireConstant(size, true, at)))));
  },

  '.file': (assembly, cursor) => {
    const number = cursor.next === '"' ? undefined : assembly.constant(cursor, 0, 0xffff);
    let name = cursor.string();
    // With two strings, the first is the folder that the compiler ran in.
    if (cursor.next === '"') name = cursor.string();
    cursor.rest();
    if (number !== undefined) assembly.lines.declareFile(number, name);
  },
  '.loc': (assembly, cursor) => {
    const number = (): number | undefined => (/\d/.test(cursor.next) ? Number(cursor.match(/\d{1,9}/y)) : undefined);
    const [file, line, column = 0] = [number(), number(), number()];
    if (file === undefined || line === undefined) throw cursor.expected('the numbers of a file and a line');
    const flags = cursor.rest();
    const view = /view\s+(\.L\w+)/.exec(flags);
    if (view) assembly.symbols.assign(view[1], 0n, assembly.statement);
    assembly.lines.noteLocation(assembly.section, file, line, column, flags);
  },

  '.option': option,
  '.error': (_, cursor) => {
    throw new Mistake(cursor.done ? '.error was reached' : cursor.string());
  },
  // These say nothing that matters to a static program.
  '.attribute .ident .extern .hidden .protected .internal .addrsig .addrsig_sym .cfi_sections': (_, cursor) =>
    cursor.rest(),
};

export const DIRECTIVES = new Map(
  Object.entries({ ...DATA_DIRECTIVES, ...FRAME_DIRECTIVES, ...OTHER_DIRECTIVES }).flatMap(([names, directive]) =>
    names.split(' ').map((name) => [name, directive] as const),
  ),
);
