import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { filesWhere } from '../../../scripts/common/files.ts';
import { CopyCheck } from '../../../scripts/course/class/copies/check.ts';
import { openLab } from '../../../scripts/course/definition/lab.ts';
import { replaceBody } from '../../../scripts/course/definition/starter.ts';
import { builtInKernel } from '../../../scripts/common/node/folders.ts';
import { tokenise } from '../../../scripts/simulation/kernel-code/tokens.ts';
import { GUIDED_LABS } from './attempts.ts';
import { answerAt, openProject } from './build-vm/answers.ts';
import { otherDesign } from './other-designs.ts';

const labs = await Promise.all(GUIDED_LABS.map(openLab));
const checkFor = (lab) =>
  new CopyCheck([{ starter: lab.ownFilesOf(lab.starter), solution: lab.ownFilesOf(lab.solution) }]);
const flagsOf = (check, answers, teams = []) =>
  check.flagsOf(
    answers.map((files, index) => ({
      name: `s${index}`,
      team: teams[index],
      fingerprints: check.fingerprintsOf(files),
    })),
  );
const each = (files, change) => Object.fromEntries(Object.entries(files).map(([path, text]) => [path, change(text)]));

const RESERVED =
  /^(as|break|case|class|const|constructor|continue|default|do|else|export|false|for|from|function|get|if|implements|import|in|instanceof|interface|let|new|null|of|private|readonly|return|set|static|switch|this|throw|true|type|typeof|undefined|void|while|yield|[A-Z_]+)$/;
const renamed = (text: string) =>
  tokenise(text)
    .filter(({ kind, text }) => kind === 'word' && !RESERVED.test(text))
    .reduceRight((source, { start, end, text }) => `${source.slice(0, start)}my_${text}${source.slice(end)}`, text);
const reordered = (text: string) =>
  text.replace(/(?<=^export class .*\n)[^]*?(?=\n\}$)/gm, (body) =>
    body
      .split(/(?<=^ {2}\})\n\n/m)
      .reverse()
      .join('\n\n'),
  );
let count = 0;
const padded = (text: string) =>
  `${text.replace(/(?<=[;{]\n) {4,}(const|return|if|for|this)\b.*;$/gm, (line) => `const spare${count++} = 0; console.log(1); if (false) { f(); }\n${line}`)}
  export function unused(values) { let sum = 0; for (const value of values) sum += value * value; return sum / values.length; }`;
const reformatted = (text: string) =>
  format(text, { parser: 'typescript', semi: false, printWidth: 50, arrowParens: 'avoid' });

describe.each(labs.map((lab) => [lab.definition.name, lab]))('in the lab %s', (_, lab) => {
  const [check, solution] = [checkFor(lab), lab.ownFilesOf(lab.solution)];
  const changed = filesWhere(solution, (path) => solution[path] !== lab.starter[path]);

  test('the starter is no copy, and the reference with other names and another order is the same', () => {
    const starter = lab.ownFilesOf(lab.starter);
    expect(
      flagsOf(check, [starter, each(starter, renamed), each(changed, (text) => renamed(reordered(text)))]),
    ).toEqual([
      { sameAsReference: false },
      { sameAsReference: false },
      { sameAsReference: true, similar: [{ name: 'reference', reference: true, share: 1 }] },
    ]);
  });

  test('a right answer of another design is not flagged', () => {
    expect(flagsOf(check, [otherDesign(lab), solution])[0]).toEqual({ sameAsReference: false });
  });

  test('dead code, other names, another order and another layout together hide nothing', async () => {
    const texts = await Promise.all(
      Object.values(changed).map((text) => reformatted(padded(renamed(reordered(text))))),
    );
    const [{ similar }] = flagsOf(check, [{ ...texts }]);
    expect(similar[0].share).toBeGreaterThan(0.9);
  });
});

describe('answers to the clock', () => {
  const lab = labs.find(({ definition }) => definition.name === 'clock')!;
  const [check, [path]] = [checkFor(lab), lab.editable];
  const withEvict = (body: string) => ({
    [path]: replaceBody(lab.solution[path], path, 'Clock.evict', body.split('\n')),
  });
  const plain = withEvict(`return this.ring.sweep(2, (frame) => {
    if (!this.context.isEvictable(frame)) return false;
    if (this.context.isUsed(frame)) { this.context.setUsed(frame, false); return false; }
    return true;
  });`);
  const long = withEvict(`const skipped: Frame[] = [];
    let found: Frame | undefined;
    for (let turn = 0; turn <= 2 * this.ring.size && found === undefined; turn++) {
      const frame = this.ring.takeOldest(() => true)!;
      if (this.context.isEvictable(frame) && !this.context.isUsed(frame)) found = frame;
      else skipped.push(frame), this.context.setUsed(frame, false);
      while (skipped.length > 0) this.ring.push(skipped.pop()!);
    }
    return found;`);

  test('that are short are not flagged, even if they are equal', () => {
    expect(
      flagsOf(check, [plain, plain, long]).flatMap(({ similar, sameGroup }) => similar ?? sameGroup ?? []),
    ).toEqual([]);
  });

  test('that are longer are flagged with each other, but not within a team', () => {
    const busy = each(long, (text) => text.replace('let found', 'let steps = 0; steps += 2; let found'));
    expect(flagsOf(check, [long, each(long, renamed), busy, plain])).toMatchObject([
      { sameGroup: 1, sameAsReference: false, similar: [{ name: 's1', share: 1 }, { name: 's2' }] },
      { sameGroup: 1 },
      { sameGroup: undefined, similar: [{ name: 's0' }, { name: 's1' }] },
      { sameAsReference: false },
    ]);
    expect(flagsOf(check, [long, long], ['a', 'a'])).toEqual([{ sameAsReference: false }, { sameAsReference: false }]);
  });

  test('are not flagged for what much of the class has', () => {
    const versions = Array.from({ length: 12 }, (_, laps) => each(long, (text) => text.replace('<= 2', `<= ${laps}`)));
    expect(flagsOf(check, versions.slice(0, 10)).every(({ similar }) => similar)).toBe(true);
    expect(flagsOf(check, versions).some(({ similar }) => similar)).toBe(false);
  });

  test('have their matching lines found, wherever they were moved', () => {
    const sides = check.passages(
      each(long, (text) => renamed(reordered(text))),
      long,
    );
    const [left, right] = sides.find(([, { lines }]) => lines.join().includes('skipped.pop'))!;
    expect(left.lines.join()).toContain('my_skipped.my_pop');
    expect(long[path].split('\n')[right.firstLine - 1]).toBe(right.lines[0]);
    expect(sides.flatMap(([, { lines }]) => lines).join()).not.toContain('describe');
  });
});

test('the same means the same but for names, types, comments and layout', () => {
  const check = new CopyCheck([{ starter: {}, solution: {} }]);
  const of = (source: string) => check.fingerprintsOf({ 'a.ts': source }).digest;
  const original = of(
    'export class A { f(x: number) { return this.g(x) & Pte.USED; } g(x) { const y = h(x); return y - x * y; } }',
  );
  const disguised =
    'export class A {\n f(e) { /* mine */ return (this.look(e!) & Pte.USED) }\n look(p: Map<A, B>): number { let q = h(p) as C\n return q - p * q } }';
  expect(of(disguised)).toBe(original);
  expect(of(disguised.replace('USED', 'DIRTY'))).not.toBe(original);
  expect(of(disguised.replace('q - p', 'p - q'))).not.toBe(original);
});

test('in a whole system with no reference, code that was moved to other files is found, and unrelated code is not', () => {
  const folder = (name: string) => filesWhere(builtInKernel(), (path) => path.startsWith(`kernel/${name}/`));
  const [starter, vm, calls] = ['process', 'vm', 'syscalls'].map(folder);
  const check = new CopyCheck([{ starter, solution: starter }]);
  const moved = (files) => ({ 'kernel/all.ts': Object.values(files).reverse().map(renamed).join('\n') });
  const most = Object.fromEntries(Object.entries(vm).filter((_, index) => index % 4 > 0));
  const answers = [
    { ...starter, ...vm },
    moved({ ...starter, ...most, ...folder('replacement') }),
    moved({ ...starter, ...calls }),
  ];
  expect(flagsOf(check, answers).map(({ similar }) => similar?.map(({ name }) => name))).toEqual([
    ['s1'],
    ['s0'],
    undefined,
  ]);
});

test('an answer to the project of another design is no copy of the kernel, but is with much of the kernel added', async () => {
  const lab = await openProject();
  const [own, stock] = [answerAt(lab, 6), lab.ownFilesOf(lab.solution)];
  const lifted = each(
    filesWhere(stock, (path) => /^kernel\/vm\/[a-m]/.test(path)),
    renamed,
  );
  const check = checkFor(lab);
  expect(flagsOf(check, [own])).toEqual([{ sameAsReference: false }]);
  expect(flagsOf(check, [{ ...lifted, ...own }])).toMatchObject([{ similar: [{ reference: true }] }]);
});
