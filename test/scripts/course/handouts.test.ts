import { expect, test } from 'vitest';
import { writeFiles } from '../../../scripts/common/node/folders.ts';
import { newLab } from '../../../scripts/course/author/new-lab.ts';
import { BUNDLED_LABS } from '../../../scripts/course/definition/bundled.ts';
import { handoutsOf } from '../../../scripts/course/definition/handout.ts';
import { readHints } from '../../../scripts/course/definition/hints.ts';
import { openLab } from '../../../scripts/course/definition/lab.ts';
import { testSources } from '../../../scripts/course/definition/materials.ts';
import { scratchFolder } from '../../support/command.ts';
import { brokenLinks, quotedIn } from '../../support/links.ts';

test.each(BUNDLED_LABS)("the pages and hints of %s point only at what the student's folder holds", async (name) => {
  const lab = await openLab(name);
  const pages = handoutsOf(lab);
  const visible = lab.definition.tests.filter((test) => !test.private);
  const folder = { ...lab.starter, ...testSources(lab, visible), ...pages };
  const paths = Object.keys(folder);
  for (const page of Object.keys(pages)) {
    expect(
      brokenLinks(page, (path) => folder[path]),
      page,
    ).toEqual([]);
  }

  const own = Object.keys(pages).filter((page) => /^(README|stage)/.test(page));
  const text = [...own.map((page) => pages[page]), ...readHints(lab.folder).map((hint) => hint.text)].join('\n');
  const named = [...quotedIn(text), ...(text.match(/\btests\/\S+\.c\b/g) ?? [])].filter((words) =>
    /^[\w/-]+(\.(ts|md|c|h)|\/)$/.test(words),
  );
  const mayBeMade = lab.definition.files.map(({ path }) => path);
  expect(named.length).toBeGreaterThan(2);
  expect(named.filter((path) => ![...paths, ...mayBeMade].some((each) => each.startsWith(path)))).toEqual([]);

  // A renamed method would leave a student looking for nothing.
  const code = Object.values({ ...lab.starter, ...testSources(lab, visible) }).join('\n');
  const names = quotedIn(text).flatMap((words) => words.match(/(?<=\bthis\.)\w+|\b[a-z]+[A-Z]\w*/g) ?? []);
  expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(code))).toEqual([]);
});

test('a lab that starts blank gets no page about the code that it leaves out, even if its handout names one', async () => {
  for (const [model, isGiven] of [
    ['zero-page', true],
    ['build-vm', false],
  ] as const) {
    const folder = scratchFolder();
    newLab(await openLab(model), folder);
    writeFiles(folder, { 'handout.md': 'Read `kernel/vm/README.md` and `kernel/none/README.md`.' });
    expect(Object.keys(handoutsOf(await openLab(folder))).filter((path) => path.includes('/'))).toEqual(
      isGiven ? ['kernel/vm/README.md'] : [],
    );
  }
});
