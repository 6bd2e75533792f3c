// Lets `npm start` and `npm test` work on a fresh clone. Plain JavaScript, because tsx may not be there yet, and
// without recent syntax, so that an old Node gets as far as being told so.

import './node-version.cjs';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const isInstalled = (name) => existsSync(`node_modules/${name}/package.json`);

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // npm's messages go to standard error, so that standard output is the programs' alone.
  const { status } = spawnSync(
    process.execPath,
    [process.env.npm_execpath, 'ci', '--include=dev', '--ignore-scripts'],
    {
      stdio: [0, 2, 2],
    },
  );
  process.exit(status === null ? 1 : status);
}
