// HTML in which everything is text unless it was made here.

import { escaped } from '../instructor.ts';

export class Html {
  constructor(readonly source: string) {}
}

type Content = Html | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return content === false || content === undefined ? '' : escaped(String(content));
}

/** Not called `html`, as the formatter would then change the spaces within. */
export const markup = (pieces: TemplateStringsArray, ...contents: Content[]): Html =>
  new Html(pieces.map((piece, index) => piece + sourceOf(contents[index])).join(''));
