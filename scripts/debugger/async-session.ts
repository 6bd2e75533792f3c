// A session for a host that cannot block, as a browser cannot.
//
// A run stops in the middle of the kernel, where nothing can be awaited. So when the commands run out, it is replayed,
// and waits before the iteration of the kernel's main loop in which it had stopped. That takes place while the user thinks.

import type { Queue } from '../common/queue.ts';
import type { Moves } from './move.ts';
import { type Overview, overviewOf } from './overview.ts';
import { errorMessageOf, type Destination, type Prompt, Session } from './session.ts';
import type { Timeline } from './timeline.ts';

export interface AsyncHost extends Omit<Prompt, 'readLine'> {
  readonly commands: Queue<string>;
  /** All the commands so far have been carried out. */
  show(overview: Overview): void;
  /** Settles when there is input for the programs. */
  inputIsReady(): Promise<void>;
  /** Lets the host see to its own events. */
  pause(): Promise<unknown>;
}

const PAUSE_EVERY_MS = 50;

/** Ends with `quit`. */
export async function runAsyncSession(timeline: Timeline, host: AsyncHost, destination?: Destination): Promise<void> {
  const { commands } = host;
  let iterationToWaitAt: number | undefined;

  function* script(): Moves {
    const session = new Session(timeline, (text) => void (text !== '' && host.print(text)));
    yield* session.open(destination);
    while (!session.hasQuit) {
      if (commands.items.length > 0) yield* session.execute(commands.items.shift()!, host);
      else yield* rest(session);
    }
  }

  function* attempt(moves: Moves): Moves {
    try {
      yield* moves;
    } catch (error) {
      host.printError(errorMessageOf(error));
    }
  }

  function* rest(session: Session): Moves {
    yield* attempt(session.catchUp());
    host.show(yield* overviewOf(session));
    iterationToWaitAt = timeline.iterations;
    yield* attempt(session.replay());
    iterationToWaitAt = undefined;
  }

  let nextPause = 0;
  for (const need of timeline.playIterations(script())) {
    if (need === 'input') await host.inputIsReady();
    else if (timeline.iterations === iterationToWaitAt) await commands.ready();
    else if (Date.now() < nextPause) continue;
    else await host.pause();
    nextPause = Date.now() + PAUSE_EVERY_MS;
  }
}
