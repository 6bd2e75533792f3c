// How the hardware refuses a kernel's nonsense.

export class MachineCheck extends Error {
  override readonly name = 'MachineCheck';

  /** `frame` is the frame that the kernel misused, if there is one. */
  constructor(
    what: string,
    readonly frame?: number,
  ) {
    super(`machine check: ${what}`);
  }
}

export const hex = (value: number): string => `0x${(value >>> 0).toString(16).padStart(8, '0')}`;

/** Names a value without running any code of its own. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Returns `value` if it is a whole number below `bound`. */
export function below(bound: number, value: number, what: string): number {
  if (typeof value === 'number' && value >>> 0 === value && value < bound) return value;
  throw new MachineCheck(`${what} is ${show(value)}, but must be a whole number from 0 to ${bound - 1}`);
}

/** Returns the bits of a signed or unsigned 32-bit number. */
export function word(value: number, what: string): number {
  if (typeof value === 'number' && ((value | 0) === value || value >>> 0 === value)) return value | 0;
  throw new MachineCheck(`${what} is ${show(value)}, but must be a whole number of 32 bits`);
}

const trueLength = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), 'length')!.get!;

/** The length of a byte array, whatever its own properties claim. */
export function lengthOf(bytes: Uint8Array, what: string): number {
  if (ArrayBuffer.isView(bytes) && bytes instanceof Uint8Array) return trueLength.call(bytes);
  throw new MachineCheck(`${what} must be a Uint8Array, not ${show(bytes)}`);
}
