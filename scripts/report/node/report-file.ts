// `--report`: watches a run, and writes its page.

import { messageOf } from '../../common/user-error.ts';
import { RunRecorder } from '../recorder.ts';
import { parseWindow } from '../window.ts';
import type { Attach } from '../../simulation/attachment.ts';
import { explainCrash } from '../../simulation/crash.ts';
import { kernelPlaces } from '../../simulation/node/kernel-place.ts';
import { OutputFile } from '../../common/node/output-file.ts';
import { pageOf } from './page-assets.ts';

export function reportTo(path: string, window: string | undefined): Attach {
  const choice = parseWindow(window);
  return (simulation) => {
    const file = new OutputFile(path);
    const recorder = new RunRecorder(simulation, choice);
    return {
      stopped: () => recorder.stop(),
      close(result, error) {
        const failure = error === undefined ? undefined : messageOf(explainCrash(error, kernelPlaces));
        file.write(pageOf('run', recorder.report(result, failure)));
        file.commit();
      },
    };
  };
}
