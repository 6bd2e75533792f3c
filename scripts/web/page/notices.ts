// Messages across the top of the page, which stay until they are dismissed or no longer hold.

import { messageOf, UserError } from '../../common/user-error.ts';
import { type Child, element, withAttributes } from '../../report/page/dom.ts';
import { action } from './controls.ts';

export class Notices {
  readonly node = withAttributes(element('div.notices'), { role: 'alert' });
  private readonly shown = new Map<string, HTMLElement>();

  /** It takes the place of the last one on that topic. */
  show(topic: string, kind: 'info' | 'warning', ...children: Child[]): void {
    const notice = element(
      `p.${kind}`,
      element('span', ...children),
      action('Dismiss', 'Hide this message', () => this.hide(topic)),
    );
    if (this.shown.get(topic)?.textContent === notice.textContent) return;
    this.hide(topic);
    this.shown.set(topic, notice);
    this.node.append(notice);
  }

  hide(topic: string): void {
    this.shown.get(topic)?.remove();
    this.shown.delete(topic);
  }

  /** Warnings stay. */
  hideInfo(): void {
    for (const [topic, notice] of this.shown) if (notice.classList.contains('info')) this.hide(topic);
  }

  /** Shows what is wrong with the user's input, if `act` finds something. */
  async attempt(topic: string, act: () => void | Promise<void>): Promise<void> {
    this.hide(topic);
    try {
      await act();
    } catch (error) {
      this.show(
        topic,
        'warning',
        error instanceof UserError ? error.message : `pagelab has an internal error: ${messageOf(error)}`,
      );
    }
  }
}
