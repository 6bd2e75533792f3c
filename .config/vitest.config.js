import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('..', import.meta.url));
// Like the quick tests, these need no tool but Node and git. They grade whole labs, so they take minutes.
const slow = 'test/**/*.slow.test.ts';
// These need Debian's QEMU, gcc, csmith, gdb or browsers, or npm's registry.
const external = 'test/**/*.external.test.ts';
const PATIENT = { testTimeout: 600_000, hookTimeout: 600_000 };

export default defineConfig({
  root,
  test: {
    // Node loads the sources itself, through tsx: Vite's module runner makes the simulator several times slower.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    projects: [
      { name: 'quick', include: ['test/**/*.test.ts'], exclude: [slow, external], testTimeout: 60_000 },
      { name: 'slow', include: [slow], ...PATIENT },
      { name: 'external', include: [external], ...PATIENT },
    ].map((project) => ({
      extends: true,
      test: { ...project, execArgv: ['--import', 'tsx'], isolate: false },
    })),
    maxWorkers: '100%',
  },
});
