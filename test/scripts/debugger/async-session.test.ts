import { expect, test } from 'vitest';
import { buildExecutable } from '../../../scripts/cc/node/build.ts';
import { Queue } from '../../../scripts/common/queue.ts';
import { runAsyncSession } from '../../../scripts/debugger/async-session.ts';
import { debugSession, timelineFor } from '../../support/debugger.ts';
import { seeded } from '../../support/seeded.ts';

const text = `#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
int total;
int twice(int n) { return 2 * n; }
int main(void) {
  total = getchar();
  if (fork() == 0) return total = twice(total);
  wait(0);
  printf("%d\\n", twice(total));
}`;
const programs = [{ name: 'a.c', image: buildExecutable([{ name: 'a.c', text }]) }];
const options = { frames: 8, stdin: 'x' };

/** Gives each command only when the session has come to rest, as a person would. */
async function talk(lines: string[]) {
  const [commands, replies, output, left] = [new Queue<string>(), [], [], [...lines]];
  const say = (reply: string) => (replies[replies.length - 1] += `${reply}\n`);
  const show = () => setImmediate(() => (replies.push(''), commands.add(left.shift() ?? 'quit')));
  const partner = {
    commands,
    print: say,
    printError: say,
    repeats: true,
    show,
    async inputIsReady() {},
    async pause() {},
  };
  await runAsyncSession(timelineFor(programs, options, output), partner);
  return { replies: replies.slice(0, -1).map((reply) => reply.trimEnd()), stdout: output.join('') };
}

test.each([1, 2])('a session that replays between commands answers as one that blocks (seed %i)', async (seed) => {
  const { pick } = seeded(seed);
  const moves = ['step', 'next', 'finish', 'kstep', 'stepi', 'continue'].flatMap((move) => [move, `reverse-${move}`]);
  const others = ['', 'up', 'backtrace', 'info frames', 'print total', 'set total = 5', 'diff', 'nonsense'];
  const mix = Array.from({ length: 16 }, () => pick([...moves, ...others]));
  const lines = ['break twice', 'catch cow', 'continue', 'continue', ...mix, 'delete', 'continue', 'info stats'];
  const { replies, stdout } = debugSession(programs, options, lines);
  expect(replies.join()).toContain('its own copy');
  expect(await talk(lines)).toEqual({ replies, stdout });
});
