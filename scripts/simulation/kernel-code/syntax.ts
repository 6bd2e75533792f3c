// What the stages of compiling share.

import { type Options, parse, type Program } from 'acorn';
import { UserError } from '../../common/user-error.ts';

/** Why a file cannot be compiled, and where. */
export class SourceProblem extends UserError {
  constructor(
    readonly reason: string,
    readonly path: string,
    readonly line?: number,
    column?: number,
  ) {
    super(`${[path, line, column].filter(Boolean).join(':')}: ${reason}`);
  }
}

/**
 * Parses a module's JavaScript as a strict script that may import and export. The rules for a module would refuse some
 * code that has only a type error, such as two functions with one name, and a type error must not stop a test.
 */
export const parseScript = (code: string, options: Partial<Options> = {}): Program =>
  parse(code, {
    ecmaVersion: 'latest',
    strict: true,
    allowImportExportEverywhere: true,
    allowAwaitOutsideFunction: true,
    ...options,
  });
