// Above the editor: chooses the file, and adds, restores and deletes one.

import { messageOf } from '../../common/user-error.ts';
import { element, fill } from '../../report/page/dom.ts';
import { isProgramFile } from '../work.ts';
import { action, group, labelled, openDialog, textField } from './controls.ts';
import type { Editor } from './editor.ts';
import type { Workspace } from './workspace.ts';

const NEW_C = '#include <stdio.h>\n\nint main(void) {\n    printf("hello\\n");\n    return 0;\n}\n';
const NEW_ASSEMBLY = '    .text\n    .globl main\nmain:\n    li a0, 0\n    ret\n';

const firstTextOf = (path: string): string =>
  path.endsWith('.c') ? NEW_C : /\.(s|asm)$/i.test(path) ? NEW_ASSEMBLY : '';

export class FileBar {
  readonly node: HTMLElement;
  private readonly choice = document.createElement('select');
  private readonly readOnly = element('span.read-only', 'read-only');
  private readonly restore = action('Restore', 'Put back the original text of this file', () => this.restoreFile());
  private readonly remove = action('Delete', 'Delete this file', () => this.deleteFile());
  private listed = '';

  constructor(
    private readonly workspace: Workspace,
    private readonly editor: Editor,
    saved: HTMLElement,
  ) {
    this.choice.addEventListener('change', () => this.choose(this.choice.value));
    const add = action('New', 'Add a program, a header or a kernel file', () => this.askForName());
    this.node = element(
      'div.file-bar',
      labelled('File', this.choice),
      add,
      this.restore,
      this.remove,
      this.readOnly,
      saved,
    );
  }

  refresh(): void {
    const { workspace, editor } = this;
    const { changes, paths } = workspace;
    const listed = JSON.stringify([paths, Object.keys(changes)]);
    if (listed !== this.listed) fill(this.choice, this.groups());
    this.listed = listed;
    this.choice.value = editor.path;
    this.readOnly.hidden = workspace.mayEdit(editor.path);
    this.restore.hidden = !(editor.path in changes && workspace.isGiven(editor.path));
    this.remove.hidden = !workspace.mayDelete(editor.path);
  }

  private groups(): HTMLElement[] {
    const { workspace } = this;
    const { changes, contents } = workspace;
    const kinds: [string, (path: string) => boolean][] = [
      [
        "The lab's files",
        (path) => contents.lab !== undefined && path.startsWith('kernel/') && workspace.mayEdit(path),
      ],
      ['Your files', (path) => !workspace.isGiven(path)],
      ['Bundled programs', isProgramFile],
      ['The kernel', (path) => /^(kernel|machine)\//.test(path)],
      ["The lab's tests", (path) => /^(tests|probes)\//.test(path)],
      ['The C library', () => true],
    ];
    const kindOf = (path: string): string => kinds.find(([, has]) => has(path))![0];
    const optionFor = (path: string): HTMLOptionElement => {
      const note =
        changes[path] === null ? ' (deleted)' : path in changes && workspace.isGiven(path) ? ' (edited)' : '';
      return new Option(path.replace(/^<pagelab>\/userland\//, '') + note, path);
    };
    const all = Object.keys({ ...contents.files, ...changes }).sort();
    return kinds.flatMap(([kind]) => group(kind, all.filter((path) => kindOf(path) === kind).map(optionFor)));
  }

  private choose(path: string): void {
    const { workspace } = this;
    if (workspace.changes[path] === null && confirm(`${path} was deleted. Do you want its original text back?`)) {
      workspace.set(path, workspace.contents.files[path]);
    }
    this.editor.open(path);
    this.refresh();
  }

  private askForName(): void {
    const [name, trouble] = [textField({ placeholder: 'mine.c' }), element('p.trouble')];
    const form = element('form', labelled('Name', name), element('button', 'Add'), trouble);
    const hint = element(
      'p.hint',
      "A program's name ends in .c or .s, and a header's name ends in .h. A kernel file has a path such as kernel/vm/mine.ts.",
    );
    const dialog = openDialog('A new file', form, hint);
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      const path = name.value.trim() || name.placeholder;
      try {
        this.workspace.add(path, firstTextOf(path));
      } catch (error) {
        return void (trouble.textContent = messageOf(error));
      }
      dialog.close();
      this.editor.open(path);
      this.editor.focus();
    });
  }

  private restoreFile(): void {
    const { path } = this.editor;
    if (!confirm(`Throw away your changes to ${path}?`)) return;
    this.workspace.set(path, this.workspace.contents.files[path]);
    this.editor.focus();
  }

  private deleteFile(): void {
    const { path } = this.editor;
    if (!confirm(`Delete ${path}?`)) return;
    this.workspace.set(path, null);
    this.editor.focus();
  }
}
