import { expect, test } from 'vitest';
import { buildExecutable } from '../../../scripts/cc/node/build.ts';
import { run } from '../../../scripts/library.ts';
import { DEFAULT_SETTINGS } from '../../../scripts/simulation/settings.ts';
import { summarise } from '../../../scripts/simulation/summary.ts';
import { chainOf } from '../../../scripts/simulation/kernel-code/tracer.ts';
import { debugSession, editedKernel, lineOf, timelineFor } from '../../support/debugger.ts';
import { seeded } from '../../support/seeded.ts';

const text = `#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
int page = 77, total; char big[12][4096];
int twice(int n) {
  return 2 * n;
}
int main(void) {
  for (int i = 0; i < 12; i++) big[i][0] = i + 1;
  if (fork() == 0) return big[0][0] = 9;
  wait(0);
  total += twice(big[0][0]);
  printf("total %d\\n", total);
  return page - 77;
}`;
const programs = [{ name: 'a.c', image: buildExecutable([{ name: 'a.c', text }]) }];
const options = { frames: 8 };
const session = (...commands) => debugSession(programs, options, commands);
const last = (...commands) => session(...commands).replies.at(-1);

const SETS_DIRTY = lineOf('vm/mapper.ts', 'page.dirty = true');
const BRINGS_IN = lineOf('vm/fault.ts', 'this.pageIn.bringIn(');
const FORGETFUL = await editedKernel('vm/mapper.ts', 'page.dirty = true', 'page.dirty = false');
const THROWING = await editedKernel(
  'vm/eviction.ts',
  'this.reverseMap.unmapAll(page);',
  'const lost = page.id; page.no.such;',
);
const LOOPING = await editedKernel(
  'vm/eviction.ts',
  'this.reverseMap.unmapAll(page);',
  'while (page) this.reverseMap.isUsed(page);',
);

test('a breakpoint can name a method, with or without its class, or a line, and have a condition', () => {
  expect(last('break unmapAll', 'continue')).toMatch(
    /^Breakpoint 1\n.* in ReverseMap\.unmapAll\(page=Page #\d+ \(resident/,
  );
  expect(last('break Mapper.unmap if pageNumber === 0x20', 'c', 'print pageNumber')).toBe('pageNumber = 0x20');
  expect(last(`break ${SETS_DIRTY} if entry & Pte.DIRTY`, 'c', 'p entry')).toMatch(
    /^entry = 0x\w+ \(frame \d, VRW--.D-\)$/,
  );
  expect(last('break FaultHandler.handle process 3', 'c', 'print process.pid')).toBe('process.pid = 3');
});

test('a bad place or condition is refused when it is set', () => {
  const tries = [
    'nosuch',
    'policy.ts:3',
    'nosuch.ts:3',
    'fault.ts:9999',
    'unmapAll if pgae.dirty',
    'unmapAll if page.dirty = 1',
  ];
  const { replies } = session(
    ...tries.map((place) => `break ${place}`),
    'break unmapAll if this.isUsed(page)',
    'info breakpoints',
  );
  const causes = [
    'Neither a program nor the kernel',
    'could be',
    'no file',
    'no code',
    'no "pgae"',
    'write ===',
    'cannot call',
    'no breakpoints',
  ];
  expect(replies).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});

test("the backtrace runs from the kernel's calls, through yield*, into the program's, and the prompt follows", () => {
  const { replies, languages } = session(
    'break 10',
    'c',
    'catch fault',
    'c',
    'backtrace',
    'frame program',
    'print page',
    'frame 0',
    'print page',
    'print total',
  );
  expect(replies[4]).toMatch(
    /^#\d FaultHandler.handle\(process=Process \d, address=0x[^]* Traps.serve[^]* Kernel.step\(\)[^]* in main at a.c:10/m,
  );
  expect(languages.slice(1)).toEqual(['C', 'C', 'C', 'TS', 'TS', 'C', 'C', 'TS', 'TS', 'TS']);
  expect([replies[6], replies[9]]).toEqual(['page = 77', 'total = 0 (in C)']);
  expect(replies[8]).not.toBe('page = 77');
});

test('a sleeping task shows where it sleeps, and next over a sleep stays with its task', () => {
  const { replies } = session(
    'break 10 process 3',
    'break twice',
    'catch exit',
    'c',
    'process 2',
    'backtrace',
    'process 1',
    'up',
  );
  expect(replies[5]).toMatch(/^#0 [^]*\.waitid[^]* in main at a.c:11/);
  expect(replies[6]).toMatch(/^#0 PageOutDaemon.run/);
  const waits = `break ${BRINGS_IN} if page.state === 'absent' && page.area === 'file'`;
  const [, , , after, locals] = debugSession([...programs, ...programs], options, [
    waits,
    'c',
    'delete',
    'next',
    'info locals',
  ]).replies;
  expect(after).toMatch(/^process 2, in FaultHandler.handle/);
  expect(locals).toMatch(/^page = Page #\d+ \(resident, frame \d/m);
});

test('step, next and finish each have a reverse, and finish tells the result', () => {
  const [, here, , ...moves] = session(
    `break Mapper.unmap`,
    'c',
    'delete',
    'step',
    'reverse-step',
    'next',
    'reverse-next',
    'step',
    'reverse-finish',
    'step',
    'finish',
  ).replies;
  const line = here.replace('Breakpoint 1\n', '');
  expect(moves[0]).toContain('in PageTable.get(');
  expect([moves[1], moves[3], moves[5]]).toEqual([line, line, line]);
  expect(moves[2]).toContain('in Mapper.unmap(');
  expect(moves[7]).toMatch(/^PageTable.get has returned 0\.\n.* in Mapper.unmap/);
});

test('a watch on a field goes back to the line that last changed it, and then to where its object was made', () => {
  const { replies } = session(
    'break WriteBack.start',
    'c',
    'watch page.dirty',
    'delete 1',
    'rc',
    'print page.dirty',
    'c',
    'rc',
    'rc',
  );
  expect(replies[4]).toMatch(
    new RegExp(`^Watchpoint 2: page.dirty is changed from false to true, by Mapper.unmap at kernel/${SETS_DIRTY}\n`),
  );
  expect(replies[5]).toBe('page.dirty = false');
  expect(replies[6]).toContain('from false to true');
  expect(replies[7]).toBe(replies[4]);
  expect(replies[8]).toContain('page.dirty starts as false');
});

test('a finding leaves the debugger among the calls of the broken kernel', () => {
  const { replies } = debugSession(programs, { ...options, code: FORGETFUL }, [
    'c',
    'break Mapper.unmap',
    'rc',
    'list',
  ]);
  expect(replies[0]).toContain('audit finding');
  expect(replies[3]).toMatch(/^\d+>\t +const entry/m);
});

test('after an exception its calls and their variables are still there, and the run can go back', () => {
  const commands = ['c', 'backtrace', 'print lost === page.id', 'reverse-step', 'print lost', 'c'];
  const { replies } = debugSession(programs, { ...options, code: THROWING }, commands);
  expect(replies[0]).toContain('TypeError');
  expect(replies[1]).toMatch(/^#0 Eviction.sendOut[^]*Kernel.step/);
  expect(replies.slice(2, 5)).toEqual([
    'lost === page.id = true',
    expect.stringContaining('page.no.such'),
    'lost has not been set yet.',
  ]);
  expect(replies[5]).toContain('TypeError');
});

test('an endless loop stops in the loop itself, and not in what it calls', () => {
  const { replies } = debugSession(programs, { ...options, code: LOOPING, workLimit: 50_000 }, ['c', 'backtrace']);
  expect(replies[0]).toMatch(/50,000 calls and turns of loops[^]*while \(page\)/);
  expect(replies[1]).toMatch(/^#0 Eviction.sendOut/);
});

test('set changes a variable, even on swap or shared for copy-on-write, and a register; every replay does so again', () => {
  expect(session('break 12', 'c', 'set total = 100', 'c', 'run', 'c').stdout).toBe('total 102\n');
  expect(session('break 10', 'c', 'set big[0][0] = 20', 'delete', 'c').stdout).toBe('total 40\n');
  expect(session('break twice', 'c', 'set n = n + 4', 'c').stdout).toBe('total 10\n');
  const child = session(
    'break 9',
    'c',
    'delete',
    'catch fault process 3',
    'c',
    'set page = 5',
    'p page',
    'process 2',
    'p page',
  ).replies;
  expect([child[6], child[8]]).toEqual(['page = 5', 'page = 77']);
  expect(last('start', 'set $t3 = 0x55', 'stepi', 'reverse-stepi', 'print $t3')).toBe('$t3 = 85');
  expect(last('start', 'set *0x10000 = 1')).toContain('may not write');
});

test('going back before a change shows the old value, a change in the past replaces it, and undo takes it back', () => {
  const back = session(
    'break 12',
    'c',
    'set total = 100',
    'reverse-stepi',
    'print total',
    'set total = 7',
    'info changes',
    'delete',
    'c',
    'undo',
    'c',
  );
  expect(back.replies[4]).toBe('total = 0');
  expect(back.replies[6]).toMatch(/^after [\d,]+ instructions +set total = 7$/);
  expect(back.stdout).toBe('total 9\ntotal 2\n');
});

test('evict and flush tlb take effect, draw no finding, and leave the output as it was', () => {
  const evict = (timeline) =>
    `evict ${timeline.simulation.machine.inspect.explain(timeline.simulation.machine.inspect.pc).mapping.frame}`;
  const { replies, stdout } = session(
    'break 13',
    'c',
    'flush tlb',
    'info tlb',
    'stepi',
    evict,
    'translate $pc',
    'c',
    'run',
    'delete',
    'c',
  );
  expect(replies[3]).toBe('The TLB is empty.');
  expect(replies[5]).toMatch(/is evicted.*debugger[^]*is unmapped/);
  expect(replies[6]).toContain('an access would fault');
  expect([stdout, replies.at(-1)]).toEqual(['total 2\n', 'The run has ended with status 0.']);
  expect(debugSession(programs, {}, ['start', 'evict 100', 'info changes']).replies.slice(1)).toEqual([
    expect.stringContaining('would not evict'),
    'Nothing has been changed.',
  ]);
});

const stateOf = ({ now, traced, simulation: { machine, kernel } }) =>
  JSON.stringify([
    now,
    chainOf(traced.tracer.top).map(({ id, site }) => [id, site.function.name, site.line]),
    machine.counters(),
    machine.inspect.tlbEntries(),
    kernel.inspect.processes(),
    Array.from({ length: options.frames }, (_, frame) => kernel.inspect.frame(frame)),
  ]);

test('any mix of moves through kernel lines reaches the state of a straight run, and looking changes nothing', async () => {
  for (const [seed, policy] of ['clock', 'fifo', 'lru'].entries()) {
    const { pick, below } = seeded(seed);
    const settings = { ...options, policy };
    const moves = ['step', 'next', 'reverse-step', 'reverse-next'].flatMap((move) => [move, `${move} ${2 + below(3)}`]);
    const others = [
      'finish',
      'reverse-finish',
      'continue',
      'reverse-continue',
      'up',
      'kstep',
      'backtrace',
      'watch page.state',
      'print page.heldFrame',
      'print this.table.get(16)',
    ];
    const seen = new Map();
    const move = (timeline) => (
      timeline.stop.step && seen.set(timeline.now.steps, stateOf(timeline)),
      pick([...moves, ...others])
    );
    const { replies } = debugSession(programs, settings, [
      'break Mapper.unmap',
      'c',
      'c',
      ...Array(24).fill(move),
      'delete',
      'c',
      'info stats',
    ]);

    const [straight, states] = [timelineFor(programs, settings), new Map()];
    const onStep = () => void (seen.has(straight.now.steps) && states.set(straight.now.steps, stateOf(straight)));
    straight.wantsTracing = true;
    straight.play(
      (function* () {
        yield { restart: {}, watchers: [{ onStep }] };
      })(),
    );
    expect(seen.size).toBeGreaterThan(6);
    expect(states).toEqual(seen);
    expect(replies.filter((reply) => reply.includes('cannot be shown'))).toEqual([]);
    expect(replies.at(-1)).toBe(
      summarise((await run({ programs, ...settings })).stats, { ...DEFAULT_SETTINGS, policy }).trim(),
    );
  }
});
