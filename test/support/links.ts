// What a page of Markdown points at.

import { posix } from 'node:path';

const withoutCode = (text: string) => text.replace(/^```[^]*?^```/gm, '');

/** As GitHub makes them from the headings. */
const anchorsOf = (text: string) =>
  Array.from(withoutCode(text).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

/** The links of `page` that lead to no file, or to no heading in it. `read` gives a folder as '', and nothing for no file. */
export function brokenLinks(page: string, read: (path: string) => string | undefined): string[] {
  const links = [...withoutCode(read(page)!).matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g)];
  return links.flatMap(([link, file, anchor]) => {
    const target = read(file ? posix.join(posix.dirname(page), file) : page);
    return target === undefined || (anchor && !anchorsOf(target).includes(anchor)) ? link.slice(1) : [];
  });
}

/** The words in backquotes, outside blocks of code. */
export const quotedIn = (text: string): string[] =>
  Array.from(withoutCode(text).matchAll(/`([^`]+)`/g), ([, quoted]) => quoted);
