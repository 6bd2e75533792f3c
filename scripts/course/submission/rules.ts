// What a student may change, in the words that `lab check`, `lab submit` and the grader all use.

export const MAX_SOURCE_LENGTH = 256 * 1024;

export const outsideTheLab = (path: string, editable: readonly string[]): string =>
  `it touches ${path}, but this lab lets you change only ${editable.join(', ')}`;

export const isPatchName = (name: string): boolean => /\.(patch|diff)(\.txt)?$/i.test(name);

/** The files of one `git format-patch`, which are applied in turn. */
export const isSeries = (names: readonly string[]): boolean =>
  names.length > 0 &&
  names
    .toSorted()
    .every((name, index) => /(?:^|\/)(\d{4})-[^/]*\.patch$/.exec(name)?.[1] === `${index + 1}`.padStart(4, '0'));
