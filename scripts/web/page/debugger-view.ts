// The debugger's pane. Each of its buttons only types a command.

import { grouped } from '../../common/text.ts';
import type { Overview } from '../../debugger/overview.ts';
import { MAX_FRAMES } from '../../report/data.ts';
import { button, element, fill, panel, withAttributes } from '../../report/page/dom.ts';
import { describeFrame, describeMappings, FrameGrid } from '../../report/page/frame-grid.ts';
import { action, setEnabled } from './controls.ts';

/** The word on a button, its command, and what that does. The button that goes back has `reverse-` before it. */
const MOVES = [
  ['Step', 'step', 'one line, and enter calls'],
  ['Next', 'next', 'one line, and pass over calls'],
  ['Finish', 'finish', 'out of this function'],
  ['Event', 'kstep', 'one kernel event'],
  ['Continue', 'continue', 'to a breakpoint'],
];
const CATCHES = { fault: 'page faults', cow: 'copy-on-write', evict: 'evictions', syscall: 'system calls' };

export class DebuggerView {
  readonly node = element('div.debugger');
  private readonly commandButtons: HTMLElement[] = [];
  private readonly pauseButton: HTMLElement;
  private readonly controls: HTMLElement;
  private readonly catches: HTMLElement;
  private readonly clock = withAttributes(element('p.clock'), { role: 'status' });
  private readonly stack = element('div.stack');
  private readonly variables = element('pre.variables');
  private readonly points = element('div.points');
  private readonly memory = element('div');
  readonly warning = element('p.trouble');
  private readonly aboutFrame = element('p.about-frame');
  private grid: FrameGrid | undefined;
  private chosenFrame: number | undefined;
  private overview!: Overview;
  private isWorking = false;

  constructor(
    private readonly command: (line: string) => void,
    pause: () => void,
  ) {
    const commandButton = (words: string, line: string, title: string): HTMLElement => {
      const node = action(words, `${title} (${line})`, () => command(line));
      this.commandButtons.push(node);
      return node;
    };
    const back = MOVES.map(([word, line, what]) =>
      commandButton(`◀ ${word} back`, `reverse-${line}`, `Go back ${what}`),
    );
    const forward = MOVES.map(([word, line, what]) => commandButton(`${word} ▶`, line, `Go forward ${what}`));
    this.pauseButton = action('Pause', 'Interrupt the command that is running', pause);
    const catches = Object.entries(CATCHES).map(([topic, words]) =>
      commandButton(words, `catch ${topic}`, `Continue stops at ${words}`),
    );
    this.controls = element(
      'div.controls',
      element('div.moves', ...forward, ...back),
      this.warning,
      element('div.state', this.clock, this.pauseButton),
    );
    this.catches = element('p.catches', 'Stop at ', ...catches);
    this.close();
  }

  open(): void {
    this.grid = this.chosenFrame = undefined;
    for (const part of [this.stack, this.variables, this.points, this.memory, this.warning]) part.replaceChildren();
    fill(this.node, [
      this.controls,
      element(
        'div.parts',
        panel('', 'Stack', this.stack),
        panel('', 'Variables', this.variables),
        this.memory,
        panel('', 'Breakpoints', this.points, this.catches),
      ),
    ]);
    this.setBusy();
  }

  close(): void {
    const how =
      'Debug steps through the program and the kernel, forwards and backwards. To set a breakpoint, click a line number or press F9.';
    fill(this.node, [element('p.empty', how)]);
  }

  /** `waitsFor` says what the command needs from the user, if it is not simply working. */
  setBusy(waitsFor?: string): void {
    this.isWorking = waitsFor === undefined;
    for (const commandButton of this.commandButtons) setEnabled(commandButton, false);
    setEnabled(this.pauseButton, true);
    this.clock.textContent = waitsFor ?? 'Working…';
  }

  showProgress(instructions: number): void {
    if (this.isWorking) this.clock.textContent = `Working… at instruction ${grouped(instructions)}`;
  }

  show(overview: Overview, reason: string, program: string): void {
    const { events, instructions, language, stack, selected, variables, points, frames } = (this.overview = overview);
    const { command } = this;
    this.isWorking = false;
    for (const commandButton of this.commandButtons) setEnabled(commandButton, true);
    setEnabled(this.pauseButton, false);
    const where = stack.length === 0 ? '' : `; Step follows ${language === 'C' ? 'the program' : 'the kernel'}`;
    fill(this.clock, [
      element('b', reason),
      element('small', `${program}, after ${grouped(events)} events and ${grouped(instructions)} instructions${where}`),
    ]);

    const hadFocus = this.stack.contains(document.activeElement);
    const calls = stack.map((call, number) =>
      withAttributes(
        button('', "Show this call's line and variables", () => command(`frame ${number}`), call),
        { 'aria-current': String(number === selected) },
      ),
    );
    fill(this.stack, calls.length > 0 ? calls : [element('p.hint', 'No process exists at this moment.')]);
    if (hadFocus) calls[selected]?.focus();
    this.variables.textContent = variables;
    const rows = points.map(({ number, kind, description }) =>
      element(
        'p',
        `${number}. ${kind}: ${description} `,
        action('Remove', `delete ${number}`, () => command(`delete ${number}`)),
      ),
    );
    fill(this.points, rows);

    if (!this.grid) {
      this.grid = new FrameGrid(frames, Math.min(frames, MAX_FRAMES), (chosen) => {
        this.chosenFrame = chosen;
        this.drawFrames();
      });
      this.grid.node.append(this.aboutFrame);
      fill(this.memory, [this.grid.node]);
    }
    this.drawFrames();
  }

  private drawFrames(): void {
    const [{ picture, frame }, selected] = [this.overview, this.chosenFrame];
    this.grid!.show(picture, { current: frame, selected });
    const cell = selected === undefined ? undefined : picture.frames[selected];
    this.aboutFrame.textContent =
      selected === undefined
        ? 'Click a frame to see its reverse map.'
        : `${describeFrame(selected, cell)} ${describeMappings(cell)}`;
  }
}
