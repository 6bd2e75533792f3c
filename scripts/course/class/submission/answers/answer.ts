// An answer is one way to read what a student handed in: a kernel's folder, a patch, or some loose files.

import type { Files } from '../../../../common/files.ts';
import { UserError } from '../../../../common/user-error.ts';
import type { Ignored } from '../../../runner/ignored.ts';
import type { Lab } from '../../../definition/lab.ts';

/** A student's own files, completed from the starter of `lab`, which is of one edition. */
export interface Work {
  readonly lab: Lab;
  readonly own: Files;
}

export interface Content {
  /** One, if the answer states its edition. Otherwise one for each edition that it fits, the closest first. */
  readonly works: readonly Work[];
  readonly ignored: readonly Ignored[];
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
  /** A UserError says what is wrong with it. An answer that the instructor has chosen may be for another lab. */
  read(isChosen: boolean): Promise<Content>;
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

/** Beside an answer to the right lab, such work is only ignored. */
export class ForAnotherLab extends Undecided {
  constructor(source: string, lab: string) {
    super(`${source} was made for another lab, ${lab.slice(0, 60)}`, [source]);
  }
}

const MOST_OF_A_KIND = 500;

export function checkCount(found: readonly string[], what: string): void {
  if (found.length > MOST_OF_A_KIND) throw new Undecided(`it holds more than the limit of ${MOST_OF_A_KIND} ${what}`);
}
