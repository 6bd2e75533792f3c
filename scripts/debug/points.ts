// Breakpoints, watchpoints and catchpoints.

import type { KernelEvent } from '../../kernel/events.ts';
import type { DebugInfo } from '../../userland/toolchain/debug-info/read.ts';
import { lookoutFor } from './lookout.ts';
import type { Move } from './move.ts';
import type { Target } from './target.ts';

/** A number for each that must match. */
export interface Condition {
  readonly process?: number;
  readonly page?: number;
  readonly frame?: number;
}

export type Point = { readonly words: string; readonly only: Condition } & (
  | { readonly kind: 'Breakpoint'; readonly addressesIn: (info: DebugInfo) => number[] }
  | { readonly kind: 'Catchpoint'; readonly matches: (event: KernelEvent) => boolean }
  | { readonly kind: 'Watchpoint'; readonly address: number; readonly size: number }
  | { readonly kind: 'Frame watchpoint' }
);

export class Points {
  readonly all = new Map<number, Point>();
  private made = 0;

  constructor(private readonly target: Target) {}

  add(point: Point): number {
    this.all.set(++this.made, point);
    return this.made;
  }

  lookout(): Move {
    return lookoutFor(this.all, this.target);
  }
}
