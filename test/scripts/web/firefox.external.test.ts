// Playwright cannot drive Debian's Firefox, so a script is added to the page that presses its buttons and prints the results.

import { spawn } from 'node:child_process';
import { appendFileSync, copyFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { findBrowser } from '../../../scripts/bench/chromium.ts';
import { pagelab, scratchFolder } from '../../support/command.ts';
import { writtenPage } from './student.ts';

const PREFERENCES = { 'browser.dom.window.dump.enabled': true, 'javascript.options.wasm': false };

/** Each step is a button's name, what shows when it is done, and the part whose text to report. */
const driver = (steps: string[][]) => `<script>
  const tell = (value) => dump('\\nRESULT ' + JSON.stringify(value) + '\\n');
  addEventListener('error', ({ message }) => tell([message]));
  (async () => {
    const texts = [typeof WebAssembly];
    for (const [name, done, part] of ${JSON.stringify(steps)}) {
      [...document.querySelectorAll('button')].find((button) => button.textContent === name).click();
      while (!document.querySelector(done)) await new Promise((resolve) => setTimeout(resolve, 50));
      texts.push(document.querySelector(part).textContent);
    }
    tell(texts);
  })().catch((error) => tell([String(error)]));
</script>`;

function inFirefox(path: string, steps: string[][]) {
  appendFileSync(path, driver(steps));
  return resultOf(path);
}

async function resultOf(path: string) {
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  const profile = scratchFolder({ 'user.js': lines.join('') });
  const args = ['--headless', '--offline', '--no-remote', '--profile', profile, pathToFileURL(path).href];
  const env = { ...process.env, HOME: profile };
  const firefox = spawn(findBrowser('firefox-esr', 'FIREFOX'), args, {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
    detached: true,
  });
  const closed = new Promise((resolve) => firefox.on('close', resolve));
  onTestFinished(async () => void (process.kill(-firefox.pid, 'SIGKILL'), await closed));
  for await (const line of createInterface(firefox.stdout)) {
    if (line.startsWith('RESULT ')) return (firefox.stdout.resume(), JSON.parse(line.slice('RESULT '.length)));
  }
  throw new Error('Firefox ended with no result');
}

const [ENDED, STOPPED] = ['.actions button[aria-disabled=true]', '.controls .clock small'];

test('in Firefox the page runs a program with the counters of the command line, and debugs the kernel', async () => {
  const [wasm, summary, , , stack] = await inFirefox(writtenPage(), [
    ['Run', ENDED, '.summary pre'],
    ['Debug', STOPPED, '.stack'],
    ['copy-on-write', STOPPED, '.stack'],
    ['Continue ▶', STOPPED, '.stack'],
  ]);
  expect(wasm).toBe('undefined');
  expect(summary).toBe(pagelab(['run', '--frames', 16, 'demo']).stderr.trim());
  expect(stack).toMatch(/^#0 CopyOnWrite\.copy/);
});

test("in Firefox a lab's failure names the student's line", async () => {
  const [, results] = await inFirefox(writtenPage('--lab', 'clock'), [['Check', ENDED, '.results']]);
  expect(results).toMatch(/^Score: 0\/100.*kernel\/replacement\/clock\.ts:\d+: kernel panic/);
});

test('in Firefox a copy of the page under another name has no work and says so, and the first name still has it', async () => {
  const path = writtenPage('--lab', 'clock');
  const visits = `<script>(async () => {
    const text = (part) => document.querySelector(part).textContent;
    const seen = JSON.parse(decodeURIComponent(location.search.slice(1)) || '[]');
    if (seen.length === 0) {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['int a;'], 'mine.c'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      while (!text('.saved')) await new Promise((resolve) => setTimeout(resolve, 50));
    }
    seen.push([text('.saved'), text('.notices').includes('found no saved work')]);
    const next = [, 'page(1).html', 'page.html'][seen.length];
    if (next) location.href = next + '?' + encodeURIComponent(JSON.stringify(seen));
    else dump('\\nRESULT ' + JSON.stringify(seen) + '\\n');
  })()</script>`;
  appendFileSync(path, visits);
  copyFileSync(path, path.replace('.html', '(1).html'));
  const saved = ['Saved in this browser only', false];
  expect(await resultOf(path)).toEqual([saved, ['', true], saved]);
});
