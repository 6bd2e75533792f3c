// Watches a run from before its first step, and gathers what its report shows.

import { CYCLES_PER_SECOND } from '../../machine/options.ts';
import { shortName } from '../simulation/boot-disk.ts';
import type { Result, Simulation } from '../simulation/simulation.ts';
import { summarise } from '../simulation/summary.ts';
import { MAX_FRAMES, type RunReport } from './data.ts';
import { FaultLines } from './fault-lines.ts';
import { Samples } from './samples.ts';
import { TouchRecorder } from './touches.ts';
import { DetailWindow, type WindowChoice } from './window.ts';
import { type MemorySource, memorySourceOf } from './memory-source.ts';

const MAX_TITLE = 200;

export class RunRecorder {
  private readonly source: MemorySource;
  private readonly detail: DetailWindow;
  private readonly samples: Samples;
  private readonly touches: TouchRecorder;
  private readonly faultLines: FaultLines;
  private events = 0;
  private finalCharts: RunReport['charts'] | undefined;

  constructor(
    private readonly simulation: Simulation,
    choice: WindowChoice,
  ) {
    this.source = memorySourceOf(simulation);
    this.detail = new DetailWindow(simulation, this.source, choice);
    this.samples = new Samples(simulation, this.source);
    this.touches = new TouchRecorder(simulation, choice.isLive);
    this.faultLines = new FaultLines(simulation);
    this.source.listen((event) => {
      this.detail.note(event, ++this.events);
      this.samples.note(event);
      this.touches.note(event);
      this.faultLines.note(event);
    });
  }

  /** For a live run, between two of its steps. */
  snapshot(): void {
    this.detail.snapshot(this.events);
  }

  /** Shutting the kernel down lets more time pass, which the charts should not show. */
  stop(): void {
    this.finalCharts = this.samples.charts();
  }

  /** Of the run so far. `failure` tells of the finding or panic that ended it. */
  report(result?: Result, failure?: string): RunReport {
    const { simulation, source, events } = this;
    const { programs, settings } = simulation.plan;
    const commands = programs.map(({ name, args = [] }) => [shortName(name), ...args].join(' '));
    const seconds = simulation.machine.inspect.cycles / CYCLES_PER_SECOND;
    return {
      title: `${commands.join(' + ').slice(0, MAX_TITLE)}, in ${settings.frames} frames`,
      summary: result ? summarise(result.stats, settings).trim() : '',
      frames: settings.frames,
      framesShown: Math.min(settings.frames, MAX_FRAMES),
      isFromMachine: source.framesMapped !== undefined,
      watermarks: source.inspect.watermarks(),
      events,
      steps: this.detail.steps,
      charts: this.finalCharts ?? this.samples.charts(),
      touches: this.touches.touches(),
      faultLines: this.faultLines.lines(),
      finding: failure === undefined ? undefined : { event: events, seconds, message: failure },
    };
  }
}
