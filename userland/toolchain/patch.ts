// Puts a value into its field, for the assembler where it knows the value and for the linker elsewhere.
import { compress, compressedFormOf, expand } from '../../machine/encoding/compressed.ts';
import { immediateBits } from '../../machine/encoding/encode.ts';
import type { Field } from './object-file.ts';

const REACH = { branch: 1 << 12, jump: 1 << 20, call: 1 << 20, shortBranch: 1 << 8, shortJump: 1 << 11 };

export const reaches = (field: keyof typeof REACH, distance: number): boolean =>
  distance >= -REACH[field] && distance < REACH[field];

/** The low 12 bits are sign-extended when they are added, so the high part makes up for that. */
export const highPart = (value: number): number => (value + 0x800) & ~0xfff;
export const lowPart = (value: number): number => (value << 20) >> 20;

function merge(bytes: Uint8Array, offset: number, bits: number, size: number): undefined {
  for (let index = 0; index < size; index++) bytes[offset + index] |= bits >> (8 * index);
}

/** The field must hold zero so far. Returns the reason if the value does not fit. */
export function patch(bytes: Uint8Array, offset: number, field: Field, value: number): string | undefined {
  switch (field) {
    case 'byte':
    case 'half': {
      const bits = field === 'byte' ? 8 : 16;
      if (value >= 2 ** bits || value < -(2 ** (bits - 1))) return `${value} does not fit in ${bits} bits`;
      return merge(bytes, offset, value, bits / 8);
    }
    case 'word':
    case 'quad':
      return merge(bytes, offset, value, 4);
    case 'high':
      return merge(bytes, offset, highPart(value), 4);
    case 'low':
      return merge(bytes, offset, immediateBits('immediate', lowPart(value)), 4);
    case 'lowStore':
      return merge(bytes, offset, immediateBits('store', lowPart(value)), 4);
  }
  if (value & 1) return 'the target is at an odd address';
  if (!reaches(field, value)) return `the target is ${value} bytes away, and this reaches only ${REACH[field]}`;
  if (field === 'shortBranch' || field === 'shortJump') {
    const half = bytes[offset] | (bytes[offset + 1] << 8);
    const { rd, rs1 } = expand(half);
    return merge(bytes, offset, compress(compressedFormOf(half)!, rd, rs1, 0, value)!, 2);
  }
  return merge(bytes, offset, immediateBits(field === 'branch' ? 'branch' : 'jump', value), 4);
}
