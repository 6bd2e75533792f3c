// Works out whether a path holds one student's work or a class's, and how a class is laid out.

import { UserError } from '../../../../common/user-error.ts';
import { listOf } from '../../../runner/ignored.ts';
import { Allowance, BeyondLimit } from '../archives/allowance.ts';
import { type FolderItem, isArchiveName, isFolder, type Item } from '../archives/item.ts';
import { isArchive, openArchive } from '../archives/open.ts';
import { firstNameIn } from '../archives/zip.ts';
import { isNumbered, isSeries } from '../names.ts';
import { type Clues, nameOf } from './clues.ts';
import { contentsOf, type Download, type Entry, groupsOf, type Layout, LAYOUTS } from './entry.ts';
import { isNamedBySystem, systemDownload } from './systems.ts';

const MOST_WRAPPERS = 4;

const oneStudent = (item: Item): Download => ({
  layout: 'one',
  entries: [{ name: nameOf(item), layout: 'one', items: contentsOf(item) }],
  nobodys: [],
});

export class Survey {
  private readonly holdsWork = (item: Item): boolean => this.clues.holdsWork(item);

  constructor(
    private readonly clues: Clues,
    /** What the instructor said that it is. */
    private readonly layout: Layout | undefined,
    /** Whether it is one of this command's own files, which may lie in the class's folder. */
    private readonly isOwnFile: (item: Item) => boolean,
  ) {}

  async of(item: Item, wrappers: number = 0): Promise<Download> {
    const folder = this.layout === 'one' ? undefined : await this.open(item, wrappers);
    const found = folder && (await this.ofFolder(item, folder, wrappers));
    if (wrappers === 0 && this.layout && this.layout !== (found?.layout ?? 'one')) {
      throw new UserError(`${item.path ?? item.name} does not look like ${LAYOUTS[this.layout]}`);
    }
    return found ?? oneStudent(item);
  }

  /** Undefined for a plain file, and for an archive whose faults will be its student's. */
  private async open(item: Item, wrappers: number): Promise<FolderItem | undefined> {
    if (isFolder(item)) return item;
    // Within an archive, another cannot be read piece by piece.
    if (wrappers > 0 && item.path === undefined) return undefined;
    try {
      return isArchive(item) ? await openArchive(item, Allowance.forDownload(), 'spool') : undefined;
    } catch (error) {
      const isDownload = (): boolean => isArchive(item) && firstNameIn(item).split('/').some(isNamedBySystem);
      if (!(error instanceof UserError) || this.layout || isDownload()) throw error;
      if (error instanceof BeyondLimit) throw new UserError(`${item.name}: ${error.message}`);
      return undefined;
    }
  }

  private async ofFolder(item: Item, folder: FolderItem, wrappers: number): Promise<Download | undefined> {
    const items = folder.list().filter((inner) => !this.isOwnFile(inner));
    if (items.length === 0 && isFolder(item) && wrappers === 0)
      throw new UserError(`${item.path} holds no submissions`);
    const fromSystem = await systemDownload(items, this.holdsWork, this.layout);
    if (fromSystem) return fromSystem;

    const work = items.filter(this.holdsWork);
    const [only] = work.length === 1 && !this.clues.isPartOfKernel(work[0]) ? work : [];
    if (only && (isFolder(only) || isArchiveName(only.name)) && wrappers < MOST_WRAPPERS) {
      const inner = await this.of(only, wrappers + 1);
      const beside = items.filter((other) => other !== only).map(({ name }) => name);
      if (inner.layout !== 'one') return { ...inner, nobodys: [...inner.nobodys, ...beside] };
    }
    if (this.layout) return this.layout === 'class' && work.length > 0 ? this.classOf(items, work) : undefined;
    if (!this.isClass(item, items, work)) return undefined;
    // A folder that wraps one student's work is no class.
    return wrappers > 0 && work.length === 1 && items.filter(isFolder).length <= 1
      ? undefined
      : this.classOf(items, work);
  }

  private isClass(item: Item, items: readonly Item[], work: readonly Item[]): boolean {
    const { clues } = this;
    const numbered = work.filter(({ name }) => isNumbered(name));
    const series = isSeries(numbered.map(({ name }) => name)) ? numbered : [];
    const personal = work.filter((each) => clues.isPersonal(each) && !series.includes(each));
    const loose = work.filter((each) => !personal.includes(each) && clues.isLoose(each));
    const isOneStudents = series.length > 0 || work.some((each) => clues.isPartOfKernel(each));
    const wholes = work.filter((each) => !loose.includes(each));

    let isUnclear: boolean;
    if (isOneStudents) isUnclear = personal.length > 1;
    else if (personal.length === 0)
      isUnclear = Math.max(wholes.filter(isFolder).length, wholes.filter((each) => !isFolder(each)).length) > 1;
    else isUnclear = personal.length === 1 && (loose.length > 0 || (!isFolder(item) && work.length > 1));
    if (isUnclear) {
      const question = `${item.path ?? item.name} may be one student's work or a whole class's. It holds ${listOf(work.map(({ name }) => name))}`;
      throw new UserError(`${question}. Say which with --layout one or --layout class`);
    }
    if (isOneStudents || personal.length === 0) return false;
    return isFolder(item) || work.length > 1 || (isFolder(work[0]) && items.filter(isFolder).length > 1);
  }

  /** Every folder is a student's, even one with nothing in it. A source file under the lab's own name is nobody's. */
  private classOf(items: readonly Item[], work: readonly Item[]): Download {
    const { clues } = this;
    const loose = new Set(work.filter((item) => clues.isLoose(item)));
    const isSomebodys = (item: Item): boolean =>
      loose.has(item) ? clues.isPersonal(item) : (isFolder(item) || work.includes(item)) && !clues.isPartOfKernel(item);
    const owned = items.filter(isSomebodys);
    // A browser saves a student's second ann.patch as ann (1).patch.
    const once = (item: Item): Item =>
      clues.isPersonal(item) ? { ...item, name: item.name.replace(/ \(\d+\)(?=\.|$)/, '') } : item;
    const nameFor = (item: Item): string =>
      loose.has(item) ? clues.ownerOfLoose(once(item)) : isFolder(item) ? item.name : nameOf(once(item));
    const keyOf = (item: Item): string =>
      loose.has(item) ? `/${nameFor(item)}` : (isFolder(item) ? item : once(item)).name;
    const entries = groupsOf(owned, keyOf).map((own): Entry => ({
      name: nameFor(own[0]),
      layout: 'class',
      items: own.flatMap(contentsOf),
    }));
    return { layout: 'class', entries, nobodys: items.filter((item) => !owned.includes(item)).map(({ name }) => name) };
  }
}
