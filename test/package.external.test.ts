// The package as users get it: installed outside the checkout, in a path with a space.

import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../scripts/common/node/package-root.ts';
import { scratchFolder, spawn } from './support/command.ts';

const root = mkdtempSync(join(tmpdir(), 'pagelab package-'));
const repository = join(root, 'repository');
afterAll(() => rmSync(root, { recursive: true, force: true }));

function succeed(cwd: string, command: string, args: string[], input = '') {
  const { status, stdout, stderr } = spawn(command, args, { cwd, input });
  expect(status, `${command} ${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** The working tree as it is now, committed to a repository of its own. */
beforeAll(() => {
  const files = succeed(packagePath(), 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split(
    '\0',
  );
  for (const file of files.filter((file) => file && existsSync(packagePath(file)))) {
    mkdirSync(dirname(join(repository, file)), { recursive: true });
    cpSync(packagePath(file), join(repository, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    [...identity, 'commit', '-qm', 'test'],
  ])
    succeed(repository, 'git', args);
});

const CONSUMER = `import { run, type Stats } from 'pagelab';
const stats: Stats = (await run({ programs: [{ name: 'hello' }], frames: 8, engine: 'interpret' })).stats;
// @ts-expect-error The types must be real ones, which know that this is no engine.
export const mistake = () => run({ programs: [], engine: 'steam' });
console.log(stats.frames);`;

function useInstalled(source: string) {
  const cwd = scratchFolder({
    'package.json': '{ "private": true, "type": "module" }',
    'mine.c': '#include <stdio.h>\nint main(void) {\n  int answer = 6 * 7;\n  printf("%d\\n", answer);\n}\n',
    'consumer.ts': CONSUMER,
  });
  succeed(cwd, 'npm', ['install', source]);
  const pagelab = (args: string[], input?: string) => succeed(cwd, join(cwd, 'node_modules/.bin/pagelab'), args, input);

  expect(pagelab(['run', '--audit', '--report', 'run.html', 'mine.c'])).toBe('42\n');
  expect(pagelab(['debug', 'mine.c'], 'break mine.c:4\ncontinue\nprint answer\n')).toContain('= 42');

  const [{ name }] = JSON.parse(pagelab(['lab', 'list', '--json'])).labs;
  pagelab(['lab', 'start', name, 'my lab']);
  writeFileSync(join(cwd, 'solution.patch'), pagelab(['lab', 'solution', name]));
  const { submissions } = JSON.parse(pagelab(['grade', name, 'solution.patch', 'my lab', '--json']));
  const shares = submissions.map(({ score, maxScore }) => score / maxScore).sort();
  expect([shares[0] <= 0.2, shares[1]]).toEqual([true, 1]);

  const options = ['--strict', '--module', 'nodenext', '--target', 'es2023'];
  succeed(cwd, process.execPath, [packagePath('node_modules/typescript/bin/tsc'), ...options, 'consumer.ts']);
  expect(succeed(cwd, process.execPath, ['consumer.js'])).toBe('8\n');
}

test('on a fresh clone, npm start installs what it needs and runs the demo', () => {
  const { status, stdout, stderr } = spawn('npm', ['start'], { cwd: repository });
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('child');
  expect(stderr).toMatch(/evictions +[1-9]/);
  expect(succeed(repository, 'git', ['status', '--porcelain'])).toBe('');
});

test('installed from npm pack, it runs, debugs, starts a lab, grades and imports with types', () => {
  succeed(repository, process.execPath, ['scripts/build/install.js']);
  succeed(repository, 'npm', ['pack', '--pack-destination', root]);
  const { name, version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  useInstalled(join(root, `${name}-${version}.tgz`));
});

test('and so it does from a git URL', () => {
  useInstalled(`git+${pathToFileURL(repository)}`);
});
