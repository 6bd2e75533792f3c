import { parse } from 'acorn';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../scripts/common/node/package-root.ts';
import { scratchFolder, spawn } from '../../support/command.ts';

const needed = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).engines.node.replace('>=', '');

test.each([
  ['dist/pagelab.cjs', 'script'],
  ['scripts/build/install.js', 'module'],
])('%s tells an old Node which is needed, in syntax that it can read', (path, sourceType) => {
  const folder = scratchFolder({ 'old.cjs': "Object.defineProperty(process.versions, 'node', { value: '18.19.1' });" });
  const { status, stderr } = spawn(process.execPath, ['--require', join(folder, 'old.cjs'), packagePath(path)]);
  expect([status, stderr.split('\n')[0]]).toEqual([
    2,
    `pagelab: this is Node 18.19.1, and pagelab needs Node ${needed} or later.`,
  ]);
  parse(readFileSync(packagePath(path), 'utf8'), { ecmaVersion: 2019, sourceType, allowHashBang: true });
});
