// The ways in and out of the page: exported work, opened files, links, and a lab's patch.

import { MEBIBYTE } from '../../common/bytes.ts';
import { decodeText } from '../../common/decode-text.ts';
import { pick } from '../../common/files.ts';
import { UserError } from '../../common/user-error.ts';
import { makePatch } from '../../course/runner/make-patch.ts';
import { element } from '../../report/page/dom.ts';
import { linkFromText, linkToText } from '../link.ts';
import { type Changes, freeName, isProgramFile, merge, type Setup, workFromText, workToText } from '../work.ts';
import { action, download, labelled, openDialog, textField } from './controls.ts';
import type { Editor } from './editor.ts';
import type { Notices } from './notices.ts';
import type { Problems } from './problems.ts';
import type { SetupBar } from './setup-bar.ts';
import type { Workspace } from './workspace.ts';

const MAX_OPENED = 4 * MEBIBYTE;

export class FileMenu {
  readonly node: HTMLElement;

  constructor(
    private readonly workspace: Workspace,
    private readonly editor: Editor,
    private readonly setupBar: SetupBar,
    private readonly notices: Notices,
    private readonly problems: Problems,
  ) {
    const picker = Object.assign(document.createElement('input'), { type: 'file', hidden: true });
    picker.addEventListener('change', () => {
      const [file] = picker.files!;
      if (file) void notices.attempt('open', () => this.open(file)).then(() => (picker.value = ''));
    });
    this.node = element(
      'div.file-menu',
      workspace.contents.lab && action('Download patch', 'The file to hand in', () => void this.downloadPatch()),
      action('Export', 'Download all your work, to keep or to open elsewhere', () => this.exportWork()),
      action('Open', 'Exported work, or a source file', () => picker.click()),
      action(
        'Link',
        'A link to this program with its options',
        () => void notices.attempt('link', () => this.showLink()),
      ),
      picker,
    );
  }

  exportWork(): void {
    const lab = this.workspace.contents.lab?.name;
    download(
      `${lab ?? 'work'}.pagelab.json`,
      workToText({ lab, files: this.workspace.changes, setup: this.setupBar.setup }),
    );
  }

  /** It never takes the place of a file that the user has. */
  followLink(text: string): void {
    const { workspace } = this;
    const link = linkFromText(text);
    if (!link) return;
    const source =
      link.source ?? (workspace.isGiven(link.program) ? workspace.contents.files[link.program] : undefined);
    if (source === undefined) throw new UserError(`The link names ${link.program}, which is no bundled program.`);
    const program = freeName(link.program, (path) => (workspace.textOf(path) ?? source) !== source);
    workspace.set(program, source);
    this.take({ program, args: link.args, options: link.options });
  }

  private take(setup: Setup): void {
    this.setupBar.show(setup);
    this.editor.open(setup.program);
  }

  private async downloadPatch(): Promise<void> {
    const { lab, files } = this.workspace.contents;
    const [starter, { own }] = [pick(files, lab!.editable), this.workspace];
    const changed = Object.keys({ ...starter, ...own }).filter((path) => own[path] !== starter[path]);
    if (changed.length === 0)
      return this.notices.show('patch', 'warning', "There is no patch: you have not changed the lab's files yet.");
    download(`${lab!.name}.patch`, makePatch(starter, own, { lab: lab!.name, edition: lab!.edition }));
    this.notices.show(
      'patch',
      'info',
      `${lab!.name}.patch has your changes to ${changed.join(', ')}. Hand it in as your instructor says.`,
    );
    const error = await this.problems.errorIn(changed.filter((path) => path in own));
    if (!error) return;
    const cause = `${error.file}:${error.line} does not compile (${error.message})`;
    this.notices.show('patch', 'warning', `${lab!.name}.patch has been saved, but it would score 0: ${cause}.`);
  }

  private showLink(): void {
    const { setup } = this.setupBar;
    const source =
      setup.program in this.workspace.changes || !isProgramFile(setup.program)
        ? this.workspace.textOf(setup.program)
        : undefined;
    const program = setup.program.replace(/.*\//, '');
    const value = `${location.href.replace(/#.*/, '')}#${linkToText({ ...setup, program, source })}`;
    const field = textField({ value, readonly: '' });
    const place =
      location.protocol === 'file:'
        ? ' This page is on your own disk, so for others to follow the link, put the page on a web server first.'
        : '';
    openDialog(
      'A link to this program',
      labelled('Link', field),
      element('p.hint', `It carries ${program}, its arguments and the options, and no other file.${place}`),
    );
    field.select();
  }

  private async open(file: File): Promise<void> {
    const { workspace, notices } = this;
    if (file.size > MAX_OPENED)
      throw new UserError(`${file.name} is larger than the limit of ${MAX_OPENED / MEBIBYTE} MiB.`);
    const text = decodeText(new Uint8Array(await file.arrayBuffer()));
    const { files, setup } = /\.([chs]|ts|asm)$/i.test(file.name)
      ? { files: this.asSource(file.name, text), setup: undefined }
      : this.asWork(file.name, text);
    const { merged, copies } = merge({}, files, workspace.changes);
    workspace.replace(merged);
    const paths = Object.keys(files).filter((path) => files[path] !== null);
    if (setup) this.take(setup);
    const shown = paths.find((path) => !setup || !isProgramFile(path));
    if (shown) this.editor.open(shown);
    const kept = Array.from(copies, ([path, copy]) => ` What you had in ${path} is now in ${copy}.`);
    notices.show('open', 'info', `Opened ${paths.join(', ') || 'work with no changes in it'}.`, ...kept);
  }

  /** A file of the kernel is known by its name. */
  private asSource(name: string, text: string): Changes {
    const { workspace } = this;
    const inKernel = workspace.paths.filter(
      (path) => path.endsWith(`/${name.replace(/ ?\(\d+\)(?=\.ts$)/, '')}`) && workspace.mayEdit(path),
    );
    const path = name.endsWith('.ts')
      ? inKernel.length === 1 && inKernel[0]
      : name.replace(/[^\w.-]+/g, '_').replace(/^\W/, '_');
    if (!path || !workspace.mayEdit(path))
      throw new UserError(`${name} is not the name of one file that you may change here.`);
    return { [path]: text };
  }

  private asWork(name: string, text: string): { files: Changes; setup?: Setup } {
    const { workspace } = this;
    if (!/^\s*\{/.test(text)) {
      throw new UserError(
        `${name} cannot be opened. Open takes exported work (.pagelab.json), or a .c, .h, .s or .ts file.`,
      );
    }
    const work = workFromText(text, name);
    const nameOf = (lab?: string): string =>
      lab === undefined ? 'the page with no lab' : `the lab ${lab.slice(0, 60)}`;
    const paths = Object.keys(work.files);
    const { lab } = workspace.contents;
    if (work.lab !== lab?.name && !paths.every(isProgramFile)) {
      throw new UserError(`${name} holds a kernel for ${nameOf(work.lab)}, and this is ${nameOf(lab?.name)}.`);
    }
    const stray = paths.find(
      (path) => !workspace.mayEdit(path) || (work.files[path] === null && !workspace.mayDelete(path)),
    );
    if (stray) throw new UserError(`${name} changes ${stray}, which cannot be changed here.`);
    return work;
  }
}
