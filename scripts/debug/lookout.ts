// The move that stops at the first breakpoint, watchpoint or catchpoint that is hit.

import type { KernelEvent } from '../../kernel/events.ts';
import { type Access, PAGE_SIZE, type PageNumber, pageOf } from '../../machine/hardware.ts';
import type { Move } from './move.ts';
import type { Condition, Point } from './points.ts';
import type { ProgramInfo, Target } from './target.ts';

type Named<Kind extends Point['kind'] = Point['kind']> = Extract<Point, { kind: Kind }> & { readonly name: string };

export function lookoutFor(points: ReadonlyMap<number, Point>, target: Target): Move {
  const named = [...points].map(([number, point]) => ({ ...point, name: `${point.kind} ${number}` }));
  const lookout = new Lookout(named, target);
  const has = (kind: Point['kind']): boolean => named.some((point) => point.kind === kind);
  const watches = has('Watchpoint') || has('Frame watchpoint');
  return {
    onEvent: (event) => lookout.settleStores() ?? lookout.catchpointFor(event),
    onInstruction:
      watches || has('Breakpoint') ? (pc) => lookout.settleStores() ?? lookout.breakpointAt(pc) : undefined,
    onReference: watches ? lookout.noteReference.bind(lookout) : undefined,
  };
}

function shown(bytes: Uint8Array | undefined): string {
  if (!bytes) return 'unmapped';
  return `0x${Buffer.from(bytes.slice(0, 8)).reverse().toString('hex')}${bytes.length > 8 ? '...' : ''}`;
}

/** Its methods return the words to stop with, or undefined to go on. */
class Lookout {
  private readonly breakpoints = new Map<ProgramInfo, Map<number, Named[]>>();
  /** A store is seen just before it happens. Each of these says afterwards whether it is worth a stop. */
  private readonly stores: (() => string | undefined)[] = [];

  constructor(
    private readonly points: readonly Named[],
    private readonly target: Target,
  ) {}

  breakpointAt(pc: number): string | undefined {
    const { pid } = this.target.timeline;
    const here = this.breakpointsIn(this.target.programOf(pid)).get(pc);
    return here?.find(({ only }) => (only.process ?? pid) === pid)?.name;
  }

  catchpointFor(event: KernelEvent): string | undefined {
    const isWanted = (point: Named): boolean =>
      point.kind === 'Frame watchpoint' || (point.kind === 'Catchpoint' && point.matches(event));
    return this.points.find((point) => isWanted(point) && this.holds(point.only, event))?.name;
  }

  noteReference(address: number, frame: number, access: Access, size: number): void {
    if (access !== 'store') return;
    for (const point of this.points) {
      if (point.kind === 'Watchpoint') this.watchStore(point, address, size);
      if (point.kind === 'Frame watchpoint' && point.only.frame === frame) {
        this.stores.push(() => `${point.name}: process ${this.target.timeline.pid} wrote to it`);
      }
    }
  }

  settleStores(): string | undefined {
    if (this.stores.length === 0) return undefined;
    const verdicts = this.stores.splice(0).map((check) => check());
    return verdicts.find((words) => words !== undefined);
  }

  private watchStore(point: Named<'Watchpoint'>, address: number, size: number): void {
    // Another process may reach the same bytes at another address, but only at the same offset in a page.
    const distance = (address - point.address) & (PAGE_SIZE - 1);
    const mayOverlap = distance < point.size || distance + size > PAGE_SIZE;
    const process = mayOverlap && this.target.findProcess(point.only.process);
    if (!process) return;
    const read = (): Uint8Array | undefined => this.target.memoryOf(process)(point.address, point.size);
    const before = read();
    this.stores.push(() => {
      const after = read();
      if (String(after) === String(before)) return undefined;
      return `${point.name}: ${point.words} was ${shown(before)}, and is ${shown(after)}`;
    });
  }

  private breakpointsIn(program: ProgramInfo): Map<number, Named[]> {
    let byAddress = this.breakpoints.get(program);
    if (byAddress) return byAddress;
    this.breakpoints.set(program, (byAddress = new Map()));
    for (const point of this.points) {
      if (point.kind !== 'Breakpoint') continue;
      for (const address of point.addressesIn(program.info)) {
        byAddress.set(address, [...(byAddress.get(address) ?? []), point]);
      }
    }
    return byAddress;
  }

  /** An event that names no process or page number is taken to be about whoever has its page there. */
  private holds({ process, page, frame }: Condition, event: KernelEvent): boolean {
    if (frame !== undefined && !('frame' in event && event.frame === frame)) return false;
    if (process === undefined && page === undefined) return true;
    if (!('pid' in event) && 'frame' in event) return this.isPageOf(event.page, { process, page });

    const pid = 'pid' in event ? event.pid : this.target.timeline.pid;
    if ((process ?? pid) !== pid) return false;
    if (page === undefined) return true;
    return 'pageNumber' in event ? event.pageNumber === page : 'address' in event && pageOf(event.address) === page;
  }

  private isPageOf(id: number | undefined, { process, page }: Condition): boolean {
    const { inspect } = this.target.timeline.simulation.kernel;
    for (const { pid, regions } of inspect.processes()) {
      if ((process ?? pid) !== pid) continue;
      for (const { start, end } of page === undefined ? regions : [{ start: page, end: page + 1 }]) {
        for (let at = start; at < end; at++) if (inspect.page(pid, at as PageNumber)?.page === id) return true;
      }
    }
    return false;
  }
}
