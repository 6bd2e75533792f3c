// Debug: the command line's debugger, with its commands coming from the page.

import { toUtf8 } from '../../common/bytes.ts';
import { runAsyncSession } from '../../debugger/async-session.ts';
import type { Overview } from '../../debugger/overview.ts';
import { Timeline } from '../../debugger/timeline.ts';
import { explainCrash } from '../../simulation/crash.ts';
import { settle } from '../../simulation/execute.ts';
import { bytesOfLine } from '../../simulation/input.ts';
import type { RequestOf } from '../protocol.ts';
import { type Channel, takeConsole } from './channel.ts';
import { placesOf, type Tools } from './tools.ts';

export async function debug(
  tools: Tools,
  channel: Channel,
  { launch, destination }: RequestOf<'debug'>,
): Promise<void> {
  const { commands, write } = channel;
  const print = (text: string): void => channel.say('note', text);
  takeConsole(() => {});
  const request = tools.planOf(launch, print);
  let isInterrupted = false;
  channel.onInterrupt = () => (isInterrupted = true);
  const show = (overview: Overview): void => {
    isInterrupted = false;
    channel.send({ type: 'overview', overview });
  };

  try {
    const { plan } = await settle(request, { input: () => new Uint8Array(), pause: channel.pause });
    const timeline = new Timeline(plan, request.code, {
      placesOf,
      readFile: tools.readerOf(launch.changes),
      saveReport: (name, report) => channel.send({ type: 'save-report', name, report }),
      write,
      report: print,
      input: () => bytesOfLine(channel.input.items.shift()),
      takeInterruption() {
        const wasInterrupted = isInterrupted;
        isInterrupted = false;
        return wasInterrupted;
      },
    });
    takeConsole((line) => timeline.log(toUtf8(line)));
    const printError = (text: string): void => channel.say('error', text);
    const inputIsReady = (): Promise<void> => channel.inputIsReady();
    const pause = (): Promise<unknown> => {
      channel.send({ type: 'progress', instructions: timeline.now.instructions });
      return channel.pause();
    };
    await runAsyncSession(
      timeline,
      { commands, print, printError, repeats: true, show, inputIsReady, pause },
      destination,
    );
  } catch (error) {
    throw explainCrash(error, placesOf);
  }
  channel.send({ type: 'ended' });
}
