import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PAGELAB, pagelab, scratchFolder } from '../../../support/command.ts';
import { program, snippet } from '../../../support/programs.ts';

const cat = snippet(`char buffer[100]; int fd = argc > 1 ? open(argv[1], 0) : 0; long got;
  while ((got = read(fd, buffer, 100)) > 0) write(1, buffer, got); return argc;`).image;
const spin = snippet('report("spinning", 1); for (;;);').image;
const read = (cwd: string, name: string) => readFileSync(join(cwd, name), 'utf8');

test("standard output is the programs' alone, the status is the first's, and options after a program are its own", () => {
  const cwd = scratchFolder({ cat, 'notes.txt': 'from a file\n' });
  const { status, stdout, stderr } = pagelab(['run', '--file', 'notes.txt:--frames', 'cat', '--frames', '+', 'cat'], {
    cwd,
    input: 'typed\n',
  });
  expect(stdout.split('\n').sort()).toEqual(['', 'from a file', 'typed']);
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /major faults[^]*evictions[^]*disk[^]*TLB[^]*effective access[^]*2 +cat +exit 2[^]*3 +cat +exit 1/,
  );
});

test('both engines write the same stats and log, and flags win over a config file saved by PowerShell', () => {
  const config = Buffer.from('\ufeff{\r\n"frames": 6, "policy": "lru", "tlb-ways": 2\r\n}', 'utf16le');
  const cwd = scratchFolder({ sort: program('sort').image, 'c.json': config });
  for (const engine of ['translate', 'interpret']) {
    const flags = ['--config', 'c.json', '--policy', 'fifo', '--engine', engine];
    expect(
      pagelab(['run', ...flags, '--stats', `${engine}.json`, '--log', `${engine}.log`, 'sort', 4], { cwd }).stderr,
    ).toContain('6 frames, fifo');
  }
  expect(read(cwd, 'translate.json')).toBe(read(cwd, 'interpret.json'));
  expect(read(cwd, 'translate.log')).toBe(read(cwd, 'interpret.log'));

  const stats = JSON.parse(read(cwd, 'translate.json'));
  const [header, ...events] = read(cwd, 'translate.log')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([stats.version, header.version]).toEqual([1, 1]);
  expect(events.filter(({ type }) => type === 'evict')).toHaveLength(stats.evictions);
  expect(stats.evictions).toBeGreaterThan(0);
});

test('a limit stops the run with status 124, at exactly that instruction', () => {
  const cwd = scratchFolder({ spin });
  expect(pagelab(['run', '--max-instructions', '1e6', '--stats', 's.json', 'spin'], { cwd }).status).toBe(124);
  expect(JSON.parse(read(cwd, 's.json'))).toMatchObject({
    instructions: 1e6,
    leaked: { frames: 0 },
    processes: [{ status: null }],
  });
});

test.skipIf(process.platform === 'win32').each([
  ['computes', spin],
  ['waits for input', snippet('report("waiting", 1); read(0, &argc, 1);').image],
])('Ctrl-C while a program %s still gives the summary and the stats', async (_, image) => {
  const cwd = scratchFolder({ image });
  const child = spawn(process.execPath, [...PAGELAB, 'run', '--stats', 's.json', 'image'], { cwd });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([130, null]);
  expect(stderr).toMatch(/interrupted[^]*not yet/);
  expect(readdirSync(cwd).sort()).toEqual(['image', 's.json']);
});

test('a closed pipe ends the run quietly, and leaves no half-written file', async () => {
  const cwd = scratchFolder({ chatter: snippet('for (;;) report("line", 1);').image });
  const child = spawn(process.execPath, [...PAGELAB, 'run', '--log', 'run.log', 'chatter'], { cwd });
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await once(child, 'close')).toEqual([141, null]);
  expect(readdirSync(cwd)).toEqual(['chatter']);
});

test.each([
  [['--frames', '3', 'cat'], '--frames must be a whole number from 4'],
  [['--fames', '8', 'cat'], "unknown option '--fames'"],
  [['--stats', 'cat', 'cat'], 'will not write cat: it is also an input'],
  [['--stats', 'no/such/folder.json', 'cat'], 'cannot write no/such/folder.json'],
  [['cat', '+'], '+ needs a program on each side'],
  [['bad.s'], 'bad.s:2:'],
])('%j is refused with status 125 and one message', (args, message) => {
  const cwd = scratchFolder({ cat, 'bad.s': '_start:\n addi a0, a0\n' });
  const { status, stdout, stderr } = pagelab(['run', ...args], { cwd });
  expect([status, stdout]).toEqual([125, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readdirSync(cwd).sort()).toEqual(['bad.s', 'cat']);
});

test('a second source file is an argument, and the error says how to join them', () => {
  const cwd = scratchFolder({
    'a.c': 'int f(void); int main(void) { return f(); }',
    'b.c': 'int f(void) { return 0; }',
  });
  expect(pagelab(['run', 'a.c', 'b.c'], { cwd }).stderr).toMatch(/undefined reference to 'f'[^]*`pagelab cc` joins/);
});
