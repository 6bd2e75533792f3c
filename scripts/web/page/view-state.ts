// Where the user was: the open file, what Run would run, and the breakpoints. Losing it loses no work.

import { isSetup, type Setup } from '../work.ts';

export interface ViewState {
  readonly file: string;
  readonly setup: Setup;
  /** Lines, by path. */
  readonly breakpoints: Readonly<Record<string, readonly number[]>>;
  readonly stage?: number;
}

const VERSION = 1;

const keyOf = (lab: string = ''): string => `pagelab/view/${lab}`;

export function recallView(lab: string | undefined): ViewState | undefined {
  try {
    const { version, file, setup, breakpoints, stage } = JSON.parse(localStorage.getItem(keyOf(lab))!);
    const areLines = Object.values<number[]>(breakpoints).every((lines) => lines.every(Number.isInteger));
    return version === VERSION && typeof file === 'string' && isSetup(setup) && areLines
      ? { file, setup, breakpoints, stage }
      : undefined;
  } catch {
    return undefined;
  }
}

export function rememberView(lab: string | undefined, state: ViewState): void {
  try {
    localStorage.setItem(keyOf(lab), JSON.stringify({ version: VERSION, ...state }));
  } catch {
    // Autosave warns the user when the storage fails.
  }
}
