// `--report`: watches a run, and writes its page.

import { CYCLES_PER_SECOND } from '../../machine/options.ts';
import { OutputFile } from '../host/output-file.ts';
import { messageOf } from '../host/user-error.ts';
import type { Attachment } from '../run/attachment.ts';
import { explainCrash } from '../run/crash.ts';
import { shortName } from '../run/boot-disk.ts';
import type { Simulation } from '../run/simulation.ts';
import { summarise } from '../run/summary.ts';
import type { RunReport } from './data.ts';
import { FaultLines } from './fault-lines.ts';
import { pageOf } from './html.ts';
import { MAX_FRAMES } from './pictures.ts';
import { Samples } from './samples.ts';
import { TouchRecorder } from './touches.ts';
import { DetailWindow, parseWindow } from './window.ts';
import { witnessOf } from './witness.ts';

const MAX_TITLE = 200;

export function reportTo(path: string, window: string | undefined): (simulation: Simulation) => Attachment {
  const choice = parseWindow(window);
  return (simulation) => {
    const file = new OutputFile(path);
    const witness = witnessOf(simulation);
    const detail = new DetailWindow(simulation, witness, choice);
    const samples = new Samples(simulation, witness);
    const touches = new TouchRecorder(simulation);
    const faultLines = new FaultLines(simulation);
    let events = 0;
    witness.listen((event) => {
      detail.note(event, ++events);
      samples.note(event);
      touches.note(event);
      faultLines.note(event);
    });

    // Shutting the kernel down lets more time pass, which the charts should not show.
    let charts: RunReport['charts'] | undefined;
    return {
      stopped: () => void (charts = samples.charts()),
      close(result, error) {
        const { programs, settings } = simulation.plan;
        const commands = programs.map(({ name, args = [] }) => [shortName(name), ...args].join(' '));
        const seconds = simulation.machine.inspect.cycles / CYCLES_PER_SECOND;
        const report: RunReport = {
          title: `${commands.join(' + ').slice(0, MAX_TITLE)}, in ${settings.frames} frames`,
          summary: result ? summarise(result.stats, settings).trim() : '',
          frames: settings.frames,
          framesShown: Math.min(settings.frames, MAX_FRAMES),
          isFromMachine: witness.framesMapped !== undefined,
          watermarks: witness.inspect.watermarks(),
          events,
          firstEvent: choice.first,
          steps: detail.steps,
          charts: charts ?? samples.charts(),
          touches: touches.touches(),
          faultLines: faultLines.lines(),
          finding:
            error === undefined ? undefined : { event: events, seconds, message: messageOf(explainCrash(error)) },
        };
        file.write(pageOf('run', report));
        file.commit();
      },
    };
  };
}
