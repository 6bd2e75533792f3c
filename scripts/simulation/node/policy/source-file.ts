// Finds places in a user's policy, for messages.

import { pathToFileURL } from 'node:url';

export class SourceFile {
  /** `path` is as the user gave it; `realPath` is as stacks show it. */
  constructor(
    readonly path: string,
    private readonly realPath: string,
    private readonly text: string,
  ) {}

  /** The innermost line of this file in the error's stack, or failing that the start of `method`. */
  placeOf(error: unknown, method?: string): string {
    const stack = error instanceof Error ? (error.stack ?? '') : '';
    for (const name of [this.realPath, pathToFileURL(this.realPath).href]) {
      const line = /^(?:\?[^:]*)?:(\d+)/.exec(stack.split(name)[1] ?? '')?.[1];
      if (line) return `${this.path}:${line}`;
    }
    const definition = new RegExp(`^(?!\\s*(?://|/?\\*))(?:.*[^.\\w])?${method}\\s*[(=:]`);
    const index = method ? this.text.split('\n').findIndex((line) => definition.test(line)) : -1;
    return index < 0 ? this.path : `${this.path}:${index + 1}`;
  }
}
