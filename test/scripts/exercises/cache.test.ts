import { expect, test } from 'vitest';
import { pagelab } from '../../support/command.ts';

test('a modify is a load and a store, fetches can be left out, and addresses may exceed 32 bits', () => {
  const input = 'I  400,4\n L 10,1\n M 10,1\n S 100000010,1\n L 10,1\n';
  const { stdout } = pagelab(['cache', '-', '--sets', 2, '--block', 16, '--data-only', '--json'], { input });
  expect(JSON.parse(stdout)).toMatchObject({
    hits: 2,
    misses: 3,
    evictions: 2,
    compulsory: 2,
    conflict: 1,
    writeBacks: 2,
  });
});

test.each([
  [
    'one more field is ignored',
    ' L 40,4 3\n S 48,4 7\n L 80,4 3\n',
    { hits: 1, misses: 2, ignored: ['the size', 'field 4'] },
  ],
  ['two processes share no block', 'pid,address\n1,64\n2,64\n2,68\n1,64\n', { hits: 1, misses: 3 }],
])('%s', (_, input, expected) => {
  expect(JSON.parse(pagelab(['cache', '-', '--sets', 4, '--block', 16, '--json'], { input }).stdout)).toMatchObject(
    expected,
  );
});

test.each([
  [['--sets', 3], '0x10\n', 'power of two'],
  [['--sets', 4], 'A B C\n', 'a cache needs addresses'],
])('%j on %j is refused with status 2', (flags, input, message) => {
  expect(pagelab(['cache', '-', ...flags], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
