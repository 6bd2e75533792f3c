// The files that the page came with, and what the user has made of them.

import type { Files } from '../../common/files.ts';
import { UserError } from '../../common/user-error.ts';
import { covers, isKernelSource } from '../../course/runner/editable.ts';
import { ownFilesBy } from '../../course/runner/own-files.ts';
import type { Contents } from '../contents.ts';
import { type Changes, isProgramFile, withChanges } from '../work.ts';

export class Workspace {
  changes: Changes = {};
  private readonly listeners: (() => void)[] = [];

  constructor(readonly contents: Contents) {}

  get paths(): string[] {
    return Object.keys(withChanges(this.contents.files, this.changes));
  }

  /** The files that the grader would take. */
  get own(): Files {
    const { files, lab } = this.contents;
    const edition = { starter: files, mayEdit: (path: string) => covers(lab!.rules, path) };
    return ownFilesBy(edition, (path) => this.textOf(path));
  }

  isGiven(path: string): boolean {
    return Object.hasOwn(this.contents.files, path);
  }

  textOf(path: string): string | undefined {
    if (Object.hasOwn(this.changes, path)) return this.changes[path] ?? undefined;
    return this.isGiven(path) ? this.contents.files[path] : undefined;
  }

  /** In a lab, the rest of the kernel is only for reading, as the grader would ignore a change to it. */
  mayEdit(path: string): boolean {
    const { lab } = this.contents;
    return isProgramFile(path) || (isKernelSource(path) && (!lab || !this.isGiven(path) || covers(lab.rules, path)));
  }

  mayDelete(path: string): boolean {
    const rules = this.contents.lab?.rules ?? [];
    return !this.isGiven(path) || (covers(rules, path) && !rules.some((rule) => rule.path === path));
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Null deletes it. */
  set(path: string, text: string | null): void {
    this.replace({ ...this.changes, [path]: text });
  }

  add(path: string, text: string): void {
    if (this.textOf(path) !== undefined) throw new UserError(`A file called ${path} already exists.`);
    if (this.mayEdit(path)) return this.set(path, text);
    throw new UserError('That name is not allowed. Use a name such as mine.c, mine.s, mine.h or kernel/vm/mine.ts.');
  }

  replace(changes: Changes): void {
    const given = (path: string): string | null => (this.isGiven(path) ? this.contents.files[path] : null);
    this.changes = Object.fromEntries(Object.entries(changes).filter(([path, text]) => text !== given(path)));
    for (const listener of this.listeners) listener();
  }
}
