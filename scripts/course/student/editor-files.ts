// What a lab's folder holds for an editor: the type checker's settings, and ways to start a debugger.

import type { Files } from '../../common/files.ts';
import { CONSOLE_METHODS } from '../runner/kernel-console.ts';

export const COMPILER_OPTIONS = {
  target: 'ES2023',
  lib: ['ES2023'],
  module: 'NodeNext',
  types: [],
  strict: true,
  verbatimModuleSyntax: true,
  allowImportingTsExtensions: true,
  noEmit: true,
};

export const asJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** The files that make the kernel a project for the type checker. */
export const PROJECT_FILES: Files = {
  'package.json': asJson({ private: true, type: 'module' }),
  'console.d.ts': `// For debugging. \`pagelab lab check\` shows the last lines of a test that fails.
declare const console: {
${CONSOLE_METHODS.map((name) => `  ${name}(...values: unknown[]): void;\n`).join('')}};
`,
};

function launchConfigurations(tests: readonly string[]): object {
  const common = { type: 'node', skipFiles: ['<node_internals>/**', '**/dist/**'], resolveSourceMapLocations: null };
  const test = {
    ...common,
    name: 'Debug a test',
    request: 'launch',
    runtimeExecutable: 'pagelab',
    runtimeArgs: ['run', '--audit', '--test', '${input:test}'],
    cwd: '${workspaceFolder}',
    console: 'integratedTerminal',
  };
  const attach = {
    ...common,
    name: 'Attach to pagelab --inspect',
    request: 'attach',
    address: '127.0.0.1',
    port: 9229,
    continueOnAttach: true,
  };
  return {
    version: '0.2.0',
    configurations: [test, attach],
    inputs: [{ id: 'test', type: 'pickString', description: 'Which test?', options: tests }],
  };
}

/** `tests` are the names of those that run a program. */
export const editorFiles = (tests: readonly string[]): Files => ({
  ...PROJECT_FILES,
  'tsconfig.json': asJson({ compilerOptions: COMPILER_OPTIONS, include: ['kernel', 'machine', 'console.d.ts'] }),
  '.vscode/launch.json': asJson(launchConfigurations(tests)),
});
