// Saves the work in the browser's storage at every change, in step with other tabs, and says so when it cannot.

import { messageOf } from '../../common/user-error.ts';
import { element } from '../../report/page/dom.ts';
import { type Changes, merge, type Work, workFromText, workToText } from '../work.ts';
import { action, download } from './controls.ts';
import { storageKey } from './editions.ts';
import type { Notices } from './notices.ts';
import type { Workspace } from './workspace.ts';

const differing = (a: Changes, b: Changes): string[] =>
  Object.keys({ ...a, ...b }).filter((path) => a[path] !== b[path]);

export class Autosave {
  readonly status = element('span.saved');
  private readonly key: string;
  /** What this tab last found in the storage, or left there. */
  private base: Work = { files: {} };
  private isSaved = true;

  constructor(
    private readonly workspace: Workspace,
    private readonly notices: Notices,
    private readonly exportWork: () => void,
  ) {
    this.key = storageKey(workspace.contents.lab?.name, workspace.contents.edition);
    this.save({ isFirst: true });
    workspace.onChange(() => this.save());
    addEventListener('storage', ({ key }) => (key === this.key || key === null) && this.save());
    addEventListener('beforeunload', (event) => this.isSaved || event.preventDefault());
  }

  private save({ isFirst = false } = {}): void {
    const { base, workspace } = this;
    const mine = workspace.work;
    const stored = this.read();
    if (stored === undefined) return this.report(Object.keys(mine.files).length === 0);

    // Storage that has been emptied takes nothing from an open page.
    const theirs = stored ?? base;
    const { merged, copies } = merge(base.files, mine.files, theirs.files);
    const { copiedFrom } = mine.copiedFrom === base.copiedFrom ? theirs : mine;
    const work = { ...mine, copiedFrom, files: merged };
    const isStored = differing(merged, stored?.files ?? {}).length === 0 && copiedFrom === stored?.copiedFrom;
    const isSaved = isStored || this.write(work);
    this.base = isSaved ? work : theirs;
    this.report(isSaved);
    if (isSaved) this.notices.hide('storage');

    const followed = differing(mine.files, merged);
    if (followed.length === 0 && copiedFrom === mine.copiedFrom) return;
    workspace.replace(merged, work);
    for (const [path, copy] of copies) {
      this.notices.show(
        path,
        'warning',
        `${path} was changed both here and in another tab. That tab's text is now in ${copy}.`,
      );
    }
    if (isFirst || copies.size > 0 || followed.length === 0) return;
    this.notices.show(
      'tab',
      'info',
      `Another tab has changed ${followed.join(', ')}. This tab now shows the new text.`,
    );
  }

  /** Null if there is none, and undefined if it cannot be read. */
  private read(): Work | null | undefined {
    let text: string | null | undefined;
    try {
      text = localStorage.getItem(this.key);
      return text === null ? null : workFromText(text, 'The work that this browser has saved');
    } catch (error) {
      if (text === undefined) return void this.warn('This browser lets the page store nothing.');
      const discard = (): void => {
        if (!confirm('Throw away the work that cannot be opened?')) return;
        localStorage.removeItem(this.key);
        this.save();
      };
      return void this.warn(
        `${messageOf(error)}. The page has not changed that work.`,
        action('Download it', 'Download the work as it is stored', () => download('stored.pagelab.json', text!)),
        action('Discard it', 'Make room, so that new work can be saved', discard),
      );
    }
  }

  private write(work: Work): boolean {
    try {
      localStorage.setItem(this.key, workToText(work));
      return true;
    } catch {
      this.warn("This browser's storage is full.");
      return false;
    }
  }

  private warn(cause: string, ...remedies: HTMLElement[]): void {
    const exporter = action('Export now', 'Download your work as a file', this.exportWork);
    this.notices.show(
      'storage',
      'warning',
      `${cause} Your changes are not being saved, so export them before you leave. `,
      exporter,
      ...remedies,
    );
  }

  private report(isSaved: boolean): void {
    this.isSaved = isSaved;
    const hasChanges = Object.keys(this.base.files).length > 0;
    this.status.textContent = !isSaved ? 'Not saved' : hasChanges ? 'Saved in this browser only' : '';
    this.status.classList.toggle('failed', !isSaved);
  }
}
