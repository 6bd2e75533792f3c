import { Kernel } from '../../kernel/kernel.ts';
import { readFile } from '../../scripts/cc/node/sources.ts';
import { promptScript } from '../../scripts/debugger/session.ts';
import { Timeline } from '../../scripts/debugger/timeline.ts';
import { kernelPlaces } from '../../scripts/simulation/node/kernel-place.ts';
import { writeWhole } from '../../scripts/common/node/output-file.ts';
import { pageOf } from '../../scripts/report/node/page-assets.ts';
import { modulesOf } from '../../scripts/simulation/node/kernel-modules.ts';
import { builtInCode } from '../../scripts/simulation/node/load-kernel.ts';
import { inputFromBytes } from '../../scripts/simulation/input.ts';
import { Linker } from '../../scripts/simulation/kernel-code/link.ts';
import { DEFAULT_SETTINGS } from '../../scripts/simulation/settings.ts';

const builtIn = await builtInCode();

/** `code` is that of a kernel in place of the built-in one. */
export function timelineFor(
  programs,
  { code, workLimit, takeInterruption = () => false, stdin = '', ...settings } = {},
  output = [],
) {
  const plan = {
    programs,
    files: [],
    kernel: code ? new Linker(code).kernel(workLimit) : Kernel,
    workLimit,
    settings: { ...DEFAULT_SETTINGS, kernelFrames: 128, ...settings },
    overrides: { explain: true },
  };
  const write = (_, bytes) => output.push(Buffer.from(bytes).toString());
  return new Timeline(plan, code ?? builtIn, {
    placesOf: kernelPlaces,
    readFile,
    saveReport: (path, report) => writeWhole(path, pageOf('run', report)),
    write,
    report() {},
    input: inputFromBytes(Buffer.from(stdin)),
    takeInterruption,
  });
}

/** Runs a session in this thread. A command may be a function, which is called with the timeline and returns a line. */
export function debugSession(programs, options, commands) {
  const [replies, output, left, languages] = [[], [], [...commands], []];
  const timeline = timelineFor(programs, options, output);
  const say = (text: string) => (replies[replies.length - 1] += `${text}\n`);
  const readLine = (language) => (
    replies.push(''),
    languages.push(language),
    typeof left[0] === 'function' ? left.shift()(timeline) : left.shift()
  );
  timeline.play(promptScript(timeline, { readLine, print: say, printError: say, repeats: true }));
  return { replies: replies.slice(0, -1).map((reply) => reply.trimEnd()), stdout: output.join(''), languages };
}

/** Such as `vm/fault.ts:40`, for the first line of a file in kernel/ that has the text. */
export function lineOf(file: string, text: string) {
  const index = builtIn.sources[`kernel/${file}`].split('\n').findIndex((line) => line.includes(text));
  if (index < 0) throw new Error(`kernel/${file} has no ${text}`);
  return `${file}:${index + 1}`;
}

/** The built-in kernel's code with one edit. */
export async function editedKernel(file: string, text: string, replacement: string) {
  lineOf(file, text);
  const path = `kernel/${file}`;
  const sources = { ...builtIn.sources, [path]: builtIn.sources[path].replace(text, () => replacement) };
  return { ...builtIn, sources, modules: await modulesOf(sources) };
}
