// Debug: joins the debugger in a worker to the editor's margin, the console and its own pane.

import type { Overview } from '../../debugger/overview.ts';
import type { SourceLine } from '../../debugger/points.ts';
import type { Destination } from '../../debugger/session.ts';
import { pageWith } from '../../report/html.ts';
import { shortName } from '../../simulation/boot-disk.ts';
import { pathInPage } from '../paths.ts';
import type { Launch, Reply } from '../protocol.ts';
import { download } from './controls.ts';
import { DebuggerView } from './debugger-view.ts';
import { type Activity, type App, inputFor } from './app.ts';
import { isProgram } from './setup-bar.ts';
import type { Task } from './workers.ts';

const STALE = 'The code has changed since this run began. Press Debug to start again with the new code.';

const inPage = ({ file, line }: SourceLine): SourceLine => ({ file: pathInPage(file), line });

export class Debugger implements Activity {
  readonly view = new DebuggerView(
    (line) => this.command(line),
    () => this.task?.send({ type: 'interrupt' }),
  );
  private task: Task | undefined;
  private launch!: Launch;
  private overview: Overview | undefined;
  private seeksOwnCall = false;
  private reason = '';

  constructor(private readonly app: App) {
    app.editor.onToggle = (place) => this.toggle(place);
    app.workspace.onChange(() => this.task && (this.view.warning.textContent = STALE));
  }

  /** With no destination it goes to the first breakpoint, or with none of those to main. */
  start(launch: Launch, destination?: Destination): void {
    const { app } = this;
    app.begin(this, 'Debugger');
    app.console.clear();
    this.launch = launch;
    this.overview = undefined;
    this.reason = '';
    this.seeksOwnCall = destination === 'end';
    this.view.open();
    this.task = app.workers.start({ type: 'debug', launch, destination }, (reply) => this.onReply(reply));
    const breaks = Object.entries(app.editor.breakpoints).flatMap(([file, lines]) =>
      this.isPartOfRun(file) ? lines.map((line) => `break ${file}:${line}`) : [],
    );
    const first = destination !== undefined ? [] : breaks.length > 0 ? ['continue'] : ['start'];
    for (const line of [...breaks, ...first]) this.command(line);
    this.listenForCommands();
  }

  stop(): void {
    this.app.console.say('note', 'The debugger has been closed.');
    this.end();
  }

  end(): void {
    const { app } = this;
    this.task?.end();
    this.task = undefined;
    this.view.close();
    app.editor.showPresent(undefined);
    app.console.listen(undefined);
    app.finished(this);
  }

  private get prompt(): string {
    return `(pagelab ${this.overview?.language ?? 'C'})`;
  }

  /** The run's line numbers mean nothing in a file that has been edited since. */
  private isAsLaunched(file: string): boolean {
    const { workspace } = this.app;
    return workspace.textOf(file) !== undefined && workspace.changes[file] === this.launch.changes[file];
  }

  private isPartOfRun(file: string): boolean {
    if (!this.isAsLaunched(file)) return false;
    return (
      !isProgram(file) || this.launch.words.some((word) => [word, `${word.replace(/\.elf$/, '')}.c`].includes(file))
    );
  }

  private command(line: string): void {
    this.app.console.echo(`${this.prompt} `, line);
    this.view.setBusy();
    this.task?.send({ type: 'command', line });
  }

  private listenForCommands(): void {
    const take = (line: string): void => this.command(line);
    this.app.console.listen({ prompt: this.prompt, placeholder: 'a command, such as help', take });
  }

  private toggle(place: SourceLine): void {
    if (!this.task || !this.isPartOfRun(place.file)) return this.app.editor.toggle(place);
    const isThere = (each: SourceLine): boolean => pathInPage(each.file) === place.file && each.line === place.line;
    const numbers = this.overview?.points.filter(({ lines }) => lines?.some(isThere)).map(({ number }) => number) ?? [];
    this.command(numbers.length > 0 ? `delete ${numbers.join(' ')}` : `break ${place.file}:${place.line}`);
  }

  private onReply(reply: Reply): void {
    const { console, problems, workspace } = this.app;
    if (reply.type === 'console') console.write(reply.chunks);
    if (reply.type === 'problems') problems.goTo(reply.messages);
    if (reply.type === 'save-report') download(reply.name, pageWith(workspace.contents.report, reply.report));
    if (reply.type === 'progress') this.view.showProgress(reply.instructions);
    if (reply.type === 'overview') this.show(reply.overview);
    if (reply.type === 'ended') this.end();
    if (reply.type !== 'needs-input') return;
    this.view.setBusy('The program is waiting for a line of input in the console.');
    console.listen(inputFor(this.task!, console, () => (this.view.setBusy(), this.listenForCommands())));
    console.focus();
  }

  private show(overview: Overview): void {
    const { editor } = this.app;
    const hasChanged = (...keys: (keyof Overview)[]): boolean =>
      keys.some((key) => JSON.stringify(overview[key]) !== JSON.stringify(this.overview?.[key]));
    const hasMoved = overview.reason !== '' || hasChanged('events', 'instructions', 'stack');
    const isElsewhere = hasMoved || hasChanged('line');
    this.overview = overview;
    if (hasMoved) this.reason = overview.reason;
    this.view.show(overview, this.reason, shortName(this.launch.words[0]));
    this.listenForCommands();

    const marks = Object.fromEntries(Object.entries(editor.breakpoints).filter(([file]) => !this.isPartOfRun(file)));
    for (const { file, line } of overview.points.flatMap(({ lines = [] }) => lines.map(inPage))) {
      if (this.isAsLaunched(file)) marks[file] = [...new Set([...(marks[file] ?? []), line])];
    }
    editor.showBreakpoints(marks);
    // Setting a breakpoint in another file does not take the user away from it.
    const place = overview.line && inPage(overview.line);
    if (isElsewhere) editor.showPresent(place && this.isAsLaunched(place.file) ? place : undefined);
    if (this.seeksOwnCall) this.selectOwnCall(overview);
  }

  /** A failure is often noticed some calls below the student's own. */
  private selectOwnCall({ kernelFiles }: Overview): void {
    const { contents, paths, changes } = this.app.workspace;
    const own = paths.filter(
      (path) => path.startsWith('kernel/') && (path in changes || contents.lab?.editable.includes(path)),
    );
    const number = kernelFiles.findIndex((file) => own.includes(file));
    this.seeksOwnCall = false;
    if (number > 0) this.command(`frame ${number}`);
  }
}
