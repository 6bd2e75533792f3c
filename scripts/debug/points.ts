// Breakpoints, watchpoints and catchpoints, and the move that looks out for all of them.

import type { KernelEvent } from '../../kernel/events.ts';
import { PAGE_SIZE } from '../../machine/hardware.ts';
import type { DebugInfo } from '../../userland/toolchain/debug-info/read.ts';
import type { ProgramInfo, Target } from './target.ts';
import type { Move } from './timeline.ts';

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

const shown = (bytes: Uint8Array | undefined): string =>
  !bytes ? 'unmapped' : `0x${Buffer.from(bytes.slice(0, 8)).reverse().toString('hex')}${bytes.length > 8 ? '...' : ''}`;

export class Points {
  readonly all = new Map<number, Point>();
  private made = 0;

  constructor(private readonly target: Target) {}

  add(point: Point): number {
    this.all.set(++this.made, point);
    return this.made;
  }

  /** A move that stops at the first point that is hit. */
  lookout(): Move {
    const { timeline } = this.target;
    const points = [...this.all].map(([number, point]) => ({ ...point, name: `${point.kind} ${number}` }));
    const addresses = new Map<ProgramInfo, Map<number, typeof points>>();
    /** A store has been seen coming. Each of these says afterwards whether it is worth a stop. */
    const pending: (() => string | undefined)[] = [];
    const settle = (): string | undefined =>
      pending.length === 0
        ? undefined
        : pending
            .splice(0)
            .map((check) => check())
            .find(Boolean);

    const breakpointAt = (pc: number): string | undefined => {
      const program = this.target.programOf(timeline.pid);
      if (!addresses.has(program)) {
        const table = new Map<number, typeof points>();
        for (const point of points) {
          for (const address of point.kind === 'Breakpoint' ? point.addressesIn(program.info) : [])
            table.set(address, [...(table.get(address) ?? []), point]);
        }
        addresses.set(program, table);
      }
      return addresses
        .get(program)!
        .get(pc)
        ?.find(({ only }) => (only.process ?? timeline.pid) === timeline.pid)?.name;
    };

    const onReference: Move['onReference'] = (address, frame, access, size) => {
      for (const point of access === 'store' ? points : []) {
        if (point.kind === 'Frame watchpoint' && point.only.frame === frame)
          pending.push(() => `${point.name}: process ${timeline.pid} wrote to it`);
        if (point.kind !== 'Watchpoint') continue;
        // Another process may reach the same bytes at another address, but only at the same offset in a page.
        const distance = (address - point.address) & (PAGE_SIZE - 1);
        const process =
          (distance < point.size || distance + size > PAGE_SIZE) && this.target.findProcess(point.only.process);
        if (!process) continue;
        const read = (): Uint8Array | undefined => this.target.memoryOf(process)(point.address, point.size);
        const before = read();
        pending.push(() =>
          String(read()) === String(before)
            ? undefined
            : `${point.name}: ${point.words} was ${shown(before)}, and is ${shown(read())}`,
        );
      }
    };

    const has = (...kinds: Point['kind'][]): boolean => points.some(({ kind }) => kinds.includes(kind));
    const watches = has('Watchpoint', 'Frame watchpoint');
    const isCaught = (point: (typeof points)[number], event: KernelEvent): boolean =>
      (point.kind === 'Frame watchpoint' || (point.kind === 'Catchpoint' && point.matches(event))) &&
      this.holds(point.only, event);
    return {
      onEvent: (event) => settle() ?? points.find((point) => isCaught(point, event))?.name,
      onInstruction: watches || has('Breakpoint') ? (pc) => settle() ?? breakpointAt(pc) : undefined,
      onReference: watches ? onReference : undefined,
    };
  }

  /** An event that names no process or page number is taken to be about whoever has its page there. */
  private holds({ process, page, frame }: Condition, event: KernelEvent): boolean {
    if (frame !== undefined && !('frame' in event && event.frame === frame)) return false;
    if (process === undefined && page === undefined) return true;
    const { simulation, pid: running } = this.target.timeline;
    const { inspect } = simulation.kernel;
    if ('pid' in event || !('frame' in event)) {
      const pageNumber =
        'pageNumber' in event ? event.pageNumber : 'address' in event ? event.address >>> 12 : undefined;
      const pid = 'pid' in event ? event.pid : running;
      return (process ?? pid) === pid && (page ?? pageNumber) === pageNumber;
    }
    return inspect.processes().some(({ pid, regions }) => {
      if ((process ?? pid) !== pid) return false;
      const ranges = page === undefined ? regions : [{ start: page, end: page + 1 }];
      for (const { start, end } of ranges)
        for (let at = start; at < end; at++) if (inspect.page(pid, at as never)?.page === event.page) return true;
      return false;
    });
  }
}
