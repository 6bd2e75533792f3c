// Writes results so that a file is either whole or untouched.

import { closeSync, existsSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../user-error.ts';
import { fileError } from './file-error.ts';

const BUFFERED_CHARACTERS = 1 << 16;
const unfinished = new Set<OutputFile>();
process.on('exit', () => unfinished.forEach((file) => file.discard()));

/** Grows beside its destination, and takes its place on `commit`. Open it early, so that a bad path fails early. */
export class OutputFile {
  private readonly destination: string;
  /** Undefined for a device or a pipe, which is written in place. */
  private readonly draft: string | undefined;
  private readonly descriptor: number;
  private pending = '';

  constructor(
    readonly path: string,
    mode: number = 0o666,
  ) {
    try {
      const inPlace = existsSync(path) && !statSync(path).isFile();
      this.destination = existsSync(path) && !inPlace ? realpathSync(path) : path;
      this.draft = inPlace ? undefined : `${this.destination}.${process.pid}.partial`;
      this.descriptor = openSync(this.draft ?? path, 'w', mode);
    } catch (error) {
      throw fileError('write', path, error);
    }
    unfinished.add(this);
  }

  write(data: string | Uint8Array): void {
    if (typeof data === 'string') {
      this.pending += data;
      if (this.pending.length >= BUFFERED_CHARACTERS) this.flush();
    } else {
      this.flush();
      this.attempt(() => writeFileSync(this.descriptor, data));
    }
  }

  commit(): void {
    this.flush();
    unfinished.delete(this);
    closeSync(this.descriptor);
    const { draft } = this;
    if (draft) this.attempt(() => renameSync(draft, this.destination));
  }

  discard(): void {
    if (unfinished.delete(this)) closeSync(this.descriptor);
    if (this.draft) rmSync(this.draft, { force: true });
  }

  private flush(): void {
    const text = this.pending;
    this.pending = '';
    if (text) this.attempt(() => writeFileSync(this.descriptor, text));
  }

  private attempt(operation: () => void): void {
    try {
      operation();
    } catch (error) {
      this.discard();
      throw fileError('write', this.path, error);
    }
  }
}

export function writeWhole(path: string, data: string | Uint8Array, mode?: number): void {
  const file = new OutputFile(path, mode);
  file.write(data);
  file.commit();
}

/** Refuses outputs that would replace an input of the same command, or each other. */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly string[]): void {
  const identity = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  const isDevice = (path: string): boolean => existsSync(path) && !statSync(path).isFile();
  const taken = new Map(inputs.filter((path) => !isDevice(path)).map((path) => [identity(path), 'an input']));
  for (const path of outputs) {
    if (path === undefined || isDevice(path)) continue;
    const use = taken.get(identity(path));
    if (use) throw new UserError(`will not write ${path}: it is also ${use} of this command`);
    taken.set(identity(path), 'another output');
  }
}
