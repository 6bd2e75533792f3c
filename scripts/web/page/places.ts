// Makes the places in a message, such as kernel/vm/fault.ts:40, into buttons that go there. The rest stays text.

import { printable } from '../../common/text.ts';
import { button, type Child } from '../../report/page/dom.ts';
import type { Editor } from './editor.ts';
import type { Workspace } from './workspace.ts';

export type WithPlaces = (text: string) => Child[];

const PLACE = /(?<![\w./-])([\w./-]{1,200}\.(?:ts|[chsS]):\d+)/;

export function placesFor(workspace: Workspace, editor: Editor): WithPlaces {
  return (text) =>
    printable(text)
      .split(PLACE)
      .map((piece, index) => {
        const [file, line] = index % 2 === 1 ? piece.split(':') : [];
        if (file === undefined || workspace.textOf(file) === undefined) return piece;
        const node = button(
          '.place',
          'Go to that line',
          () => (editor.open(file, Number(line)), editor.focus()),
          piece,
        );
        // A stack has many, and the keyboard should get past them.
        return Object.assign(node, { tabIndex: index === 1 ? 0 : -1 });
      });
}
