import { expect, test } from 'vitest';
import { buildExecutable } from '../../../scripts/cc/node/build.ts';
import { debugSession } from '../../support/debugger.ts';

const text =
  'int total; char big[12][4096]; int main(void) { for (int i = 0; i < 1200; i++) total += big[i % 12][0]++; }';
const session = (commands) =>
  debugSession([{ name: 'a.c', image: buildExecutable([{ name: 'a.c', text }]) }], { frames: 8 }, commands);

test('a session is traced only while it needs to be, and ends the same either way', () => {
  const traced = [];
  const noting = (command) => (timeline) => (traced.push(timeline.traced.tracer !== undefined), command);
  const commands = ['catch fault', 'continue', 'backtrace', 'watch total', 'delete', 'continue', 'info stats'];
  const { replies } = session(commands.map(noting));
  expect(traced).toEqual([false, false, false, true, true, true, false]);
  expect(replies[3]).toBe('Watchpoint 2: total (in C)');
  expect(replies.at(-1)).toBe(session(['continue', 'info stats']).replies[1]);
});
