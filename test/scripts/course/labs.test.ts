import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newLab } from '../../../scripts/course/author/new-lab.ts';
import { readDefinition } from '../../../scripts/course/definition/definition.ts';
import { handoutsOf } from '../../../scripts/course/definition/handout.ts';
import { openLab } from '../../../scripts/course/definition/lab.ts';
import { testSources } from '../../../scripts/course/definition/materials.ts';
import { takeOutParts } from '../../../scripts/course/definition/starter.ts';
import { writeFiles } from '../../../scripts/common/node/folders.ts';
import { scratchFolder } from '../../support/command.ts';
import { edited, GUIDED_LABS, MISTAKES } from './attempts.ts';
import { otherDesign } from './other-designs.ts';

describe.each(GUIDED_LABS)('the lab %s', (name) => {
  test('is valid, worth 100 points, and names only parts and programs that exist', async () => {
    const lab = await openLab(name);
    expect(readDefinition(join(lab.folder, 'lab.json'))).toEqual({ ...lab.definition, name });
    expect(lab.definition.tests.reduce((sum, { points }) => sum + points, 0)).toBe(100);
    expect(Math.min(...lab.definition.tests.map(({ points }) => points))).toBeGreaterThanOrEqual(10);
    expect(lab.definition.tests.some(({ workload }) => workload)).toBe(true);
    for (const path of lab.editable) expect(lab.starter[path]).toContain('is not written yet');
    expect(testSources(lab, lab.definition.tests)).toHaveProperty(['tests/lab.h']);
    expect(handoutsOf(lab)['README.md'].match(/(?<=^## ).*/gm)).toEqual([
      'Goal',
      'Background',
      'What must hold',
      'Questions',
      'In the debugger',
      'Files to edit',
      'Check and submit',
      'Rubric',
    ]);
  });

  test('has three mistakes and another design to try, which still fit the kernel', async () => {
    const lab = await openLab(name);
    const attempts = [...MISTAKES[name].map(({ edits }) => edited(lab, edits)), otherDesign(lab)];
    expect(new Set(attempts.map((files) => JSON.stringify(files))).size).toBeGreaterThan(3);
  });
});

describe('a starter', () => {
  const source = [
    'export class A {',
    '  first(): number { return this.pair(`}${"{"}`).a / 2; }',
    '',
    '  /** The contract. */',
    '  pair(text: string): { a: number } {',
    '    // A brace in a comment: }',
    '    return /[}]/.test(text) ? this.helper() : { a: 1 };',
    '  }',
    '',
    '  /** Part of the answer. */',
    '  private helper(): { a: number } {',
    '    return { a: 2 };',
    '  }',
    '}',
  ].join('\n');

  test('keeps the contract and the signature, and loses the body and its helpers', () => {
    const starter = takeOutParts(source, { path: 'a.ts', parts: { 'A.pair': 'Think.' }, helpers: ['A.helper'] });
    expect(starter.split('\n')).toEqual([
      ...source.split('\n').slice(0, 5),
      '    // TODO: Think.',
      "    throw new Error('A.pair is not written yet');",
      '  }',
      '}',
    ]);
  });

  test('cannot be made once a part has gone from the kernel', () => {
    expect(() => takeOutParts(source, { path: 'a.ts', parts: { 'A.test': '' } })).toThrow(
      'a.ts has no function or method called A.test',
    );
  });
});

describe("an instructor's lab", () => {
  async function labWith(change: (definition) => void) {
    const folder = join(scratchFolder(), 'My Lab');
    newLab(await openLab('clock'), folder);
    const definition = JSON.parse(readFileSync(join(folder, 'lab.json'), 'utf8'));
    change(definition);
    writeFileSync(join(folder, 'lab.json'), JSON.stringify(definition));
    return folder;
  }

  test("takes its folder's name, has a private test, and is never written over", async () => {
    const folder = await labWith(() => {});
    const lab = await openLab(folder);
    expect(lab.definition.name).toBe('my-lab');
    expect(lab.definition.tests.at(-1)!.private).toBe(true);
    expect(() => newLab(lab, folder)).toThrow('nothing was changed');
  });

  test.each([
    ['a later version', (lab) => (lab.version = 4), 'its version is 4'],
    ['a misspelt key', (lab) => (lab.tests[1].ponts = 1), /tests\[1\]: .*ponts/],
    ['a bad setting', (lab) => (lab.tests[0].settings = { frames: 2 }), 'tests[0].settings.frames must be'],
    ['a path outside the kernel', (lab) => (lab.files[0].path = 'kernel/../../x.ts'), 'files[0].path'],
    ['two tests of one name', (lab) => (lab.tests[1].name = lab.tests[0].name), 'another test is also called'],
  ])('is refused for %s, with the place', async (_, change, message) => {
    await expect(openLab(await labWith(change))).rejects.toThrow(message);
  });

  test('is refused if its private solution would go out as the starter', async () => {
    const folder = await labWith((lab) => delete lab.files[0].parts);
    writeFiles(folder, { 'solution/kernel/replacement/clock.ts': 'secret' });
    await expect(openLab(folder)).rejects.toThrow('students would receive solution/kernel/replacement/clock.ts');
  });
});
