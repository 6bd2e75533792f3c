// The parts of the page that Run, Debug and Check share. Only one of those three activities runs at a time.

import type { ConsolePane, Listener } from './console.ts';
import type { Editor } from './editor.ts';
import type { Problems } from './problems.ts';
import type { Task, Workers } from './workers.ts';
import type { Workspace } from './workspace.ts';

export interface Activity {
  /** For the Stop button. It may take a moment, to end well. */
  stop(): void;
  /** At once, as another is about to begin. */
  end(): void;
}

export type PaneName = 'Handout' | 'Results' | 'Pictures' | 'Debugger' | 'Help';

export interface App {
  readonly workspace: Workspace;
  readonly editor: Editor;
  readonly problems: Problems;
  readonly console: ConsolePane;
  readonly workers: Workers;
  /** Ends the activity that is under way, if there is one. */
  begin(activity: Activity, pane: PaneName): void;
  finished(activity: Activity): void;
}

/** Sends what is typed to the programs of `task`. */
export function inputFor(task: Task, console: ConsolePane, afterwards: () => void = () => {}): Listener {
  const send = (line?: string): void => {
    if (line !== undefined) console.echo('', line);
    task.send({ type: 'input', line });
    afterwards();
  };
  return { prompt: 'input', placeholder: 'a line for the program', take: send, end: send };
}
