// The values that an initialiser has given so far. A later one may replace earlier ones.

import type { InitialValue } from '../check/tree.ts';
import { isScalar, sizeOf, type BitField, type Type } from '../types/types.ts';

/** The object, or some part of it. */
export interface Part {
  readonly type: Type;
  readonly offset: number;
  readonly bits?: BitField;
}

const firstBit = ({ offset, bits }: Part | InitialValue): number => 8 * offset + (bits?.start ?? 0);

function isInside(value: InitialValue, part: Part): boolean {
  const distance = firstBit(value) - firstBit(part);
  return distance >= 0 && distance < (part.bits?.width ?? 8 * sizeOf(part.type));
}

export class InitialValues {
  all: InitialValue[] = [];
  private lastBit = -1;

  add(value: InitialValue): void {
    this.all.push(value);
    this.lastBit = Math.max(this.lastBit, firstBit(value));
  }

  /** A part that is initialised again loses all that it was given before. */
  forget(part: Part): void {
    if (firstBit(part) <= this.lastBit) this.all = this.all.filter((value) => !isInside(value, part));
  }

  inside(part: Part): InitialValue[] {
    return this.all.filter((value) => isInside(value, part));
  }

  /** Gives what `part` holds to the parts like it, at these distances in bytes. */
  copy(part: Part, distances: readonly number[]): void {
    const values = this.inside(part);
    if (!isScalar(part.type))
      for (const distance of distances) this.forget({ ...part, offset: part.offset + distance });
    for (const distance of distances)
      for (const value of values) this.add({ ...value, offset: value.offset + distance });
  }
}
