// What the tests of the page have in common.

import { join } from 'node:path';
import { expect } from 'vitest';
import { press } from '../../../scripts/bench/web-page.ts';
import { downloaded } from '../../support/browser.ts';
import { pagelab, scratchFolder } from '../../support/command.ts';

export function writtenPage(...flags: string[]) {
  const path = join(scratchFolder(), 'page.html');
  expect(pagelab(['web', ...flags, '-o', path])).toMatchObject({ status: 0, stderr: '' });
  return path;
}

export const openFile = (page, path: string) => page.getByLabel('File', { exact: true }).selectOption(path);
export const fileShown = (page) => page.getByLabel('File', { exact: true }).inputValue();

export const notices = (page) => page.textContent('.notices:has(p)');
export const upload = (page, name: string, content: string | Buffer) =>
  page.setInputFiles('input[type=file]', { name, mimeType: 'text/plain', buffer: Buffer.from(content) });
export const exported = async (page) => JSON.parse(await downloaded(page, () => press(page, 'Export')));

/** Of a file that is short enough for the editor to draw all of it. */
export const textShown = async (page) => (await page.locator('.cm-line').allTextContents()).join('\n');

/** Waits for the debugger, and tells what its panes show. */
export async function stopped(page) {
  await page.locator('.controls .clock small').waitFor();
  const [reason, line, variables] = await Promise.all(
    ['.controls .clock b', '.present-line', '.variables'].map(
      async (part) => (await page.locator(part).allTextContents())[0],
    ),
  );
  const stack = await page.locator('.stack button').allTextContents();
  return { reason, file: await fileShown(page), line: line?.trim(), variables, stack };
}

export async function move(page, name: string) {
  await press(page, name);
  return stopped(page);
}

export async function type(page, line: string) {
  await page.getByLabel('Console input').fill(line);
  await page.keyboard.press('Enter');
}
