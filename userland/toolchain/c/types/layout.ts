// Places the members of a struct or union as the RISC-V ABI does, and finds them again.

import { alignUp } from '../../byte-writer.ts';
import { alignmentOf, depthOf, innermostElement, sizeOf } from './types.ts';
import type { Composite, Layout, Member, Type } from './types.ts';

export interface MemberDeclaration {
  readonly name: string | undefined;
  readonly type: Type;
  readonly width?: number;
  readonly alignment?: number;
  readonly packed?: boolean;
}

export interface Packing {
  readonly packed?: boolean;
  readonly alignment?: number;
  /** From #pragma pack. */
  readonly maxAlignment?: number;
}

export function layOut({ keyword }: Composite, declared: readonly MemberDeclaration[], packing: Packing): Layout {
  const members: Member[] = [];
  let alignment = packing.alignment ?? 1;
  let usedBits = 0;
  for (const { name, type, width, ...asked } of declared) {
    const packed = packing.packed || asked.packed;
    const natural = alignmentOf(type);
    const own = Math.min(Math.max(packed ? 1 : natural, asked.alignment ?? 1), packing.maxAlignment ?? Infinity);
    let start = keyword === 'union' ? 0 : usedBits;
    if (width === undefined) {
      start = alignUp(start, 8 * own);
      members.push({ name, type, offset: start / 8 });
    } else {
      const tight = packed || packing.maxAlignment !== undefined;
      const straddles = (start % (8 * natural)) + width > 8 * sizeOf(type);
      if (width === 0 || (straddles && !tight)) start = alignUp(start, 8 * natural);
      if (name) members.push({ name, type, offset: 0, bits: { start, width, packed: tight } });
    }
    if (name || width === undefined) alignment = Math.max(alignment, own);
    usedBits = Math.max(usedBits, start + (width ?? 8 * sizeOf(type)));
  }
  return {
    members,
    size: alignUp(Math.ceil(usedBits / 8), alignment),
    alignment,
    hasConstMember: members.some(({ type }) => containsConst(innermostElement(type))),
    depth: 1 + members.reduce((deepest, { type }) => Math.max(deepest, depthOf(type)), 0),
  };
}

export const containsConst = (type: Type): boolean =>
  Boolean(type.isConst || (type.kind === 'composite' && type.composite.layout?.hasConstMember));

export const membersOf = (type: Type): readonly Member[] =>
  (type.kind === 'composite' && type.composite.layout?.members) || [];

/** The member called `name`, after the anonymous ones that hold it. */
export function pathToMember(type: Type, name: string): Member[] | undefined {
  for (const member of membersOf(type)) {
    if (member.name === name) return [member];
    const inner = member.name === undefined && pathToMember(member.type, name);
    if (inner) return [member, ...inner];
  }
  return undefined;
}

export const memberNames = (type: Type): string[] =>
  membersOf(type).flatMap((member) => member.name ?? memberNames(member.type));
