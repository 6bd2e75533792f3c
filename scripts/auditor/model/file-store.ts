// Which file each name leads to. A name that nobody has made counts as an empty file.

import type { Call } from './call.ts';
import { FileModel } from './file.ts';

export class FileStore {
  /** The files that have a name, and have been opened or run. A kernel may be keeping their pages. */
  readonly used = new Set<FileModel>();
  private readonly names: Map<string, FileModel>;
  private readonly lookUps = new Set<Call>();

  constructor(contents: ReadonlyMap<string, Uint8Array>) {
    this.names = new Map(Array.from(contents, ([name, bytes]) => [name, new FileModel(name, bytes)]));
  }

  named(name: string): FileModel {
    if (!this.names.has(name)) {
      const file = new FileModel(name);
      this.names.set(name, /^\/(dev|proc)\//.test(name) ? file.untrack(0) : file);
    }
    return this.names.get(name)!;
  }

  beginLookUp(call: Call): void {
    for (const other of this.lookUps) {
      if (other.path === call.path && (other.name === 'unlinkat' || call.name === 'unlinkat'))
        other.isPathRaced = call.isPathRaced = true;
    }
    this.lookUps.add(call);
    if (call.path !== undefined) call.file = this.named(call.path);
  }

  /** If an unlink raced with the call, nobody can say which file it found, nor which one has the name now. */
  endLookUp(call: Call, mayHaveSucceeded: boolean, now: number): void {
    if (!this.lookUps.delete(call) || !mayHaveSucceeded) return;
    if (call.path === undefined) {
      for (const file of this.names.values()) file.untrack(now);
      call.file = new FileModel(undefined).untrack(now);
    } else if (call.isPathRaced) {
      call.file!.untrack(now);
      this.named(call.path).untrack(now);
    } else if (call.name === 'unlinkat') {
      this.names.delete(call.path);
      this.used.delete(call.file!);
    } else {
      this.used.add(call.file!);
    }
  }
}
