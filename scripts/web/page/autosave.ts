// Keeps the work in the browser's storage at every change, in step with other tabs, and says so when it cannot.

import { messageOf } from '../../common/user-error.ts';
import { element, withAttributes } from '../../report/page/dom.ts';
import { type Changes, merge, workFromText, workToText } from '../work.ts';
import { action, download } from './controls.ts';
import type { Notices } from './notices.ts';
import type { Workspace } from './workspace.ts';

const differing = (a: Changes, b: Changes): string[] =>
  Object.keys({ ...a, ...b }).filter((path) => a[path] !== b[path]);

export class Autosave {
  readonly status = withAttributes(element('span.saved'), { title: 'In this browser, at every change' });
  private readonly lab: string | undefined;
  private readonly key: string;
  /** What this tab last found in the storage, or left there. */
  private base: Changes = {};
  private isSaved = true;

  constructor(
    private readonly workspace: Workspace,
    private readonly notices: Notices,
    private readonly exportWork: () => void,
  ) {
    this.lab = workspace.contents.lab?.name;
    this.key = `pagelab/work/${this.lab ?? ''}`;
    this.keep({ isFirst: true });
    workspace.onChange(() => this.keep());
    addEventListener('storage', ({ key }) => (key === this.key || key === null) && this.keep());
    addEventListener('beforeunload', (event) => this.isSaved || event.preventDefault());
  }

  private keep({ isFirst = false } = {}): void {
    const mine = this.workspace.changes;
    const stored = this.read();
    if (stored === undefined) return this.report(Object.keys(mine).length === 0);

    // Storage that has been emptied takes nothing from an open page.
    const { merged, copies } = merge(this.base, mine, stored ?? this.base);
    const isKept = differing(merged, stored ?? {}).length === 0 || this.write(merged);
    this.base = isKept ? merged : (stored ?? this.base);
    this.report(isKept);
    if (isKept) this.notices.hide('storage');

    const news = differing(mine, merged);
    if (news.length === 0) return;
    this.workspace.replace(merged);
    for (const [path, copy] of copies) {
      this.notices.show(
        path,
        'warning',
        `${path} was changed both here and in another tab. That tab's text is now in ${copy}.`,
      );
    }
    if (isFirst || copies.size > 0) return;
    this.notices.show('tab', 'info', `Another tab has changed ${news.join(', ')}, and this one has followed it.`);
  }

  /** Null if there is none, and undefined if it cannot be read. */
  private read(): Changes | null | undefined {
    let text: string | null | undefined;
    try {
      text = localStorage.getItem(this.key);
      return text === null ? null : workFromText(text, 'The work that this browser has kept').files;
    } catch (error) {
      if (text === undefined) return void this.warn('This browser lets the page store nothing.');
      const discard = (): void => {
        if (!confirm('Throw away the work that cannot be opened?')) return;
        localStorage.removeItem(this.key);
        this.keep();
      };
      return void this.warn(
        `${messageOf(error)}. It has been left as it is.`,
        action('Download it', 'As it is stored', () => download('stored.pagelab.json', text!)),
        action('Discard it', 'So that new work can be kept', discard),
      );
    }
  }

  private write(files: Changes): boolean {
    try {
      localStorage.setItem(this.key, workToText({ lab: this.lab, files }));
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
    const hasChanges = Object.keys(this.workspace.changes).length > 0;
    this.status.textContent = !isSaved ? 'Not saved' : hasChanges ? 'Saved' : '';
    this.status.classList.toggle('failed', !isSaved);
  }
}
