// A wait for a pipe, the keyboard, a child or the clock may last for ever, so a signal can cut it short.
// A wait for the disk or for a frame ends soon, and is never interrupted.

import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps, WaitQueue } from '../process/wait-queue.ts';
import { ActionFlag, type SignalState } from './state.ts';

/** Whether SA_RESTART applies. A call whose whole purpose is to wait is never restarted. */
type Afterwards = 'may-restart' | 'fails';

function giveWayToSignal(signals: SignalState, afterwards: Afterwards): void {
  const urgent = signals.pending.find(
    ({ signal }) => !signals.isBlocked(signal) && ['handle', 'end'].includes(signals.effectOf(signal)),
  );
  if (!urgent) return;
  const restarts = afterwards === 'may-restart' && signals.actionFor(urgent.signal).flags & ActionFlag.RESTART;
  throw new SystemError(restarts ? 'ERESTARTSYS' : 'EINTR');
}

/**
 * Runs the wait that `begin` makes, which must have no effect until it ends. If the process is stopped, the wait is
 * given up, so that it takes nothing that others could use, and is begun anew when the process continues.
 */
export function* interruptibly<T>(process: Process, afterwards: Afterwards, begin: () => Sleeps<T>): Sleeps<T> {
  const { signals } = process;
  for (;;) {
    while (process.stopped) yield process.continued.sleep();
    const wait = begin();
    try {
      while (!process.stopped) {
        const step = wait.next();
        if (step.done) return step.value;
        giveWayToSignal(signals, afterwards);
        yield (signals.interruptibleSleep = step.value);
      }
    } finally {
      signals.interruptibleSleep = undefined;
      wait.return(undefined as T);
    }
  }
}

/** Sleeps on the queue until `isOver` holds. */
export function waitUntil(process: Process, queue: WaitQueue, isOver: () => boolean): Sleeps {
  return interruptibly(process, 'may-restart', function* () {
    while (!isOver()) yield queue.sleep();
  });
}
