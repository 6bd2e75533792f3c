// Reads .debug_info into its trees of entries, one for each source file, and finds the code that an entry covers.
import { ATTRIBUTE, FORM } from '../dwarf.ts';
import { damaged, unlessDamaged, type ByteReader } from './byte-reader.ts';
import type { ElfFile } from './elf-file.ts';
import { isReference, readForm, type FormValue } from './forms.ts';

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly { name: number; form: number; constant: number }[];
}

interface Unit {
  readonly elf: ElfFile;
  readonly version: number;
  /** All the entries of the program, by offset. */
  readonly entries: Map<number, Entry>;
  /** Lists of ranges and locations count from this address. */
  base: number;
}

const MAX_NESTING = 500;
const MAX_ORIGINS = 8;
const MAX_ATTRIBUTES = 100;

export class Entry {
  readonly attributes = new Map<number, FormValue>();
  readonly children: Entry[] = [];
  /** For the range of a variable-length array: whether its bound names a variable, and is not itself a number. */
  refersToBound = false;

  constructor(
    readonly tag: number,
    readonly unit: Unit,
  ) {}

  get name(): string | undefined {
    return this.get(ATTRIBUTE.name)?.toString();
  }

  /** An inlined copy, or the definition of something declared earlier, inherits what it does not say itself. */
  get(attribute: number, hops: number = 0): FormValue | undefined {
    const { attributes } = this;
    if (attributes.has(attribute) || hops > MAX_ORIGINS) return attributes.get(attribute);
    const origin = attributes.get(ATTRIBUTE.abstractOrigin) ?? attributes.get(ATTRIBUTE.specification);
    return this.unit.entries.get(Number(origin))?.get(attribute, hops + 1);
  }

  number(attribute: number): number | undefined {
    const value = this.get(attribute);
    return typeof value === 'number' ? value : undefined;
  }

  reference(attribute: number): Entry | undefined {
    return this.unit.entries.get(this.number(attribute) ?? -1);
  }

  covers(pc: number): boolean {
    const [low, high, list] = [ATTRIBUTE.lowPc, ATTRIBUTE.highPc, ATTRIBUTE.ranges].map((name) =>
      this.attributes.get(name),
    );
    if (list !== undefined) return findInList(this.unit, 'ranges', Number(list), pc) !== undefined;
    return Number(low) > 1 && pc >= Number(low) && pc < Number(high);
  }

  /** The expression that a location attribute has at `pc`. */
  expressionAt(attribute: number, pc: number): Uint8Array | undefined {
    const value = this.get(attribute);
    if (typeof value === 'number') return findInList(this.unit, 'locations', value, pc);
    return value instanceof Uint8Array ? value : undefined;
  }
}

export function readUnits(elf: ElfFile): Entry[] {
  const roots: Entry[] = [];
  const entries = new Map<number, Entry>();
  const tables = new Map<number, Map<number, Abbreviation>>();
  const section = elf.reader('.debug_info');
  unlessDamaged(() => {
    while (!section.done) {
      const start = section.at;
      const data = section.record();
      unlessDamaged(() => {
        const version = data.u16();
        if (version >= 5) data.u16(); // The kind of unit, and the size of an address.
        const table = data.u32();
        if (version < 5) data.u8();
        if (!tables.has(table)) tables.set(table, readAbbreviations(elf.reader('.debug_abbrev', table)));
        readTree(data, start, tables.get(table)!, { elf, version, entries, base: 0 }, roots);
      });
    }
  });
  return roots;
}

function readAbbreviations(data: ByteReader): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code; (code = data.uleb());) {
    const [tag, hasChildren] = [data.uleb(), data.u8() !== 0];
    const attributes = [];
    for (let name, form; ([name, form] = [data.uleb(), data.uleb()])[0];) {
      attributes.push({ name, form, constant: form === FORM.implicitConstant ? data.sleb() : 0 });
      if (attributes.length > MAX_ATTRIBUTES) damaged();
    }
    table.set(code, { tag, hasChildren, attributes });
  }
  return table;
}

function readTree(data: ByteReader, start: number, table: Map<number, Abbreviation>, unit: Unit, roots: Entry[]): void {
  const open: Entry[] = [];
  do {
    const offset = data.at;
    const code = data.uleb();
    if (code === 0) {
      open.pop();
      continue;
    }
    const { tag, hasChildren, attributes } = table.get(code) ?? damaged();
    const entry = new Entry(tag, unit);
    for (const { name, form, constant } of attributes) {
      entry.attributes.set(name, form === FORM.implicitConstant ? constant : readForm(unit.elf, data, form, start));
      if (name === ATTRIBUTE.upperBound || name === ATTRIBUTE.count) entry.refersToBound = isReference(form);
    }
    const low = Number(entry.attributes.get(ATTRIBUTE.lowPc) ?? 0);
    if (attributes.some(({ name, form }) => name === ATTRIBUTE.highPc && form !== FORM.address)) {
      entry.attributes.set(ATTRIBUTE.highPc, low + Number(entry.attributes.get(ATTRIBUTE.highPc)));
    }
    if (open.length === 0) unit.base = low;
    unit.entries.set(offset, entry);
    (open.at(-1)?.children ?? roots).push(entry);
    if (hasChildren && open.push(entry) > MAX_NESTING) damaged();
  } while (open.length > 0);
}

const LISTS = {
  ranges: { old: '.debug_ranges', section: '.debug_rnglists', offsets: 4, base: 5, ends: 6, length: 7 },
  locations: { old: '.debug_loc', section: '.debug_loclists', offsets: 4, base: 6, ends: 7, length: 8 },
};
const NEW_BASE = 0xffffffff;

/** The expression of the item that covers `pc`. In a list of ranges it is empty. */
function findInList(unit: Unit, kind: keyof typeof LISTS, offset: number, pc: number): Uint8Array | undefined {
  const list = LISTS[kind];
  const isOld = unit.version < 5;
  const data = unit.elf.reader(isOld ? list.old : list.section, offset);
  let { base } = unit;

  function nextRange(): [low: number, high: number] | 'base' | undefined {
    if (isOld) {
      const [low, high] = [data.u32(), data.u32()];
      if (low === NEW_BASE) base = high;
      return low === NEW_BASE ? 'base' : low || high ? [base + low, base + high] : undefined;
    }
    const item = data.u8();
    if (item === list.offsets) return [base + data.uleb(), base + data.uleb()];
    if (item === list.ends) return [data.u32(), data.u32()];
    if (item !== list.length && item !== list.base) return undefined;
    const address = data.u32();
    if (item === list.base) base = address;
    return item === list.base ? 'base' : [address, address + data.uleb()];
  }

  return unlessDamaged(() => {
    for (let range; (range = nextRange());) {
      if (range === 'base') continue;
      const expression = data.bytes(kind === 'ranges' ? 0 : isOld ? data.u16() : data.uleb());
      if (range[0] > 1 && pc >= range[0] && pc < range[1]) return expression;
    }
    return undefined;
  });
}
