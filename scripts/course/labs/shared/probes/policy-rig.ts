// A replacement policy with a stand-in for the kernel, which holds it to the rules of policy.ts.

import type { Frame } from '../machine/hardware.ts';
import type { PageId, PolicyContext, ReplacementPolicy } from '../kernel/replacement/policy.ts';
import { policyNamed } from '../kernel/replacement/registry.ts';
import { type Bench, Story } from './bench.ts';

interface Resident {
  used: boolean;
  dirty: boolean;
  pinned: boolean;
  invalid: boolean;
}

export class PolicyRig {
  readonly story: Story;
  readonly residents = new Map<Frame, Resident>();
  private readonly policy: ReplacementPolicy;
  private pages = 0;

  constructor(bench: Bench, name: string, capacity: number) {
    this.story = new Story(bench);
    const at = (frame: Frame): Resident => {
      this.story.require(
        this.residents.has(frame),
        () => `the policy asks about frame ${frame}, which it should have stopped tracking`,
      );
      return this.residents.get(frame)!;
    };
    const context: PolicyContext = {
      capacity: () => capacity,
      isEvictable: (frame) => !at(frame).pinned,
      isUsed: (frame) => at(frame).used,
      setUsed: (frame, used) => void (at(frame).used = used),
      isDirty: (frame) => at(frame).dirty,
      clean: (frame) => void (at(frame).dirty = false),
      invalidate: (frame) => void (at(frame).invalid = !at(frame).pinned),
      random: (bound) => bench.random(bound),
      nextUse: () => bench.fail('the policy calls nextUse, but real hardware does not know the future'),
    };
    this.policy = policyNamed(name).create(context);
    const hasReference = this.policy.reference !== undefined;
    this.story.require(
      !hasReference,
      () => 'the policy defines `reference`, but real hardware offers only use and dirty bits',
    );
  }

  admit(frame: Frame): void {
    this.story.note(`admit(${frame})`);
    this.residents.set(frame, { used: false, dirty: false, pinned: false, invalid: false });
    this.policy.admit(frame, this.pages++ as PageId);
  }

  remove(frame: Frame): void {
    this.story.note(`remove(${frame})`);
    this.policy.remove(frame);
    this.residents.delete(frame);
  }

  touch(frame: Frame, writes: boolean): void {
    const resident = this.residents.get(frame)!;
    const wasInvalid = resident.invalid;
    Object.assign(resident, { used: true, dirty: resident.dirty || writes, invalid: false });
    if (wasInvalid) this.policy.softFault?.(frame);
  }

  evict(): Frame | undefined {
    const { story, residents } = this;
    const victim = this.policy.evict(this.pages as PageId);
    story.note(`evict() gave ${victim}`);
    if (victim === undefined) {
      const [missed] = [...residents].find(([, { pinned }]) => !pinned) ?? [];
      story.require(
        missed === undefined,
        () => `the policy chose no victim, although frame ${missed} could be evicted`,
      );
    } else {
      story.require(
        residents.has(victim),
        () => `the policy chose frame ${victim}, which it should have stopped tracking`,
      );
      story.require(!residents.get(victim)!.pinned, () => `the policy chose frame ${victim}, which is pinned`);
      residents.delete(victim);
    }
    return victim;
  }
}
