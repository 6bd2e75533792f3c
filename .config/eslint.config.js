import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const HOST_GLOBALS = [
  'process',
  'Buffer',
  'console',
  'performance',
  'Date',
  'crypto',
  'fetch',
  'require',
  'globalThis',
];
const HOST_TIMERS = ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask'];

/** A layer that is deterministic, knows nothing of the host, and imports no path that one of `bans` matches. */
const layer = (folder, ...bans) => ({
  files: [`${folder}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: '^[^.]', message: 'This layer uses no Node API and no package.' },
          ...bans.map(([regex, message]) => ({ regex, message })),
        ],
      },
    ],
    'no-restricted-globals': ['error', 'WebAssembly', ...HOST_GLOBALS, ...HOST_TIMERS],
    'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Use a seeded source.' }],
    'no-restricted-syntax': ['error', { selector: 'ImportExpression', message: 'Import statically.' }],
  },
});

const ONLY_HARDWARE = [
  '\\.\\./(userland/|scripts/|test/|machine/(?!hardware\\.ts$))',
  'kernel/ sees only machine/hardware.ts.',
];

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { 'no-restricted-globals': ['error', 'WebAssembly'], eqeqeq: 'error' } },
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', URL: 'readonly' } } },
  {
    files: ['{kernel,machine,userland,scripts}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  layer('machine', ['\\.\\./(kernel|userland|scripts|test)/', 'machine/ imports nothing else.']),
  layer('kernel', ONLY_HARDWARE, [
    '/(vm/(?!interface\\.ts$)|allocation/|replacement/)',
    'The rest of the kernel reaches virtual memory only through vm/interface.ts.',
  ]),
  layer('kernel/{vm,allocation,replacement}', ONLY_HARDWARE, [
    '\\.\\./(files/|syscalls/|kernel\\.ts|traps\\.ts)',
    'Virtual memory knows nothing of files, system calls or the trap loop; vm/interface.ts says what it is given.',
  ]),
  layer('userland', [
    '\\.\\./(kernel/|scripts/|test/|machine/(?!encoding/))',
    'userland/ sees only the encodings in machine/encoding/.',
  ]),
  {
    files: ['scripts/**/*.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: '\\.\\./test/', message: 'Not from tests.' }] }],
    },
  },
);
