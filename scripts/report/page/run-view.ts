// The report of a run: lays the parts out, and keeps them at the same step. The run may still be going.

import { duration, grouped } from '../../common/text.ts';
import type { RunReport, ReportStep } from '../data.ts';
import { Chart } from './chart.ts';
import { button, type Child, element, fill, panel, table } from './dom.ts';
import { MomentView } from './moment-view.ts';
import { Player } from './player.ts';
import { runCharts, secondsOf } from './run-charts.ts';
import { touchMap } from './touch-map.ts';

/** The kinds of event that a lecture jumps between. */
const LANDMARKS = { fault: 'fault', evict: 'eviction', 'cow-copy': 'copy', 'frame-copy': 'copy', spawn: 'new process' };

export interface Setting {
  /** Whether the reader could run it again with another window. */
  readonly hasCommandLine: boolean;
  /** Where keys steer it, if not only within the report. */
  readonly keys?: HTMLElement;
}

export class RunView {
  readonly node = element('div.report');
  private readonly steps: ReportStep[] = [];
  private readonly player: Player;
  private readonly moment: MomentView;
  private readonly charts: Chart[] = [];
  private touches!: ReturnType<typeof touchMap>;
  private readonly sentence = element('p.sentence');
  private readonly clock = element('p.clock');
  private readonly notice = element('p.notice');
  private readonly jumps = element('div.jumps');
  private readonly parts = { finding: element('div.part'), touches: element('div.part'), totals: element('div.part') };

  constructor(
    private whole: RunReport,
    private readonly setting: Setting,
  ) {
    this.player = new Player(0, (position) => this.show(position), setting.keys ?? this.node);
    this.moment = new MomentView(whole, this.steps, (position) => this.goTo(position));
    this.extend(whole);
    const { finding, touches, totals } = this.parts;
    const hasSteps = this.steps.length > 0;
    const heading = element('div.heading', element('h1', whole.title), this.clock, this.jumps);
    const charts = this.charts.map(({ node }) => node);
    fill(this.node, [
      element('header', heading, hasSteps && this.player.node, this.sentence, this.notice),
      element('div.panels', finding, ...(hasSteps ? this.moment.nodes : []), touches, ...charts, totals),
    ]);
  }

  get report(): RunReport {
    return this.whole;
  }

  get isAtTheEnd(): boolean {
    return this.player.position >= this.steps.length - 1;
  }

  /** Takes the report of a later moment, which has only the steps that are new. */
  extend(later: RunReport): void {
    for (const step of later.steps) this.steps.push(step);
    const report = (this.whole = { ...later, steps: this.steps });
    this.player.growTo(this.steps.length);
    const now = (): number | undefined => this.steps[this.player.position]?.cycle;
    for (const [index, options] of runCharts(report, now, (event) => this.goToEvent(event)).entries()) {
      if (this.charts[index]) this.charts[index].replace(options);
      else this.charts.push(new Chart(options));
    }
    this.touches = touchMap(report.touches);
    fill(this.parts.touches, [this.touches.node]);
    fill(this.parts.totals, totalsOf(report));
    fill(this.jumps, this.jumpButtons());
    fill(this.notice, this.describeDetail());

    const { finding } = report;
    if (!finding) return;
    const title = `The run stopped after event ${grouped(finding.event)}`;
    fill(this.parts.finding, [panel('finding.wide', title, element('pre', finding.message))]);
    this.player.track.append(button('.finding-mark', title, () => this.goToEvent(finding.event), '✖ finding'));
  }

  goTo(position: number): void {
    if (this.steps.length > 0) this.player.goTo(position);
  }

  destroy(): void {
    this.player.pause();
    for (const chart of this.charts) chart.destroy();
    this.node.remove();
  }

  private goToEvent(event: number): void {
    const position = this.steps.findLastIndex((step) => step.event <= event);
    if (this.steps[position]?.event === event || !this.setting.hasCommandLine) return this.goTo(position);
    fill(this.notice, [
      `Event ${grouped(event)} is outside the events that this report shows in detail. To see it, run the command again with `,
      element('code', `--report-window ${event}`),
    ]);
  }

  private show(position: number): void {
    const { event, sentence, cycle, instruction } = this.steps[position];
    this.sentence.textContent = `${sentence[0].toUpperCase()}${sentence.slice(1)}.`;
    this.clock.textContent = `Event ${grouped(event)} of ${grouped(this.whole.events)}, at ${duration(secondsOf(cycle))}`;
    this.moment.show(position);
    for (const chart of this.charts) chart.redraw();
    this.touches.show(instruction);
  }

  private jumpButtons(): HTMLElement[] {
    const { steps, player } = this;
    const kinds = Object.entries(LANDMARKS).filter(([type]) => steps.some((step) => step.type === type));
    return kinds.map(([type, name]) => {
      const jump = (): void => {
        const next = steps.findIndex((step, index) => index > player.position && step.type === type);
        player.goTo(next >= 0 ? next : steps.findIndex((step) => step.type === type));
      };
      return button(`.next-${type}`, `Go to the next ${name}`, jump, `next ${name}`);
    });
  }

  private describeDetail(): Child[] {
    const detail = this.steps.filter(({ type }) => type !== 'snapshot');
    if (detail.length >= this.whole.events) return [];
    const covered =
      detail.length > 0
        ? `Full detail covers events ${grouped(detail[0].event)} to ${grouped(detail.at(-1)!.event)}. The charts shade these events.`
        : 'The run has no events in the chosen window.';
    if (!this.setting.hasCommandLine)
      return [`${covered} After these events there are only snapshots. The debugger can stop at any event.`];
    return [
      `${covered} The charts cover the whole run. To choose other events, use `,
      element('code', '--report-window FIRST:COUNT'),
    ];
  }
}

function totalsOf({ faultLines, summary }: RunReport): Child[] {
  const rows = faultLines.map(({ place, inFunction, major, minor }) => [
    element('code', place),
    inFunction,
    grouped(major),
    grouped(minor),
  ]);
  return [
    panel('fault-lines', 'Faults by source line', table(['line', 'function', 'major', 'minor'], rows)),
    summary !== '' && panel('summary', 'Summary', element('pre', summary)),
  ];
}
