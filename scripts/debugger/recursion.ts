// Gets out of a call that `next` has passed into, when that runs the very lines at which `next` has to stop.
// Only its own return reads the word where it has saved its return address, so watching that word is enough.

import type { Watcher } from './move.ts';
import type { Target } from './target.ts';

const MOST_CALLS = 200;
/** A return address is saved near the top of its frame. */
const MOST_WORDS = 32;
const LEAVING_AT_ONCE = ['longjmp', '_longjmp', 'siglongjmp'];

/** That word, for the call that the frame at `base` has made. Undefined unless that has made a call of its own. */
export function savedReturnBelow(target: Target, pid: number, base: number): number | undefined {
  const process = target.process(pid);
  const frames = target.stackOf(process, MOST_CALLS);
  const level = frames.findIndex((frame) => (frame.base ?? 0) >= base);
  if (level < 2 || frames[level].wasInterrupted) return undefined;
  const [memory, top, bottom] = [target.memoryOf(process), frames[level - 1].base ?? 0, frames[level - 2].base ?? 0];
  for (let address = top - 4; address >= Math.max(bottom, top - 4 * MOST_WORDS); address -= 4) {
    const bytes = memory(address, 4);
    if (bytes && new DataView(bytes.buffer).getUint32(0, true) === frames[level].pc) return address;
  }
  return undefined;
}

/** Stops shortly before that call is left in any way, and then calls `onLeaving`; or when the process ends. */
export function untilLeaving(target: Target, pid: number, address: number, onLeaving: () => void): Watcher {
  const { timeline } = target;
  const leave = (): string => (onLeaving(), '');
  return {
    bytes: { address, size: 4 },
    seesLoads: true,
    onStore: () => (timeline.pid === pid ? leave : undefined),
    addresses: LEAVING_AT_ONCE.flatMap((name) => target.programOf(pid).info.addressOf(name) ?? []),
    onInstruction: () => (timeline.pid === pid ? leave() : undefined),
    onEvent(event) {
      if (event.type === 'exec' && event.pid === pid) return leave();
      return event.type === 'exit' && event.pid === pid ? '' : undefined;
    },
  };
}
