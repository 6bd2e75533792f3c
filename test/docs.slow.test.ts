// Runs every command in the docs: the ```sh blocks, the commands in tables, and the debugger's ```console transcripts.
// A block whose info string names a file, such as ```c mine.c, is saved under that name first.

import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { bundledPrograms } from '../scripts/cc/node/bundled.ts';
import { packagePath } from '../scripts/common/node/package-root.ts';
import { PAGELAB, scratchFolder, spawn } from './support/command.ts';

const pages = spawn('git', ['ls-files', '*README.md'], { cwd: packagePath() }).stdout.trim().split('\n');
/** CI itself runs these, and so does the test of the package. */
const RUN_ELSEWHERE = /^(npm|git clone|cd pagelab$)/;
const PROMPT = /^\(pagelab( C| TS)?\) /;

function workspace() {
  const cwd = scratchFolder();
  const bin = scratchFolder();
  writeFileSync(join(bin, 'pagelab'), `#!/bin/sh\nexec node '${PAGELAB.join("' '")}' "$@"\n`, { mode: 0o755 });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packagePath(), join(cwd, 'node_modules/pagelab'));
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  return { cwd, shell: (script: string, input = '') => spawn('bash', ['-ec', script], { cwd, env, input }) };
}

/** Numbers may differ from the page's, and a line of three dots stands for any lines. */
const pattern = (lines: string[]) =>
  new RegExp(
    lines
      .map((line) =>
        line === '...'
          ? '[^]*?'
          : line
              .trim()
              .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
              .replace(/0x[\da-f]+|\d[\d,]*/g, '[\\da-fx,]+')
              .replace(/\s+/g, '\\s+'),
      )
      .join('\\s*'),
  );

function replay(transcript: string, shell) {
  const [command, ...lines] = transcript.trimEnd().split('\n');
  const typed = lines.filter((line) => PROMPT.test(line)).map((line) => line.replace(PROMPT, ''));
  const { stdout, stderr } = shell(command.replace(/^\$ /, ''), `${typed.join('\n')}\n`);
  expect(stdout + stderr).toMatch(pattern(lines.filter((line) => !PROMPT.test(line))));
}

test.each(pages)('the commands and links of %s work', (page) => {
  const text = readFileSync(packagePath(page), 'utf8');
  const { cwd, shell } = workspace();
  // A command that is meant to fail says so in a comment.
  const succeed = (script: string) => {
    const { status, stderr } = shell(script.replace(/^(.*?) +# fails.*$/gm, 'if $1; then exit 1; fi'));
    expect(status, `${script}\n${stderr}`).toBe(0);
  };

  for (const [, language, name, body] of text.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)) {
    if (name) writeFileSync(join(cwd, name), body);
    else if (language === 'sh')
      succeed(
        body
          .split('\n')
          .filter((line) => !RUN_ELSEWHERE.test(line))
          .join('\n'),
      );
    else if (language === 'console') replay(body, shell);
  }
  for (const [, command] of text.matchAll(/\| `(pagelab run [^`A-Z]+)` \|(?:[^|]*\|)?$/gm)) succeed(command);

  const links = Array.from(text.matchAll(/\]\(([^)#:]+)(#.*?)?\)/g), ([, link]) => link);
  expect(links.filter((link) => !existsSync(packagePath(dirname(page), link)))).toEqual([]);
});

test('the commands that the bundled programs suggest work', () => {
  const { shell } = workspace();
  const commands = bundledPrograms().flatMap(({ watchFor }) =>
    Array.from(watchFor.matchAll(/`(pagelab [^`]+)`/g), ([, command]) => command),
  );
  expect(commands.length).toBeGreaterThan(12);
  for (const command of commands) expect(shell(command).status, command).toBe(0);
});
