import { promptScript } from '../../scripts/debug/session.ts';
import { Timeline } from '../../scripts/debug/timeline.ts';
import { inputFromBytes } from '../../scripts/run/input.ts';
import { DEFAULT_SETTINGS } from '../../scripts/run/settings.ts';

export function timelineFor(programs, { kernel, stdin = '', ...settings } = {}, output = []) {
  const plan = {
    programs,
    files: [],
    kernel,
    settings: { ...DEFAULT_SETTINGS, kernelFrames: 128, ...settings },
    overrides: { explain: true },
  };
  const write = (_, bytes) => output.push(Buffer.from(bytes).toString());
  return new Timeline(plan, {
    write,
    report() {},
    input: inputFromBytes(Buffer.from(stdin)),
    takeInterruption: () => false,
  });
}

/** Runs a session in this thread. A command may be a function, which is called with the timeline and returns a line. */
export function debugSession(programs, options, commands) {
  const [replies, output, left] = [[], [], [...commands]];
  const timeline = timelineFor(programs, options, output);
  const say = (text: string) => (replies[replies.length - 1] += `${text}\n`);
  const readLine = () => (replies.push(''), typeof left[0] === 'function' ? left.shift()(timeline) : left.shift());
  timeline.play(promptScript(timeline, { readLine, print: say, complain: say, repeats: true }));
  return { replies: replies.slice(0, -1).map((reply) => reply.trimEnd()), stdout: output.join('') };
}
