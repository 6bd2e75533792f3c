// Runs every command in the docs: the ```sh blocks, the commands in tables, and the debugger's ```console transcripts.
// A block whose info string names a file, such as ```c mine.c, is saved under that name first.
// A transcript must be exactly what is printed, but for its lines of three dots. PAGELAB_UPDATE_DOCS=1 rewrites it.

import { existsSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundledPrograms } from '../scripts/cc/node/bundled.ts';
import { packagePath } from '../scripts/common/node/package-root.ts';
import { PAGELAB, scratchFolder, spawn } from './support/command.ts';
import { brokenLinks, quotedIn } from './support/links.ts';
import { refreshed } from './support/transcript.ts';

const pages = spawn('git', ['ls-files', '*README.md'], { cwd: packagePath() }).stdout.trim().split('\n');
/** CI itself runs these, and so does the test of the package. */
const RUN_ELSEWHERE = /^(npm|git clone|cd pagelab$).*/gm;
const PROMPT = /^\(pagelab(?: C| TS)?\) /;
const MARKER = '@@next';

function readPage(page: string) {
  const path = packagePath(page);
  if (existsSync(path)) return statSync(path).isFile() ? readFileSync(path, 'utf8') : '';
}

function workspace() {
  const cwd = scratchFolder();
  const bin = scratchFolder();
  writeFileSync(join(bin, 'pagelab'), `#!/bin/sh\nexec node '${PAGELAB.join("' '")}' "$@"\n`, { mode: 0o755 });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packagePath(), join(cwd, 'node_modules/pagelab'));
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  return { cwd, shell: (script: string, input = '') => spawn('bash', ['-ec', script], { cwd, env, input }) };
}

const linesOf = (text: string) => (text.trim() ? text.replace(/\n+$/, '').split(/ *\n/) : []);

/** The transcript as it would be today. The debugger echoes a marker, which tells each command's output from the next. */
function replay(transcript: string, shell): string {
  const turns = transcript.split(new RegExp(`(?=${PROMPT.source})`, 'm')).map(linesOf);
  const [command, ...typed] = turns.map(([first]) => first);
  const input = typed.map((line) => `echo ${MARKER}\n${line.replace(PROMPT, '')}\n`).join('');
  const outputs = shell(`exec 2>&1; ${command.replace(/^\$ /, '')}`, input).stdout.split(`${MARKER}\n`);
  expect(outputs, command).toHaveLength(turns.length);
  const lines = turns.flatMap(([first, ...shown], index) => [first, ...refreshed(shown, linesOf(outputs[index]))]);
  return `${lines.join('\n')}\n`;
}

test.each(pages)('the commands of %s work', (page) => {
  const text = readPage(page)!;
  const { cwd, shell } = workspace();
  // A command that is meant to fail says so in a comment.
  const succeed = (script: string) => {
    const { status, stderr } = shell(script.replace(/^(.*?) +# fails.*$/gm, 'if $1; then exit 1; fi'));
    expect(status, `${script}\n${stderr}`).toBe(0);
  };

  const today = text.replace(/^```(\w+) ?(.*)\n([^]*?)^```/gm, (block, language, name, body) => {
    if (name) writeFileSync(join(cwd, name), body);
    else if (language === 'sh') succeed(body.replace(RUN_ELSEWHERE, ''));
    else if (language === 'console') return block.replace(body, () => replay(body, shell));
    return block;
  });
  for (const [, command] of text.matchAll(/\| `(pagelab run [^`A-Z]+)` \|(?:[^|]*\|)?$/gm)) succeed(command);

  if (process.env.PAGELAB_UPDATE_DOCS && today !== text) writeFileSync(packagePath(page), today);
  else expect(today, 'a transcript is out of date; PAGELAB_UPDATE_DOCS=1 makes this test rewrite it').toBe(text);
});

test.each(pages)('the links of %s work, and the files that it names exist', (page) => {
  expect(brokenLinks(page, readPage)).toEqual([]);
  const paths = quotedIn(readPage(page)!).filter((text) =>
    /^(kernel|machine|userland|scripts|test)\/[a-z\d./-]*$/.test(text),
  );
  expect(paths.filter((path) => readPage(path) === undefined)).toEqual([]);
});

test('a transcript keeps its gaps, and gets the numbers, words and lines of today', () => {
  const printed = ['start', 'event 7: a fault', 'at fault.ts:41', 'event 8: a frame is taken', 'at map.ts:9', 'end'];
  expect(refreshed(['...', 'event 7: a frame is found', 'at map.ts:8', '...'], printed)).toEqual([
    '...',
    ...printed.slice(3, 5),
    '...',
  ]);
  expect(refreshed(['begin', '...', 'at map.ts:9'], printed)).toEqual(['start', '...', 'end']);
  expect(refreshed(['start'], printed)).toEqual(printed);
});

test('the commands that the bundled programs suggest work', () => {
  const { shell } = workspace();
  const commands = bundledPrograms().flatMap(({ watchFor }) =>
    Array.from(watchFor.matchAll(/`(pagelab [^`]+)`/g), ([, command]) => command),
  );
  expect(commands.length).toBeGreaterThan(12);
  for (const command of commands) expect(shell(command).status, command).toBe(0);
});
