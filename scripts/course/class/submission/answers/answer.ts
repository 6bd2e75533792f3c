// An answer is one way to read what a student handed in: a kernel's folder, a patch, or some loose files.

import type { Files } from '../../../../common/files.ts';
import { UserError } from '../../../../common/user-error.ts';
import type { Ignored } from '../../../runner/ignored.ts';
import type { Edition } from '../../../runner/own-files.ts';

export interface Assignment {
  readonly definition: { readonly name: string };
  /** Newest first. */
  readonly editions: readonly Edition[];
}

/** An answer of a lower standing counts only if those above it hold no work. */
export const STANDINGS = ['meant', 'doubtful'] as const;

export interface Answer {
  /** Its files, or its folder. */
  readonly sources: readonly string[];
  /** Every path that it accounts for. */
  readonly paths: readonly string[];
  readonly standing: (typeof STANDINGS)[number];
  /** Given if it is the one that counts. */
  readonly warning?: string;
  /** A UserError says what is wrong with it. */
  read(): Promise<{ own: Files; ignored: readonly Ignored[] }>;
}

/** There is no mark to give until a person has looked. */
export class Undecided extends UserError {
  constructor(
    message: string,
    /** The paths to choose from. */
    readonly choices: readonly string[] = [],
  ) {
    super(message);
  }
}

export const whichOf = (choices: readonly string[]): Undecided =>
  new Undecided(
    `it holds different answers, and which is meant is not clear: ${choices.slice(0, 10).join(' or ')}`,
    choices,
  );

const MOST_OF_A_KIND = 500;

export function checkCount(found: readonly string[], what: string): void {
  if (found.length > MOST_OF_A_KIND) throw new Undecided(`it holds more than the limit of ${MOST_OF_A_KIND} ${what}`);
}
