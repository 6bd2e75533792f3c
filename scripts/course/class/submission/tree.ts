// All that one student handed in, as a list of files that are read on demand. Archives count as folders.

import { MEBIBYTE } from '../../../common/bytes.ts';
import { decodeText } from '../../../common/decode-text.ts';
import { UserError } from '../../../common/user-error.ts';
import type { Ignored } from '../../runner/ignored.ts';
import { Allowance, BeyondLimit } from './archives/allowance.ts';
import {
  type FileItem,
  fileOf,
  isArchiveName,
  isFolder,
  type Item,
  MAX_ARCHIVE_SIZE,
  MAX_FILE_SIZE,
} from './archives/item.ts';
import { isArchive, openArchive } from './archives/open.ts';

const MAX_DEPTH = 16;
const MAX_ARCHIVE_DEPTH = 3;
/** These are zip files too. */
const DOCUMENT = /\.(docx|pptx|xlsx|od[tps]|pages|key|numbers)$/i;

export class Tree {
  private readonly files = new Map<string, FileItem>();
  private readonly texts = new Map<string, string>();
  private readonly allowance = Allowance.forSubmission();
  private readonly allowanceForExtras = Allowance.forSubmission();
  /** Archives that could not be opened, and what lies too deep. */
  readonly unreadable: Ignored[] = [];

  static async of(items: readonly Item[]): Promise<Tree> {
    const tree = new Tree();
    for (const item of items) await tree.add(item, '', 0);
    return tree;
  }

  get paths(): string[] {
    return [...this.files.keys()];
  }

  textOf(path: string, allowance: Allowance = this.allowance): string {
    if (!this.texts.has(path)) {
      const file = this.files.get(path)!;
      if (file.size > MAX_FILE_SIZE) {
        throw new UserError(`${path} unpacks to more than the limit of ${MAX_FILE_SIZE / MEBIBYTE} MiB`);
      }
      allowance.keep(file.size);
      this.texts.set(path, decodeText(file.read()));
    }
    return this.texts.get(path)!;
  }

  /** For a file that may be of no account, and so must not cost its owner anything. */
  textIfAny(path: string): string | undefined {
    try {
      return this.files.has(path) ? this.textOf(path, this.allowanceForExtras) : undefined;
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  }

  /** A service may have renamed the one file that it was given, so at the top the name says nothing. */
  private mayBeArchive(file: FileItem, path: string): boolean {
    if (isArchiveName(file.name)) return true;
    try {
      return path === file.name && !DOCUMENT.test(path) && file.size <= MAX_ARCHIVE_SIZE && isArchive(file);
    } catch {
      return false;
    }
  }

  private async add(item: Item, prefix: string, archives: number): Promise<void> {
    let path = prefix + item.name;
    for (let copy = 2; this.files.has(path); copy++) path = `${prefix}${copy}/${item.name}`;
    // The members of an archive were counted as it was opened.
    if (archives === 0) this.allowance.countEntry();
    try {
      if (path.split('/').length > MAX_DEPTH) throw new UserError(`the file lies more than ${MAX_DEPTH} folders deep`);
      if (isFolder(item)) for (const inner of item.list()) await this.add(inner, `${path}/`, archives);
      else if (this.mayBeArchive(item, path)) await this.addArchive(item, path, archives + 1);
      else this.files.set(path, item);
    } catch (error) {
      if (!(error instanceof UserError) || error instanceof BeyondLimit) throw error;
      this.unreadable.push({ path, reason: error.message });
    }
  }

  private async addArchive(file: FileItem, path: string, archives: number): Promise<void> {
    if (archives > MAX_ARCHIVE_DEPTH) throw new UserError(`${path} lies more than ${MAX_ARCHIVE_DEPTH} archives deep`);
    if (file.size > MAX_ARCHIVE_SIZE) {
      throw new UserError(`${path} is larger than the limit of ${MAX_ARCHIVE_SIZE / MEBIBYTE} MiB`);
    }
    if (archives > 1) this.allowance.keep(file.size);
    const whole = fileOf(file.name, file.read());
    if (!isArchive(whole)) return void this.files.set(path, whole);
    const folder = await openArchive(whole, this.allowance, 'memory');
    for (const inner of folder.list()) await this.add(inner, `${path}/`, archives);
  }
}
