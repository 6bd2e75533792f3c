// What every host does with the programs that a user names.

import { fromLatin1 } from '../common/bytes.ts';
import { UserError } from '../common/user-error.ts';
import type { InputFile, Program } from './plan.ts';

/** Each command is a program's name and then its arguments. */
export function splitPrograms(words: readonly string[]): string[][] {
  const commands: string[][] = [[]];
  for (const word of words) {
    if (word === '+') commands.push([]);
    else commands.at(-1)!.push(word);
  }
  if (commands.some((command) => command.length === 0)) throw new UserError('+ needs a program on each side of it');
  return commands;
}

/** Programs that can start others find the bundled ones in /bin, unless a file of the user's has that name. */
export function withBin(
  programs: readonly Program[],
  files: readonly InputFile[],
  bundled: () => readonly Program[],
): readonly InputFile[] {
  const images = [...new Set(programs.map(({ image }) => image))];
  if (!images.some(canExec)) return files;
  const bin = bundled().map(({ name, image }) => ({ name: `/bin/${name}`, bytes: image }));
  return [...files, ...bin.filter(({ name }) => !files.some((file) => file.name === name))];
}

function canExec(image: Uint8Array): boolean {
  const name = 'execve\0';
  // It looks for the rarest letter.
  for (let at = 0; (at = image.indexOf(name.charCodeAt(1), at + 1)) > 0;) {
    if (image[at + 2] === name.charCodeAt(3) && fromLatin1(image.subarray(at - 1, at - 1 + name.length)) === name)
      return true;
  }
  return false;
}
