// The grades of an unfinished batch, a line each, so that the same command goes on where it was interrupted.

import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Grade } from '../runner/grade.ts';

const VERSION = 1;

export class Journal {
  private readonly path: string;
  private readonly earlier = new Map<string, Grade>();

  /** `batch` is a digest of everything, apart from a submission's own files, that a grade depends on. */
  constructor(batch: string) {
    const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
    this.path = join(cache, 'pagelab', `grading-${batch.slice(0, 32)}.jsonl`);
    for (const line of existsSync(this.path) ? readFileSync(this.path, 'utf8').split('\n') : []) {
      try {
        const { version, digest, grade } = JSON.parse(line);
        if (version === VERSION) this.earlier.set(digest, grade);
      } catch {
        // A line that the interruption cut short.
      }
    }
  }

  gradeOf(digest: string): Grade | undefined {
    return this.earlier.get(digest);
  }

  add(digest: string, grade: Grade): void {
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      appendFileSync(this.path, `\n${JSON.stringify({ version: VERSION, digest, grade })}`, { mode: 0o600 });
    } catch {
      // With nowhere to write, grading still works, but cannot resume.
    }
  }

  discard(): void {
    if (existsSync(this.path)) rmSync(this.path);
  }
}
