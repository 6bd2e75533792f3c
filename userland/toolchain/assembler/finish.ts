// After the last statement: settles the layout, fills in what is known, and leaves the rest to the linker.
import type { ObjectFile, ObjectSymbol } from '../object-file.ts';
import { patch } from '../patch.ts';
import type { SourcePlace } from '../source.ts';
import type { Assembly, Fixup } from './assembly.ts';
import { writeCallFrames } from './call-frames.ts';
import { DebugSection } from './debug-section.ts';
import { combine, evaluate } from './expression.ts';
import { offsetOf, type Position } from './section.ts';
import { Mistake, placeOf, type Statement } from './statements.ts';

const MAX_LAYOUT_PASSES = 200;

export function finish(assembly: Assembly, name: string): ObjectFile {
  if (assembly.frames.open) {
    assembly.statement = assembly.frames.open.statement;
    throw new Mistake('this has no .cfi_endproc');
  }
  layOut(assembly);
  for (const step of assembly.lastSteps) step();
  const needs = resolveFixups(assembly);

  const open = (sectionName: string): DebugSection => new DebugSection(assembly.sectionNamed(sectionName, 'notes'));
  assembly.lines.write(open, (assembly.sections.get('.debug_info')?.size ?? 0) > 0);
  writeCallFrames(assembly.frames, open);

  const sections = [...assembly.sections.values()].map(({ name, kind, alignment, size, bytes, relocations }) => {
    return { name, kind, alignment, size: kind === 'zeros' ? size : bytes.length, bytes, relocations };
  });
  return { name, sections, symbols: listSymbols(assembly), needs };
}

function layOut(assembly: Assembly): void {
  const sections = [...assembly.sections.values()];
  for (let pass = 0, grown = true; grown; pass++) {
    if (pass === MAX_LAYOUT_PASSES) throw new Mistake(`the layout has not settled after ${pass} passes`);
    for (const section of sections) section.layOut();
    grown = sections.filter((section) => section.grow()).length > 0;
  }
  for (const section of sections) section.join();
}

function sourcePlace(
  { lines }: Assembly,
  position: Position | undefined,
  statement: Statement,
  at: number,
): SourcePlace {
  return (position && lines.compiledPlace(position)) ?? placeOf(statement, at);
}

/** Returns the names that other objects must define. */
function resolveFixups(assembly: Assembly): string[] {
  const key = (position: Position): string => `${position.section.index}:${offsetOf(position)}`;
  const auipcs = new Map<string, Fixup>();
  for (const fixup of assembly.fixups) {
    if (fixup.field === 'high' && fixup.mode === 'relative') auipcs.set(key(fixup.position), fixup);
  }
  const needs = new Set<string>();
  for (const fixup of assembly.fixups) {
    assembly.statement = fixup.statement;
    if (fixup.mode !== 'pairedLow') {
      resolve(assembly, fixup, needs);
      continue;
    }
    const label = evaluate(fixup.expression, true)?.plus?.position;
    const auipc = label?.section === fixup.position.section && auipcs.get(key(label));
    if (!auipc) throw new Mistake('%pcrel_lo needs the label of an auipc with %pcrel_hi', fixup.at);
    const gap = BigInt(offsetOf(fixup.position) - offsetOf(auipc.position));
    resolve(assembly, { ...fixup, mode: 'relative', expression: combine('+', auipc.expression, gap) }, needs);
  }
  return [...needs];
}

function resolve(
  assembly: Assembly,
  { position, field, expression, mode, statement, at }: Fixup,
  needs: Set<string>,
): void {
  const { section } = position;
  const offset = offsetOf(position);
  const value = evaluate(expression, true);
  if (!value) throw new Mistake('an address can only have a constant added, or another address subtracted', at);
  const { plus, minus, constant } = value;
  for (const symbol of [plus, minus]) {
    if (symbol && !symbol.isDefined && (symbol.isTemporary || symbol === minus)) {
      throw new Mistake(`the label '${symbol.name}' is not defined`, at);
    }
  }
  let relative = mode === 'relative';
  let addend = Number(constant);
  if (minus) {
    // Subtracting a label of this section is the same as being relative to this place, give or take a constant.
    if (relative || minus.position?.section !== section)
      throw new Mistake('these labels are in different sections', at);
    relative = true;
    addend += offset - offsetOf(minus.position);
  }

  const fill = (known: number, where = offset): void => {
    const problem = patch(section.bytes, where, field, known);
    if (problem) throw new Mistake(problem, at);
  };
  if (!plus) {
    if (relative) throw new Mistake('expected a label, not a number', at);
    if (field !== 'quad') return fill(addend);
    fill(Number(BigInt.asIntN(32, constant)));
    return fill(Number(constant >> 32n), offset + 4);
  }
  const home = plus.binding === 'weak' ? undefined : plus.position;
  if (relative && home?.section === section) return fill(offsetOf(home) + addend - offset);

  const isLocal =
    home && (section.kind === 'notes' ? plus.binding !== 'common' : (plus.binding ?? 'local') === 'local');
  if (isLocal) addend += offsetOf(home);
  const isNeeded = !plus.isDefined && plus.binding !== 'weak' && section.kind !== 'notes';
  if (isNeeded) needs.add(plus.name);
  const canFail = isNeeded || !['word', 'high', 'low', 'lowStore', 'call'].includes(field);
  const place = canFail ? sourcePlace(assembly, position, statement, at) : undefined;
  section.relocations.push({
    offset,
    field,
    target: isLocal ? home.section.index : plus.name,
    addend,
    relative,
    place,
  });
}

function listSymbols(assembly: Assembly): ObjectSymbol[] {
  const symbols: ObjectSymbol[] = [];
  for (const symbol of assembly.symbols.byName.values()) {
    if (!symbol.definedBy || symbol.isTemporary) continue;
    assembly.statement = symbol.definedBy;
    const { name, binding = 'local' } = symbol;
    const value = evaluate(symbol, true);
    if (!value || value.minus || (value.plus && !value.plus.position)) {
      if (binding === 'local') continue;
      throw new Mistake(`'${name}' is global, so it must be a number or an address in this file`);
    }
    const position = value.plus?.position;
    const alias = value.constant === 0n ? value.plus : undefined;
    symbols.push({
      name,
      binding,
      type: symbol.type === 'none' ? (alias?.type ?? 'none') : symbol.type,
      section: position?.section.index,
      value: Number(BigInt.asIntN(32, value.constant)) + (position ? offsetOf(position) : 0),
      size: symbol.size || (alias?.size ?? 0),
      place: binding === 'local' ? undefined : sourcePlace(assembly, position, symbol.definedBy, 0),
    });
  }
  return symbols;
}
