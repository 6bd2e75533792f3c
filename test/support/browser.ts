// Opens pages from a file in Debian's Chromium, for external tests. A test fails on any error or request of its page's.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/bench/chromium.ts';

/** Call it at the top of a test file. */
export function useChromium() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  /** Pages of one `context` share their storage, as tabs do. */
  return async function open(path: string, { hash = '', context = undefined, before = undefined } = {}) {
    if (!context) {
      context = await browser.newContext();
      onTestFinished(() => context.close());
    }
    const [page, url, trouble] = [await context.newPage(), pathToFileURL(path).href, []];
    page.setDefaultTimeout(120_000);
    page
      .on('console', (message) => trouble.push(message.text()))
      .on('pageerror', (error) => trouble.push(error.message));
    page.on(
      'request',
      (request) => request.url().startsWith(url) || request.url().startsWith('blob:') || trouble.push(request.url()),
    );
    page.on('dialog', (dialog) => dialog.accept());
    onTestFinished(() => expect(trouble).toEqual([]));
    if (before) await page.addInitScript(before);
    await page.goto(url + hash);
    return page;
  };
}

/** The text of the file that `act` makes the page save. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return readFileSync(await download.path(), 'utf8');
}
