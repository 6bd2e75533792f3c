// What it costs to turn on each thing that has to see references, beside the same run without it.

import { gcc, ofBench, ofTests } from './gcc.ts';
import { pagelab, sideBySide, type Figure, type Timed } from './measure.ts';

const TARGETS = {
  '--policy lru': 3,
  '--policy mru': 3,
  '--policy lfu': 3,
  '--tlb-replacement lru': 3,
  '--policy arc': 4,
  '--policy min': 4,
  '--cache 32k': 6,
  '--cache 32k:ways=8:split,256k:ways=8': 6,
};

export default function* (scratch: string): Iterable<Figure> {
  const sort = gcc(scratch, 'rv32im', ofTests('sort.c'), '-g');
  const runs = {
    'sort 1024': [sort, 1024],
    'compute 300': ['--frames', 8192, gcc(scratch, 'rv32im', ofTests('compute.c')), 300],
    'tlb-misses 2': ['--frames', 8192, gcc(scratch, 'rv32im', ofBench('tlb-misses')), 2],
  };
  for (const [name, run] of Object.entries(runs)) {
    for (const [option, target] of Object.entries(TARGETS)) {
      const times = sideBySide(
        () => pagelab(['run', ...option.split(' '), ...run]),
        () => pagelab(['run', ...run]),
      );
      yield { name: `${name} with ${option}`, peer: 'without', target, ...times };
    }
  }

  const debug = (...commands: string[]): Timed =>
    pagelab(['debug', sort, 1024], { input: ['break main', 'continue', ...commands, 'continue', ''].join('\n') });
  const stops = {
    'a breakpoint': [],
    'a watchpoint': ['delete 1', 'watch $sp'],
    'a step over the call of sort': ['delete 1', 'break 18', 'continue', 'delete', 'next'],
    'steps over its recursive calls': ['delete 1', 'break sort', 'continue', 'delete', 'next 4'],
  };
  for (const [name, commands] of Object.entries(stops)) {
    const times = sideBySide(
      () => debug(...commands),
      () => debug('delete 1'),
      { sameOutput: false },
    );
    yield { name: `sort 1024 with ${name}`, peer: 'without', target: 1.5, ...times };
  }
}
