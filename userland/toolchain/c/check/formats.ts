// Warns when the arguments of printf or scanf do not suit the format in a way that would go wrong at run time.

import { warn } from '../lex/token.ts';
import { describe } from '../types/describe.ts';
import { isScalar, isWide, sizeOf, type Type } from '../types/types.ts';
import { decayed, promotedType } from './conversions.ts';
import type { Expression } from './tree.ts';

const CONVERSION = /%([-+ #\d.*]*)(hh|ll|[hljztL]?)(\[\^?\]?[^\]]*\]|.)/g;
const SCANNED_SIZE: Record<string, number> = { hh: 1, h: 2, ll: 8, j: 8 };

export function checkFormat(name: string, [format, ...args]: readonly Expression[]): void {
  const family = /^(?:f|s|sn|d)?(printf|scanf)$/.exec(name)?.[1];
  if (!family || format.kind !== 'entity' || !format.entity.units) return;
  const text = format.entity.units.map((unit) => String.fromCharCode(unit)).join('');
  let used = 0;
  for (const [conversion, flags, length, letter] of text.slice(0, -1).matchAll(CONVERSION)) {
    const stars = flags.split('*').length - 1;
    if (letter === '%' || letter === 'm' || (family === 'scanf' && stars > 0)) continue;
    if (/^[aefg]$/i.test(letter))
      return warn(format.at, `'${conversion}' is for floating point, which is not supported`);
    used += stars;
    const argument = args[used++];
    if (!argument) return warn(format.at, `there is no argument for '${conversion}'`);
    const type = promotedType(decayed(argument));
    const wanted = (family === 'printf' ? printfWants : scanfWants)(letter, SCANNED_SIZE[length] ?? 4, type);
    if (wanted) warn(argument.at, `'${conversion}' needs ${wanted}, but is given ${describe(type)}`);
  }
  if (used < args.length) warn(args[used].at, 'the format does not use this argument');
}

function printfWants(letter: string, size: number, type: Type): string | undefined {
  if (letter === 's' || letter === 'n') return type.kind === 'pointer' ? undefined : 'a pointer';
  if (isScalar(type) && isWide(type) === (size === 8)) return undefined;
  return size === 8 ? 'a 64-bit integer' : `a 32-bit value${isWide(type) ? " (64 bits take 'll')" : ''}`;
}

function scanfWants(letter: string, size: number, type: Type): string | undefined {
  if (type.kind !== 'pointer') return "an address (is an '&' missing?)";
  const fits = !'diouxX'.includes(letter) || type.target.kind === 'void' || sizeOf(type.target) === size;
  return fits ? undefined : `the address of a ${8 * size}-bit integer`;
}
