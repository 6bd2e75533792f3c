import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { cached, cachedBytes } from '../../../scripts/common/node/disk-cache.ts';
import { packagePath } from '../../../scripts/common/node/package-root.ts';
import { scratchFolder } from '../../support/command.ts';

const name = `test-${process.pid}`;
const path = packagePath('node_modules/.cache/pagelab', name);
afterAll(() => [path, `${path}.json`].forEach((each) => rmSync(each, { force: true })));

test('an entry is used until its inputs change, or the code that made it', () => {
  const code = scratchFolder({ 'tool.ts': 'one' });
  const get = (inputs, made) =>
    String(cachedBytes(name, inputs, [relative(packagePath(), code)], () => Buffer.from(made)));
  expect([get('old', 'first'), get('old', 'second'), get('new', 'third')]).toEqual(['first', 'first', 'third']);
  writeFileSync(join(code, 'tool.ts'), 'two');
  expect(get('new', 'fourth')).toBe('fourth');
});

test('a value comes back from JSON, and is made again if its file is damaged', async () => {
  const get = (made) => cached(name, ['input'], async () => ({ made }));
  expect([await get(1), await get(2)]).toEqual([{ made: 1 }, { made: 1 }]);
  appendFileSync(`${path}.json`, '}');
  expect([await get(3), await get(4)]).toEqual([{ made: 3 }, { made: 3 }]);
});
