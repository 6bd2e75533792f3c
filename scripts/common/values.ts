// Readers for the values of options. Each takes text from a flag as readily as a value from JSON, and throws a
// RangeError that finishes the sentence "--frames ...".

export type Reader<T> = (value: unknown) => T;

const shown = (value: unknown): string => JSON.stringify(value) ?? String(value);

export function whole(least: number, most: number): Reader<number> {
  return (value) => {
    const isNumeral = typeof value === 'string' && /^[+-]?(\d[\d_]*(e\d+)?|0x[\da-f]+)$/i.test(value);
    const number = isNumeral ? Number(value.replaceAll('_', '')) : value;
    if (typeof number === 'number' && Number.isInteger(number) && number >= least && number <= most) return number;
    throw new RangeError(`must be a whole number from ${least} to ${most}, not ${isNumeral ? value : shown(value)}`);
  };
}

export const probability: Reader<number> = (value) => {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof number === 'number' && number >= 0 && number <= 1) return number;
  throw new RangeError(`must be a probability from 0 to 1, not ${shown(value)}`);
};

export const text: Reader<string> = (value) => {
  if (typeof value === 'string' && value !== '') return value;
  throw new RangeError(`must be some text, not ${shown(value)}`);
};

export function oneOf<const Choice extends string>(...choices: Choice[]): Reader<Choice> {
  return (value) => {
    const choice = choices.find((choice) => typeof value === 'string' && choice === value.toLowerCase());
    if (choice) return choice;
    throw new RangeError(`must be ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}, not ${shown(value)}`);
  };
}

export const onOff: Reader<boolean> = (value) =>
  typeof value === 'boolean' ? value : oneOf('on', 'off')(value) === 'on';

/** The items of a list. Spaces part them as commas do, because PowerShell turns `4,8` into `4 8`. */
export const itemsOf = (list: string): string[] => list.trim().split(/\s*,\s*|(?<![\s:=])\s+(?![\s:=])/);

/** An array, or a list as text. */
export function listOf<T>(item: Reader<T>): Reader<readonly T[]> {
  return (value) => (Array.isArray(value) ? value : typeof value === 'string' ? itemsOf(value) : [value]).map(item);
}

/** A list of cache levels with its commas back. A space before a unit, as in `32 KB`, parts nothing. */
export const cacheLevels = (spec: string): string => spec.replace(/(?<=\w)\s+(?=\d|memory\s*=)/gi, ',');

export const camelCase = (name: string): string => name.replace(/-([a-z\d])/g, (_, next: string) => next.toUpperCase());
export const kebabCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** An object, or `name=value,name=value`. */
export function fields<T extends object>(readers: { [Key in keyof T]: Reader<T[Key]> }): Reader<Partial<T>> {
  return (value) => {
    const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
    const pairs = isObject ? Object.entries(value) : listOf(text)(value).map((pair) => pair.split(/=(.*)/s));
    const result: Partial<T> = {};
    for (const [name, field = 'on'] of pairs) {
      const key = camelCase(name.trim()) as keyof T;
      if (!Object.hasOwn(readers, key)) {
        throw new RangeError(`has no "${name}"; it has ${Object.keys(readers).map(kebabCase).join(', ')}`);
      }
      try {
        result[key] = readers[key](field);
      } catch (error) {
        throw new RangeError(`${name} ${(error as Error).message}`, { cause: error });
      }
    }
    return result;
  };
}
