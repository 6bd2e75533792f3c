// A lab's handout, its other pages, and its hints.

import { element, fill } from '../../report/page/dom.ts';
import type { PageLab } from '../contents.ts';
import { action, labelled } from './controls.ts';

/** `tryCommand` gives the way to run a line of the handout, if there is one. */
export function handoutPane(
  { pages, hints }: PageLab,
  tryCommand: (line: string) => (() => void) | undefined,
): HTMLElement {
  const choice = document.createElement('select');
  choice.append(...pages.map(({ name, title }) => new Option(title, name)));
  const body = element('div');

  function prose(html: string): HTMLElement {
    const node = Object.assign(element('div.prose'), { innerHTML: html });
    for (const link of node.querySelectorAll('a')) {
      const target = link.getAttribute('href')!;
      if (/^https?:/.test(target)) Object.assign(link, { target: '_blank', rel: 'noreferrer' });
      else if (!pages.some(({ name }) => name === target)) link.replaceWith(...link.childNodes);
      else link.addEventListener('click', (event) => (event.preventDefault(), show(target), choice.focus()));
    }
    for (const code of node.querySelectorAll<HTMLElement>('pre code')) {
      const lines = code.textContent.split(/^/m).flatMap((line) => {
        const run = tryCommand(line.trim());
        return [run && action('Try', 'Run this command here', run), line];
      });
      fill(code, lines);
    }
    return node;
  }

  const folded = hints.map(({ topic, html }, index) =>
    element('details', element('summary', `Hint ${index + 1} of ${hints.length}: ${topic}`), prose(html)),
  );
  const hintList = hints.length > 0 && element('div.prose', element('h2', 'Hints'), ...folded);

  function show(name: string): void {
    choice.value = name;
    fill(body, [prose(pages[choice.selectedIndex].html), choice.selectedIndex === 0 && hintList]);
  }

  choice.addEventListener('change', () => show(choice.value));
  show(pages[0].name);
  return element('div.handout', labelled('Page', choice), body);
}
