// The reserved words.

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

export const STORAGE_CLASSES = words('typedef extern static auto register');
export const BASIC_TYPES = words('void _Bool char short int long signed unsigned float double');
export const UNSUPPORTED_SPECIFIERS: ReadonlyMap<string, string> = new Map([
  ['_Atomic', 'an atomic type'],
  ['_Complex', 'a complex number'],
  ['__complex__', 'a complex number'],
  ['_Imaginary', 'a complex number'],
  ['_Float16', 'a 16-bit float'],
  ['_Float128', 'a 128-bit float'],
  ['__int128', 'a 128-bit integer'],
]);

/** The words that can start a declaration. */
export const SPECIFIERS: ReadonlySet<string> = new Set([
  ...STORAGE_CLASSES,
  ...BASIC_TYPES,
  ...UNSUPPORTED_SPECIFIERS.keys(),
  ...words(
    'struct union enum typeof const volatile restrict inline _Noreturn _Alignas __attribute__ __builtin_va_list __auto_type',
  ),
]);

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...SPECIFIERS,
  ...words('if else while do for switch case default break continue goto return asm'),
  ...words('sizeof _Alignof _Generic _Static_assert __label__'),
]);

/** GNU C's other ways to write a keyword. */
export const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...[...words('asm const inline restrict signed typeof volatile')].flatMap((word): [string, string][] => [
    [`__${word}`, word],
    [`__${word}__`, word],
  ]),
  ['_Float32', 'float'],
  ['_Float64', 'double'],
  ['__alignof', '_Alignof'],
  ['__alignof__', '_Alignof'],
  ['__attribute', '__attribute__'],
]);
