// A bar between two parts of the page, which the pointer or the arrow keys move.

import { element, withAttributes } from '../../report/page/dom.ts';

const [LEAST, MOST, STRIDE] = [15, 80, 5];
const STRIDES: Record<string, number | undefined> = {
  ArrowLeft: STRIDE,
  ArrowUp: STRIDE,
  ArrowRight: -STRIDE,
  ArrowDown: -STRIDE,
};

/** It sets its parent's `--size`, which is the share in percent of the part after it. */
export function splitter(label: string, orientation: 'vertical' | 'horizontal', share: number): HTMLElement {
  const attributes = {
    role: 'separator',
    tabindex: 0,
    'aria-label': label,
    'aria-orientation': orientation,
    'aria-valuenow': share,
  };
  const bar = withAttributes(element('div.splitter'), attributes);
  const resize = (wanted: number): void => {
    share = Math.max(LEAST, Math.min(MOST, wanted));
    bar.setAttribute('aria-valuenow', share.toFixed());
    bar.parentElement!.style.setProperty('--size', `${share}%`);
  };
  bar.addEventListener('keydown', ({ key }) => resize(share + (STRIDES[key] ?? 0)));
  bar.addEventListener('pointerdown', (event) => (event.preventDefault(), bar.setPointerCapture(event.pointerId)));
  bar.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
    if (!bar.hasPointerCapture(pointerId)) return;
    const { right, bottom, width, height } = bar.parentElement!.getBoundingClientRect();
    resize(100 * (orientation === 'vertical' ? (right - clientX) / width : (bottom - clientY) / height));
  });
  return bar;
}
