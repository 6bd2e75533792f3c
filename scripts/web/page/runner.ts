// Run: the programs' output goes to the console, and the report's pictures follow the run as it goes.

import type { RunReport } from '../../report/data.ts';
import { pageWith } from '../../report/html.ts';
import { element, fill } from '../../report/page/dom.ts';
import { RunView } from '../../report/page/run-view.ts';
import type { Launch, Reply } from '../protocol.ts';
import { action, download } from './controls.ts';
import { type Activity, type Desk, inputFor } from './desk.ts';
import type { Task } from './workers.ts';

/** A run that has not heeded Stop by then is stuck. */
const PATIENCE_MS = 2000;

/** By a run's end its memory is empty. So it opens at the first copy or eviction, or where the fewest frames were free. */
function openingStep({ steps }: RunReport): number {
  const landmarks = ['cow-copy', 'evict'].map((wanted) => steps.findIndex(({ type }) => type === wanted));
  const landmark = landmarks.find((position) => position >= 0);
  if (landmark !== undefined) return landmark;
  let [free, fewest, fullest] = [Infinity, Infinity, 0];
  for (const [position, { patches }] of steps.entries()) {
    free = patches.find(({ path }) => path.join() === 'counts,free')?.value ?? free;
    if (free < fewest) [fewest, fullest] = [free, position];
  }
  return fullest;
}

export class Runner implements Activity {
  readonly node = element('div.pictures');
  private task: Task | undefined;
  private view: RunView | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly desk: Desk,
    private readonly debugFailure: (launch: Launch) => void,
  ) {
    this.showHint('Run shows here what happens in memory.');
  }

  start(launch: Launch, audit: boolean): void {
    const { desk } = this;
    desk.begin(this, 'Pictures');
    desk.console.clear();
    this.showHint('Starting…');
    this.task = desk.workers.start({ type: 'run', launch, audit }, (reply) => this.onReply(reply, launch));
    desk.console.listen(inputFor(this.task, desk.console));
  }

  stop(): void {
    this.task?.send({ type: 'interrupt' });
    this.timer ??= setTimeout(() => (this.desk.console.say('note', 'The run was stopped.'), this.end()), PATIENCE_MS);
  }

  end(): void {
    clearTimeout(this.timer);
    this.task?.end();
    this.task = this.timer = undefined;
    if (!this.view) this.showHint('Nothing has run. The console says why.');
    this.desk.console.listen(undefined);
    this.desk.finished(this);
  }

  private showHint(words: string): void {
    this.view?.destroy();
    this.view = undefined;
    fill(this.node, [element('p.empty', words)]);
  }

  private onReply(reply: Reply, launch: Launch): void {
    const { console, problems } = this.desk;
    if (reply.type === 'console') console.write(reply.pieces);
    if (reply.type === 'problems') problems.goTo(reply.messages);
    if (reply.type === 'needs-input') console.focus();
    if (reply.type === 'report') this.draw(reply.report);
    if (reply.type !== 'ended') return;

    this.end();
    const { stats, hasKernelFailed } = reply;
    if (hasKernelFailed)
      console.offer(action('Go to that moment', 'Open it in the debugger', () => this.debugFailure(launch)));
    const report = this.view?.report;
    if (!report) return;
    const page = (): string => pageWith(this.desk.workspace.contents.report, report);
    this.node.append(
      element(
        'p.buttons',
        action('Save these pictures', 'As a page of their own', () => download('report.html', page())),
        stats &&
          action('Save the counters', 'As --stats writes them', () =>
            download('stats.json', `${JSON.stringify(stats, null, 2)}\n`),
          ),
      ),
    );
  }

  private draw(report: RunReport): void {
    const isFollowing = this.view?.isAtTheEnd ?? true;
    if (this.view) this.view.extend(report);
    else fill(this.node, [(this.view = new RunView(report, { hasCommandLine: false })).node]);
    if (isFollowing) this.view.goTo(report.summary === '' || this.timer ? Infinity : openingStep(this.view.report));
  }
}
