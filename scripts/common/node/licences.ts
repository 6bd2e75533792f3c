// Collects the notices that must go with a copy of other people's packages.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { packagePath } from './package-root.ts';

const NOTICE = /^(licen[cs]e|copying|notice|thirdpartynotice)/i;

/** `files` are the inputs of a bundle, as paths from pagelab's root. */
export function licencesOf(files: readonly string[]): string {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const texts: string[] = [];
  // The loop also meets the folders that it adds. A package may ship with its dependencies already bundled into it.
  for (const folder of folders) {
    const read = (file: string): string => readFileSync(packagePath(folder, file), 'utf8').trim();
    const { name, version, license, dependencies = {} } = JSON.parse(read('package.json'));
    for (const other of Object.keys(dependencies)) {
      const places = [
        `${folder}/node_modules/${other}`,
        `${folder.replace(/node_modules\/.*/, '')}node_modules/${other}`,
      ];
      folders.add(places.find((place) => existsSync(packagePath(place))) ?? folder);
    }
    const notices = readdirSync(packagePath(folder)).filter((file) => NOTICE.test(file));
    texts.push([`${name} ${version} (${license})`, ...notices.map(read)].join('\n\n'));
  }
  return texts.sort().join('\n\n\n');
}
