// Finds and compiles the programs that a lab's tests run.

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../host/input-file.ts';
import { packagePath } from '../../host/package-root.ts';
import { UserError } from '../../host/user-error.ts';
import { remembered } from '../cache.ts';
import type { Files } from '../files.ts';
import type { Lab } from './lab.ts';

const SHARED_PROGRAMS = packagePath('scripts', 'course', 'programs');

/** Where a student's folder has the program. The grader uses the same name, so that both make the same run. */
export const executablePath = (name: string): string => `tests/${name}.elf`;

/** The program's C file, first, and the headers that it includes, by their paths in a student's folder. */
export function programSources({ folder }: Lab, name: string): Files {
  const folders = [join(folder, 'programs'), SHARED_PROGRAMS];
  const sources: Record<string, string> = {};
  const add = (file: string): void => {
    const path = folders.map((each) => join(each, file)).find((each) => existsSync(each));
    if (!path || `tests/${file}` in sources) return;
    const text = (sources[`tests/${file}`] = readText(path));
    for (const [, header] of text.matchAll(/^\s*#\s*include\s*"([\w.-]+)"/gm)) add(header);
  };
  add(`${name}.c`);
  if (Object.keys(sources).length > 0) return sources;
  const shared = readdirSync(SHARED_PROGRAMS).flatMap((file) => /(.*)\.c$/.exec(file)?.[1] ?? []);
  throw new UserError(`there is no ${join(folders[0], `${name}.c`)}; every lab may also use ${shared.join(', ')}`);
}

/** The ELF file, in base 64. */
export function compileProgram(lab: Lab, name: string): Promise<string> {
  const sources = programSources(lab, name);
  const compile = async (): Promise<string> => {
    const { compileInMemory } = await import('./compile.ts');
    return Buffer.from(compileInMemory(sources)).toString('base64');
  };
  return lab.isBundled ? remembered(`program-${name}`, sources, compile) : compile();
}
