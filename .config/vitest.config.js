import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('..', import.meta.url));
// These need Debian's QEMU, gcc, csmith, gdb or browsers; the rest need only Node.
const external = 'test/**/*.external.test.ts';

export default defineConfig({
  root,
  test: {
    // Node loads the sources itself, through tsx: Vite's module runner makes the simulator several times slower.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    projects: [
      { name: 'unit', include: ['test/**/*.test.ts'], exclude: [external], testTimeout: 60_000 },
      { name: 'external', include: [external], testTimeout: 600_000, hookTimeout: 600_000 },
    ].map((project) => ({
      extends: true,
      test: { ...project, execArgv: ['--import', 'tsx'], isolate: false },
    })),
    maxWorkers: '100%',
  },
});
