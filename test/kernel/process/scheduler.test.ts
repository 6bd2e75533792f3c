import { expect, test } from 'vitest';
import { Scheduler } from '../../../kernel/process/scheduler.ts';
import { WaitQueue } from '../../../kernel/process/wait-queue.ts';

test('a tick that comes just after a step of the page-out daemon still ends the time slice', () => {
  const scheduler = new Scheduler({ now: () => 0 }, () => {});
  const ran = [];
  function* body(pid, queue = undefined) {
    for (;;) yield (ran.push(pid), queue);
  }
  for (const pid of [2, 3]) scheduler.start({ pid, body: body(pid) });
  scheduler.runNext();
  scheduler.start({ pid: 1, body: body(1, new WaitQueue('work')), urgent: true });
  scheduler.runNext();
  scheduler.rotate();
  scheduler.runNext();
  expect(ran).toEqual([2, 1, 3]);
});
