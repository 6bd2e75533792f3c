// Everyone who wants to hear of accesses that translate: the kernel's policy, and the host's tools.

import type { Board } from '../board.ts';
import type { ReferenceObserver } from '../events.ts';
import type { Access, Frame, VirtualAddress } from '../hardware.ts';
import { ReferenceTally } from './reference-tally.ts';

interface Range {
  readonly start: number;
  readonly end: number;
}

interface Watch {
  readonly observer: ReferenceObserver;
  /** If it wants only the loads and stores of these virtual addresses. */
  readonly range: Range | undefined;
}

export class Watchers {
  /** Whether there is anyone at all. */
  exist = false;
  /** Whether one of them must hear of each single access, which only the interpreter can tell. */
  wantEach = false;
  tally: ReferenceTally | undefined = undefined;
  ranges: readonly Range[] = [];
  onNewRanges: () => void = () => {};
  private ofKernel: ((frame: Frame, access: Access) => void) | undefined = undefined;
  private ofHost: readonly Watch[] = [];

  constructor(
    private readonly board: Board,
    private readonly frames: number,
  ) {}

  addForKernel(watcher: (frame: Frame, access: Access) => void): void {
    this.ofKernel = watcher;
    this.update();
  }

  addForHost(observer: ReferenceObserver, range?: Range): () => void {
    const watch = { observer, range };
    this.setWatches([...this.ofHost, watch]);
    return () => this.setWatches(this.ofHost.filter((other) => other !== watch));
  }

  startTally(): ReferenceTally {
    this.tally ??= new ReferenceTally(this.board, this.frames);
    this.update();
    return this.tally;
  }

  /** Whether any of these bytes is watched. */
  cover(address: number, size: number): boolean {
    for (const range of this.ranges) if (overlaps(range, address, size)) return true;
    return false;
  }

  tell(address: number, frame: Frame, access: Access, size: number, byKernel: boolean): void {
    for (const { observer, range } of this.ofHost) {
      if (range !== undefined && (access === 'fetch' || !overlaps(range, address, size))) continue;
      observer((address >>> 0) as VirtualAddress, frame, access, size, byKernel);
    }
    // As a plain function, so that the kernel's never receives this object as `this`.
    const { ofKernel } = this;
    ofKernel?.(frame, access);
    this.tally?.note(frame, access, byKernel);
  }

  private setWatches(watches: readonly Watch[]): void {
    this.ofHost = watches;
    const hadRanges = this.ranges.length > 0;
    this.ranges = watches.flatMap(({ range }) => range ?? []);
    if (hadRanges || this.ranges.length > 0) this.onNewRanges();
    this.update();
  }

  private update(): void {
    this.wantEach = this.ofKernel !== undefined || this.ofHost.length > this.ranges.length;
    this.exist = this.wantEach || this.ranges.length > 0 || this.tally !== undefined;
    this.board.mustReturn = true;
  }
}

const overlaps = ({ start, end }: Range, address: number, size: number): boolean =>
  address >>> 0 < end && start < (address >>> 0) + size;
