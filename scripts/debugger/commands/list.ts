// `list`: the source of a program or of the kernel.

import { UserError } from '../../common/user-error.ts';
import { headsNamed, isKernelPlace, kernelFile } from '../kernel/locate.ts';
import type { Moves } from '../move.ts';
import type { Command, Debugger } from './command.ts';

export const LINES_LISTED = 10;

type Line = { file: string; line: number; isKernel: boolean };

function inProgram({ target, selection }: Debugger, place: string): { here?: Line; centre?: Line } {
  const process = target.findProcess();
  const { info } = process ? target.programOf(process.pid) : target.programs[0];
  const lineAt = (address: number | undefined): Line | undefined => {
    const line = address === undefined ? undefined : info.lineAt(address);
    return line && { file: line.file, line: line.line, isKernel: false };
  };
  const here = process && lineAt(target.stackOf(process, selection.level + 1).at(-1)!.lookupPc);
  const current = here ?? lineAt(info.addressOf('main'));
  const [, file = current?.file ?? '', line] = /^(?:(.+):)?(\d+)$/.exec(place) ?? [];
  const named = lineAt(line ? info.addressesOfLine(file, 1)[0] : info.addressOf(place));
  return { here, centre: place === '' ? current : named && { ...named, line: line ? Number(line) : named.line } };
}

function inKernel({ timeline: { traced } }: Debugger, place: string, here: Line | undefined): Line | undefined {
  const [, name, line] = /^(.+\.ts)?:?(\d*)$/.exec(place) ?? [];
  if (line === undefined) {
    const [head] = headsNamed(traced, place);
    return head && { file: head.function.file, line: head.line + LINES_LISTED / 2 - 1, isKernel: true };
  }
  if (name === undefined) return here && { ...here, line: line ? Number(line) : here.line };
  return { file: kernelFile(traced, name), line: Number(line), isKernel: true };
}

function* list(debug: Debugger, place: string): Moves<string> {
  const { selection, timeline } = debug;
  if (selection.isInKernel) yield* debug.trace();
  const site = selection.isInKernel ? selection.selectedCalls[0]?.site : undefined;
  const program = inProgram(debug, place);
  const here = site ? { file: site.function.file, line: site.line, isKernel: true } : program.here;
  const meansKernel = isKernelPlace(place.replace(/\.[chsS]$/, '')) || (site !== undefined && /^\d*$/.test(place));
  const centre =
    (place === '' ? selection.listed : undefined) ??
    (meansKernel ? undefined : program.centre) ??
    inKernel(debug, place, site && here);
  const source = !centre ? [] : (centre.isKernel ? timeline.traced : debug.target).linesOf(centre.file);
  if (!centre || source.length === 0)
    throw new UserError(`There is no source for ${centre?.file ?? (place || 'this place')}.`);

  const first = Math.max(1, centre.line - LINES_LISTED / 2);
  selection.listed = { ...centre, line: first + 1.5 * LINES_LISTED };
  const mark = (number: number): string => (here?.file === centre.file && here.line === number ? '>' : '');
  const lines = source.slice(first - 1, first - 1 + LINES_LISTED);
  return (
    lines.map((text, index) => `${first + index}${mark(first + index)}\t${text}`).join('\n') ||
    'The file has no more lines.'
  );
}

export const LIST: Command = {
  name: 'list',
  aliases: ['l'],
  repeats: 'bare',
  help: 'Show the source code of a program or of the kernel.',
  examples: ['list', 'list main', 'list mine.c:20', 'list Mapper.unmap', 'list fault.ts:30'],
  run: list,
};
