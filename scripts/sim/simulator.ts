// A memory of so many frames under one policy. It stands in for both the kernel and the MMU: it keeps the use and
// dirty bits, and answers the policy's questions.

import type { PageId, PolicyContext, PolicyFactory, ReplacementPolicy } from '../../kernel/replacement/policy.ts';
import type { Frame } from '../../machine/hardware.ts';
import { randomStream } from '../../machine/random.ts';
import { messageOf, UserError } from '../host/user-error.ts';
import { isWrite, Kind } from '../trace/batch.ts';
import { atLeast, type PageIndex, type References } from './references.ts';

export interface Counts {
  readonly faults: number;
  /** Dirty pages that were evicted or cleaned. Pages still dirty at the end do not count. */
  readonly writes: number;
  readonly evictions: number;
  /** Uses of a page that the policy had marked invalid. They count among the hits. */
  readonly softFaults: number;
}

export interface SimulatorOptions {
  readonly seed: number;
  /** References between ticks of the timer. By default, as many as there are frames. */
  readonly tick?: number;
  /** Hears of each victim before it leaves, with the policy's reason. */
  readonly onEviction?: (page: number, reason: string | undefined) => void;
}

export interface FrameContents {
  readonly page: number;
  readonly used: boolean;
  readonly dirty: boolean;
}

const [USED, DIRTY, INVALID] = [1, 2, 4];
const EMPTY = -1;

export class Simulator implements Counts {
  faults = 0;
  writes = 0;
  evictions = 0;
  softFaults = 0;
  /** Whether the policy has looked at use bits, so that they are worth showing. */
  needsUseBits = false;
  readonly policy: ReplacementPolicy;

  // By frame. They grow as frames come into use.
  private readonly pageIn: number[] = [];
  private readonly bits: number[] = [];
  private readonly nextUses: number[] = [];
  private readonly freed: Frame[] = [];
  /** By page: its frame plus one, or 0. */
  private places = new Int32Array(0);
  private readonly tickInterval: number;
  private untilTick: number;
  private reason: string | undefined = undefined;

  constructor(
    readonly factory: PolicyFactory,
    readonly frames: number,
    private readonly index: PageIndex,
    private readonly options: SimulatorOptions,
  ) {
    this.untilTick = this.tickInterval = options.tick ?? frames;
    this.policy = this.blamingPolicy(() => factory.create(this.context()));
  }

  /** `nextUses` says, for each reference, when its page is used again. Only a policy that needs the future reads it. */
  run(references: References, nextUses?: Int32Array): void {
    this.places = atLeast(this.places, this.index.size);
    this.blamingPolicy(() => this.play(references, nextUses));
  }

  frameOf(page: number): Frame | undefined {
    return this.places[page] > 0 ? ((this.places[page] - 1) as Frame) : undefined;
  }

  contents(frame: number): FrameContents | undefined {
    const [page = EMPTY, bits] = [this.pageIn[frame], this.bits[frame]];
    return page === EMPTY ? undefined : { page, used: (bits & USED) !== 0, dirty: (bits & DIRTY) !== 0 };
  }

  /** A policy may be a user's own, so what it throws is put down to it by name. */
  blamingPolicy<T>(call: () => T): T {
    try {
      return call();
    } catch (cause) {
      throw new UserError(`the replacement policy ${this.factory.name} failed: ${messageOf(cause)}`, { cause });
    }
  }

  private play({ pages, kinds }: References, nextUses: Int32Array | undefined): void {
    const { policy, places, bits } = this;
    const hasTimer = policy.tick !== undefined;
    const { FREE, LOAD } = Kind;
    for (let i = 0; i < pages.length; i++) {
      const kind = kinds[i];
      let frame = (places[pages[i]] - 1) as Frame;
      if (kind === FREE) {
        if (frame >= 0) this.free(frame);
        continue;
      }
      const dirty = kind !== LOAD && isWrite(kind) ? DIRTY : 0;
      if (frame < 0) {
        frame = this.takeFrame(pages[i]);
        bits[frame] = dirty;
        if (nextUses) this.nextUses[frame] = nextUses[i];
        policy.admit(frame, this.index.numbers[pages[i]] as PageId);
      } else {
        const wasInvalid = bits[frame] & INVALID;
        bits[frame] = (bits[frame] & DIRTY) | USED | dirty;
        if (nextUses) this.nextUses[frame] = nextUses[i];
        if (wasInvalid) {
          this.softFaults++;
          policy.softFault?.(frame);
        }
        policy.reference?.(frame);
      }
      if (hasTimer && --this.untilTick === 0) {
        this.untilTick = this.tickInterval;
        policy.tick!();
      }
    }
  }

  private takeFrame(page: number): Frame {
    const { pageIn } = this;
    this.faults++;
    const frame = this.freed.pop() ?? (pageIn.length < this.frames ? (pageIn.length as Frame) : this.evictFor(page));
    pageIn[frame] = page;
    this.places[page] = frame + 1;
    return frame;
  }

  private evictFor(page: number): Frame {
    this.reason = undefined;
    const victim = this.policy.evict(this.index.numbers[page] as PageId);
    if (victim === undefined) throw new RangeError('it chose no victim, although any frame could go');
    if (!this.holds(victim)) throw new RangeError(`it chose frame ${victim}, which is not one of its frames`);
    this.options.onEviction?.(this.pageIn[victim], this.reason);
    this.evictions++;
    if (this.bits[victim] & DIRTY) this.writes++;
    this.places[this.pageIn[victim]] = 0;
    return victim;
  }

  private free(frame: Frame): void {
    this.policy.remove(frame);
    this.places[this.pageIn[frame]] = 0;
    this.pageIn[frame] = EMPTY;
    this.freed.push(frame);
  }

  private holds(frame: Frame): boolean {
    return typeof frame === 'number' && this.pageIn[frame] >= 0;
  }

  private context(): PolicyContext {
    const { bits } = this;
    const bitsOf = (frame: Frame): number => {
      if (this.holds(frame)) return bits[frame];
      throw new RangeError(`it asked about frame ${frame}, which is not one of its frames`);
    };
    return {
      capacity: () => this.frames,
      // A trace pins nothing, so this only checks the frame.
      isEvictable: (frame) => bitsOf(frame) >= 0,
      isUsed: (frame) => {
        this.needsUseBits = true;
        return (bitsOf(frame) & USED) !== 0;
      },
      setUsed: (frame, used) => {
        this.needsUseBits = true;
        bits[frame] = used ? bitsOf(frame) | USED : bitsOf(frame) & ~USED;
      },
      isDirty: (frame) => (bitsOf(frame) & DIRTY) !== 0,
      clean: (frame) => {
        if (bitsOf(frame) & DIRTY) this.writes++;
        bits[frame] &= ~DIRTY;
      },
      invalidate: (frame) => {
        bits[frame] = bitsOf(frame) | INVALID;
      },
      random: randomStream(this.options.seed, 'kernel'),
      nextUse: (frame) => {
        bitsOf(frame);
        if (!this.factory.needsFuture) throw new RangeError('it asked for nextUse without declaring needsFuture');
        return this.nextUses[frame] || Infinity;
      },
      explain: this.options.onEviction && ((reason) => (this.reason = String(reason))),
    };
  }
}
