import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import typescript from 'typescript-eslint';

const ROOT = dirname(import.meta.dirname);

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

// The folders of scripts/, lowest first. scripts/README.md has the picture.
const CORE = ['common', 'tracing', 'compile', 'simulation', 'audit', 'report', 'debug', 'marking'];
// prettier-ignore
const COMMAND_LINE = [
  'host', 'cc', 'trace', 'calc', 'policy', 'sim', 'cache', 'plan', 'course', 'run', 'repl', 'experiment', 'web', 'cli',
  'library.ts', 'build', 'bench',
];
const NODE_GLOBALS = ['process', 'Buffer', 'require', 'global', 'setImmediate', '__dirname'];

/** Unlike no-restricted-imports, this knows where a path leads, and sees `import()` too. */
const importsOnly = {
  meta: { schema: false },
  create({ filename, options: [{ folders, hasNode }], report }) {
    const check = ({ source }) => {
      const specifier = source?.value ?? '';
      const [top, folder] = relative(ROOT, resolve(dirname(filename), specifier)).split(sep);
      const isAbove = specifier.startsWith('.') && (top === 'test' || (top === 'scripts' && !folders.includes(folder)));
      if (isAbove)
        report({ node: source, message: `Imports run one way; this folder sees only ${folders.join(', ')}.` });
      if (!hasNode && isBuiltin(specifier))
        report({ node: source, message: 'This folder must also run in a browser.' });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
const plugins = { layers: { rules: { 'imports-only': importsOnly } } };

const tool = (folder, below, { hasNode }) => ({
  files: [`scripts/${folder}`, `scripts/${folder}/**/*.ts`],
  plugins,
  rules: {
    'layers/imports-only': ['error', { folders: [...below, folder], hasNode }],
    'no-restricted-globals': ['error', 'WebAssembly', ...(hasNode ? [] : NODE_GLOBALS)],
  },
});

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
  CORE.map((folder, index) => tool(folder, CORE.slice(0, index), { hasNode: false })),
  COMMAND_LINE.map((folder, index) => tool(folder, [...CORE, ...COMMAND_LINE.slice(0, index)], { hasNode: true })),
  tool('browser', CORE, { hasNode: false }),
  // It packs the one host by means of the other.
  tool('web', [...CORE, 'browser', ...COMMAND_LINE.slice(0, COMMAND_LINE.indexOf('web'))], { hasNode: true }),
);
