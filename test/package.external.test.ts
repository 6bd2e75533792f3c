// The package as users get it: installed outside the checkout, in a path with a space.

import { unzipSync } from 'fflate';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pathsUnder } from '../scripts/common/node/folders.ts';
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

const POLICY = `export default class {
  frames: number[] = [];
  admit(frame: number) { this.frames.push(frame); }
  evict() { return this.frames.shift(); }
  remove(frame: number) { this.frames = this.frames.filter((each) => each !== frame); }
}`;

const MOST_BYTES = 70e6;

/** What the folder takes on the disk, with the unused part of each file's last block. */
const bytesOnDisk = (folder: string) => 1024 * parseInt(succeed(folder, 'du', ['-sk', '.']));

function expectLeanInstall(cwd: string) {
  const modules = join(cwd, 'node_modules');
  const size = bytesOnDisk(modules);
  console.log(`The install takes ${(size / 1e6).toFixed(1)} MB.`);
  expect(size).toBeLessThan(MOST_BYTES);

  const isInstalled = (name) => existsSync(join(modules, name));
  const notices = readFileSync(join(modules, 'pagelab/dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['@codemirror/view', 'uplot', 'commander', 'zod', 'ses', 'tar', 'minipass', 'typescript']) {
    expect(isInstalled(name), name).toBe(false);
    expect(notices).toMatch(new RegExp(`^${name} \\d.*\\n\\n.`, 'm'));
  }
  expect(notices).toContain(readFileSync(packagePath('node_modules/uplot/LICENSE'), 'utf8').trim());
  expect(['tsx', 'pino', 'immer'].filter(isInstalled)).toHaveLength(3);
  expect(readdirSync(join(modules, 'pagelab/dist/prebuilt'))).toEqual(expect.arrayContaining(['libc', 'demo.program']));
}

/** The files that `npm pack` would take from that folder as it is, without the build that would empty the caches. */
function filesToPack(folder: string) {
  const manifest = join(folder, 'package.json');
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), scripts: {} }));
  const [{ files }] = JSON.parse(succeed(folder, 'npm', ['pack', '--dry-run', '--json']));
  return files.map(({ path }) => path).sort();
}

function useInstalled(source: string) {
  const cwd = scratchFolder({
    'package.json': '{ "private": true, "type": "module" }',
    'mine.c': '#include <stdio.h>\nint main(void) {\n  int answer = 6 * 7;\n  printf("%d\\n", answer);\n}\n',
    'consumer.ts': CONSUMER,
    'policy.ts': POLICY,
    'trace.csv': 'page,note\n1,"a, b"\n2,c\n1,d\n',
  });
  succeed(cwd, 'npm', ['install', source]);
  expectLeanInstall(cwd);
  const installed = join(cwd, 'node_modules/pagelab');
  const fresh = pathsUnder(installed, '.').map((path) => path.slice(2));
  expect(fresh.filter((path) => path.startsWith('dist/cache/'))).toEqual([]);
  const pagelab = (args: string[], input?: string) => succeed(cwd, join(cwd, 'node_modules/.bin/pagelab'), args, input);

  expect(pagelab(['run', '--audit', '--report', 'run.html', '--log', 'log', 'mine.c'])).toBe('42\n');
  expect(readFileSync(join(cwd, 'run.html'), 'utf8')).toMatch(/^\/\/ uplot \d/m);
  expect(pagelab(['run', '--frames', '8', '--policy', './policy.ts', 'mine.c'])).toBe('42\n');
  const { results } = JSON.parse(pagelab(['sim', '--frames', '2', '--policy', 'fifo', '--json', 'trace.csv']));
  expect(results[0].faults).toBe(2);
  expect(pagelab(['debug', 'mine.c'], 'break mine.c:4\ncontinue\nprint answer\n')).toContain('= 42');

  const [{ name }] = JSON.parse(pagelab(['lab', 'list', '--json'])).labs;
  pagelab(['lab', 'start', name, 'my lab']);
  writeFileSync(join(cwd, 'solution.patch'), pagelab(['lab', 'solution', name]));
  const { submissions } = JSON.parse(pagelab(['grade', name, 'solution.patch', 'my lab', '--json']));
  const shares = submissions.map(({ score, maxScore }) => score / maxScore).sort();
  expect([shares[0] <= 0.2, shares[1]]).toEqual([true, 1]);

  const {
    files: [{ path }],
  } = JSON.parse(readFileSync(packagePath('scripts/course/labs', name, 'lab.json'), 'utf8'));
  appendFileSync(join(cwd, 'my lab', path), '\nexport const wrong: string = [1].toSorted().length;\n');
  const checked = spawn(join(cwd, 'node_modules/.bin/pagelab'), ['lab', 'check', 'my lab'], { cwd });
  expect(checked.stdout + checked.stderr).toContain("Type 'number' is not assignable to type 'string'");

  expect(pagelab(['web', '--lab', name])).toContain('Wrote');
  pagelab(['lab', 'new', 'own']);
  pagelab(['lab', 'start', './own', 'own lab']);
  pagelab(['lab', 'export', 'autolab', name, '-o', 'job']);

  // By now the runs have left bytecode and measured suites in the installation.
  expect(pathsUnder(installed, 'dist/cache').length).toBeGreaterThan(0);
  expect(filesToPack(installed)).toEqual(fresh);
  pagelab(['lab', 'export', 'gradescope', name, '-o', 'bundle.zip']);
  const bundled = Object.keys(unzipSync(readFileSync(join(cwd, 'bundle.zip')))).map((path) =>
    path.replace('pagelab/', ''),
  );
  expect(fresh).toEqual(expect.arrayContaining(bundled.filter((path) => path.startsWith('dist/'))));
  expect(bundled).toEqual(expect.arrayContaining(['dist/prebuilt/libc', 'dist/THIRD-PARTY-NOTICES.txt']));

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

test('installed from npm pack, it is under 70 MB, and runs, debugs, starts a lab, grades and imports with types', () => {
  succeed(repository, process.execPath, ['scripts/build/install.js']);
  succeed(repository, 'npm', ['pack', '--pack-destination', root]);
  const { name, version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  useInstalled(join(root, `${name}-${version}.tgz`));
});

test('and so it does from a git URL', () => {
  useInstalled(`git+${pathToFileURL(repository)}`);
});
