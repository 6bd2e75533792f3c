// Gives every kept section an address. Memory with different rights never shares a page.
import { alignUp } from '../byte-writer.ts';
import type { SectionKind } from '../object-file.ts';
import { LinkError, wholeFile } from './link-error.ts';
import { CONSTRUCTOR_TABLE, type Piece, type Program } from './resolve.ts';

export const PAGE_SIZE = 4096;
export const VENEER_SIZE = 8;
/** The pages below stay unmapped, so that a null pointer faults. */
const FIRST_ADDRESS = 0x10000;
const ADDRESS_LIMIT = 2 ** 31;
const MAX_FILE_SIZE = 2 ** 28;

export interface OutputSection {
  readonly name: string;
  readonly kind: SectionKind;
  readonly pieces: readonly Piece[];
  readonly alignment: number;
  readonly address: number;
  readonly size: number;
}

const LOADED: readonly [name: string, kind: SectionKind][] = [
  ['.text', 'code'],
  ['.rodata', 'constants'],
  ['.wtext', 'writableCode'],
  ['.preinit_array', 'data'],
  ['.init_array', 'data'],
  ['.fini_array', 'data'],
  ['.data', 'data'],
  ['.bss', 'zeros'],
];

export const firstVeneer = ({ address, section }: Piece): number => alignUp(address + section.size, 4);

function outputName({ section: { name, kind } }: Piece): string {
  if (kind === 'notes') return name;
  return CONSTRUCTOR_TABLE.exec(name)?.[0] ?? LOADED.findLast((output) => output[1] === kind)![0];
}

/** Includes the loaded sections that are empty, since symbols mark where they would be. */
export function layOut({ inputs }: Program): OutputSection[] {
  const groups = new Map<string, Piece[]>(LOADED.map(([name]) => [name, []]));
  for (const piece of inputs.flatMap(({ pieces }) => pieces.filter(({ kept }) => kept))) {
    const name = outputName(piece);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(piece);
  }

  let next = FIRST_ADDRESS;
  return [...groups].map(([name, pieces], index) => {
    const kind = LOADED[index]?.[1] ?? 'notes';
    const alignment = pieces.reduce((most, { section }) => Math.max(most, section.alignment), 1);
    const followsData = index > 0 && LOADED[index - 1]?.[1] === 'data';
    const address = kind === 'notes' ? 0 : alignUp(next, followsData ? alignment : Math.max(alignment, PAGE_SIZE));
    next = address;
    for (const piece of pieces) {
      const { section, farCalls, input } = piece;
      piece.address = alignUp(next, section.alignment);
      next = farCalls.length > 0 ? firstVeneer(piece) + VENEER_SIZE * farCalls.length : piece.address + section.size;
      if (next > (kind === 'zeros' ? ADDRESS_LIMIT : MAX_FILE_SIZE)) {
        const limit = kind === 'zeros' ? '2 GiB of memory' : '256 MiB of code and initialised data';
        throw new LinkError(wholeFile(input.object.name), `${section.name} takes the program past ${limit}`);
      }
    }
    return { name, kind, pieces, alignment, address, size: next - address };
  });
}

type Landmark = readonly [section: string, edge: 'start' | 'end', offset?: number];

/** The names that C libraries and start-up code expect a linker to define. */
export const LANDMARKS = new Map<string, Landmark>([
  ['__executable_start', ['.text', 'start']],
  ['__global_pointer$', ['.data', 'start', 0x800]],
  ['__bss_start', ['.bss', 'start']],
  ...['etext', '_etext', '__etext'].map((name) => [name, ['.text', 'end']] as const),
  ...['edata', '_edata'].map((name) => [name, ['.data', 'end']] as const),
  ...['end', '_end', '__BSS_END__'].map((name) => [name, ['.bss', 'end']] as const),
  ...['preinit', 'init', 'fini'].flatMap((table) =>
    (['start', 'end'] as const).map((edge) => [`__${table}_array_${edge}`, [`.${table}_array`, edge]] as const),
  ),
]);

export function landmarkAddress(sections: readonly OutputSection[], name: string): number | undefined {
  const [sectionName, edge, offset = 0] = LANDMARKS.get(name) ?? [];
  const section = sections.find(({ name }) => name === sectionName);
  return section && section.address + (edge === 'end' ? section.size : 0) + offset;
}
