// Wraps a user's policy, so that whatever it gets wrong is reported with its line. The caller adds the policy's name.

import type { PolicyContext, ReplacementPolicy } from '../../../../kernel/replacement/policy.ts';
import type { Frame } from '../../../../machine/hardware.ts';
import { messageOf } from '../../../common/user-error.ts';
import type { SourceFile } from './source-file.ts';

const REQUIRED = ['admit', 'evict', 'remove'] as const;

function whyImpossible(victim: unknown, frames: ReadonlySet<Frame>, context: PolicyContext): string | undefined {
  if (victim === undefined) {
    const missed = [...frames].find((frame) => context.isEvictable(frame));
    return missed === undefined ? undefined : `chose no victim, although frame ${missed} could go`;
  }
  if (typeof victim !== 'number')
    return `must return a frame's number, not ${victim === null ? 'null' : `a value of type ${typeof victim}`}`;
  if (!frames.has(victim as Frame)) return `chose frame ${victim}, which is not one of its frames`;
  if (context.isEvictable(victim as Frame)) return undefined;
  return `chose frame ${victim}, which cannot be evicted just now; ask context.isEvictable first`;
}

export function checkedPolicy(create: () => unknown, context: PolicyContext, source: SourceFile): ReplacementPolicy {
  const placing =
    <Args extends unknown[], Value>(method: string, call: (...args: Args) => Value) =>
    (...args: Args): Value => {
      try {
        return call(...args);
      } catch (cause) {
        throw new Error(`${messageOf(cause)} (${source.placeOf(cause, method)})`, { cause });
      }
    };

  const policy = placing('constructor', create)() as ReplacementPolicy;
  const missing = REQUIRED.filter((method) => typeof policy?.[method] !== 'function');
  if (missing.length > 0) throw new Error(`it has no method ${missing.join(' or ')}`);

  const frames = new Set<Frame>();
  return {
    admit: placing('admit', (frame, page) => {
      frames.add(frame);
      policy.admit(frame, page);
    }),
    evict: placing('evict', (incoming) => {
      const victim = policy.evict(incoming);
      const mistake = whyImpossible(victim, frames, context);
      if (mistake) throw new Error(`evict ${mistake}`);
      if (victim !== undefined) frames.delete(victim);
      return victim;
    }),
    remove: placing('remove', (frame) => {
      policy.remove(frame);
      frames.delete(frame);
    }),
    // Whether these exist matters: `reference`, for one, turns the instrumented MMU on.
    reference: policy.reference && placing('reference', (frame, times) => policy.reference!(frame, times)),
    takesSums: policy.takesSums === true,
    softFault: policy.softFault && placing('softFault', (frame) => policy.softFault!(frame)),
    tick: policy.tick && placing('tick', () => policy.tick!()),
    describe: policy.describe && placing('describe', () => policy.describe!()),
  };
}
