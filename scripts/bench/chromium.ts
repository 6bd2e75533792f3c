// Starts the Chromium that is installed, for the benchmark and the tests of pages.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

/** `variable` of the environment may give its path. */
export function findBrowser(name: string, variable: string): string {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
  const path = process.env[variable] ?? onPath.find((each) => existsSync(each));
  if (!path) throw new Error(`${name} is not installed; set ${variable} if it has another name`);
  return path;
}

/** No page needs WebAssembly. V8 has no switch for it any more, but no module that does anything fits in 16 bytes. */
export const launchChromium = (): Promise<Browser> =>
  chromium.launch({
    executablePath: findBrowser('chromium', 'CHROMIUM'),
    args: ['--disable-quic', '--js-flags=--wasm-max-module-size=16'],
  });
