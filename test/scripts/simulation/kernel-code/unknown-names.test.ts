import { expect, test } from 'vitest';
import { builtInKernel } from '../../../../scripts/common/node/folders.ts';
import { compileModule } from '../../../../scripts/simulation/node/compile-module.ts';
import { modulesOf } from '../../../../scripts/simulation/node/kernel-modules.ts';
import { unknownNames } from '../../../../scripts/simulation/kernel-code/unknown-names.ts';

const warningsOn = ([path, source]: string[]) => unknownNames(path, compileModule(path, source));

test('a forgotten this, and a variable outside its block, are told at their lines', () => {
  const source = `class A {
    constructor(private readonly memory: Memory) {}
    f(): void { memory.zero(); }
    g(): void { for (const frame of []) {} frame = 1; }
  }`;
  expect(warningsOn(['a.ts', source])).toEqual([
    'a.ts:3: warning: memory is not defined here; did you mean this.memory?',
    'a.ts:4: warning: frame is not defined here',
  ]);
});

test("the kernel's own source draws none", async () => {
  const modules = Object.entries(await modulesOf(builtInKernel()));
  expect(modules.flatMap(([path, code]) => unknownNames(path, code))).toEqual([]);
});
