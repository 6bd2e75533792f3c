// Each edition's work has its own place in the browser's storage. This finds the work of other editions, and warns the
// student for as long as the page holds kernel files that were written for another edition.

import { messageOf } from '../../common/user-error.ts';
import { blobName } from '../../course/runner/make-patch.ts';
import { type Child, element } from '../../report/page/dom.ts';
import { UNNAMED_EDITION, workFromText } from '../work.ts';
import { action, download } from './controls.ts';
import type { Notices } from './notices.ts';
import type { Workspace } from './workspace.ts';

/** The pages that name no edition use the short key, and one of them may still be in use. */
export const storageKey = (lab: string | undefined, edition: string): string =>
  `pagelab/work/${lab ?? ''}${edition === UNNAMED_EDITION ? '' : `@${edition}`}`;

interface Stored {
  readonly edition: string;
  readonly text: string;
}

export class OtherEditions {
  private readonly lab: string | undefined;
  private readonly edition: string;
  private warnedOf: string | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly notices: Notices,
  ) {
    this.lab = workspace.contents.lab?.name;
    this.edition = workspace.contents.edition;
    workspace.onChange(() => this.warn());
    this.warn();
    this.announce();
  }

  /** Copies the newest such work if this edition has none yet. Tells of any other work once, and again if it changes. */
  private announce(): void {
    const stored = this.stored();
    if (stored.length === 0) return;
    const seenKey = `pagelab/seen/${this.lab ?? ''}@${this.edition}`;
    const seen = localStorage.getItem(seenKey) ?? '';
    const isFirstVisit = localStorage.getItem(storageKey(this.lab, this.edition)) === null;
    for (const [index, each] of stored.entries()) {
      if (isFirstVisit && index === 0) this.copy(each);
      else if (!seen.includes(blobName(each.text))) this.notices.show(each.edition, 'warning', ...this.offer(each));
    }
    try {
      localStorage.setItem(seenKey, stored.map(({ text }) => blobName(text)).join());
    } catch {
      // The next visit tells of the same work again.
    }
  }

  /** A paragraph for each other edition that has work in this browser. */
  list(): HTMLElement[] {
    return this.stored().map((each) => element('p', ...this.offer(each)));
  }

  /** Newest first. */
  private stored(): Stored[] {
    try {
      return Object.entries<string>(localStorage)
        .map(([key, text]) => ({ key, text, edition: key.split('@')[1] ?? UNNAMED_EDITION }))
        .filter(({ key, edition }) => key === storageKey(this.lab, edition) && edition !== this.edition)
        .sort((a, b) => b.edition.localeCompare(a.edition, 'en', { numeric: true }));
    } catch {
      return [];
    }
  }

  private offer(stored: Stored): Child[] {
    return [
      `This browser also has work that was saved by a page of edition ${stored.edition}. `,
      this.downloadButton('Download that work', stored),
      action('Copy it into this page', 'The text that this page has now is kept too', () => this.copy(stored)),
    ];
  }

  private downloadButton(words: string, { edition, text }: Stored): HTMLElement {
    const name = `${this.lab ?? 'work'}-${edition}.pagelab.json`;
    return action(words, `Download the work as edition ${edition} saved it`, () => download(name, text));
  }

  private copy(stored: Stored): void {
    const { edition, text } = stored;
    try {
      const work = workFromText(text, `The work that a page of edition ${edition} saved`);
      if (Object.keys(work.files).length === 0) return;
      const remarks = this.workspace.merge({ ...work, edition });
      const copied = `This page has copied the work that a page of edition ${edition} saved in this browser.`;
      this.notices.show(edition, 'info', [copied, 'The original is unchanged.', ...remarks].join(' '));
    } catch (error) {
      this.notices.show(edition, 'warning', `${messageOf(error)}. `, this.downloadButton('Download it', stored));
    }
  }

  private warn(): void {
    const { workspace, notices, edition } = this;
    const { copiedFrom } = workspace;
    if (copiedFrom === this.warnedOf) return;
    this.warnedOf = copiedFrom;
    if (copiedFrom === undefined) return notices.hide('edition');
    const original = this.stored().find((each) => each.edition === copiedFrom);
    const advice = this.lab
      ? `A patch or export from this page is graded on edition ${edition}, so press Check before you hand one in. ` +
        `To be graded on edition ${copiedFrom}, hand in the original work instead. `
      : 'If your kernel no longer runs, press Restore on the files that you changed. ';
    notices.show(
      'edition',
      'warning',
      `Your kernel files were written for edition ${copiedFrom}, but this page has the kernel of edition ${edition}. ${advice}`,
      original && this.downloadButton(`Download the work saved in ${copiedFrom}`, original),
      action(`Go on in edition ${edition}`, 'Do not show this warning again', () => workspace.acceptEdition()),
    );
  }
}
