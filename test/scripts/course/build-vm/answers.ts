// An answer to build-vm, and what it was at the end of each earlier stage.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../../../../scripts/course/files.ts';
import { type Lab, openLab } from '../../../../scripts/course/lab/lab.ts';
import { packagePath } from '../../../../scripts/host/package-root.ts';
import { scratchFolder } from '../../../support/command.ts';

const FOLDER = join(import.meta.dirname, 'solution');
const KEPT_FROM_THE_STARTER = ['kernel/vm/frame-pool.ts', 'kernel/vm/sv32.ts'];

const COPY_IN_FORK = `for (const page of space.places.keys()) {
  let core;
  while (!(core = yield* this.approach(parent, space.places, page, 'swap')) || !this.frames.hasFrameFor(parent)) {
    if (core) yield* this.frames.makeRoom(parent);
  }
  this.frames.point(child.places, page, this.copy(core));
  this.unpin(parent);
}`;

/** By stage: the edits that take away what it adds, each as [file, text, replacement]. */
// prettier-ignore
const UNDO = {
  6: [['virtual-memory', "options.allocation === 'global'", 'true']],
  5: [['frame-table', 'if (options.pageout)', 'if (false)']],
  4: [
    ['virtual-memory', '*sync(', '*notYet('],
    ['virtual-memory', "access === 'store' && !region.shared && (object ||", "(object || access === 'store') && !region.shared && (object ||"],
    ['virtual-memory', 'const object = new PagedObject(description, this.frames);', '$& object.places.stays = true;'],
    ['frame-table', 'this.pinned.has(core)) continue;', '$& if (core.holders[0].places.stays) continue;'],
  ],
  3: [
    ['virtual-memory', 'fork(parent', '*$&'],
    ['virtual-memory', /for \(const \[page, place\] of space.places\).*/, COPY_IN_FORK],
  ],
  2: [['frame-table', 'private evictOne(): boolean {', '$& return false;']],
};

export function edit(files, edits) {
  const result = { ...files };
  for (const [name, text, replacement] of edits) {
    const path = `kernel/vm/${name}.ts`;
    const changed = result[path].replace(text, replacement);
    if (changed === result[path]) throw new Error(`${path} does not hold ${text}`);
    result[path] = changed;
  }
  return result;
}

export function answerAt(lab: Lab, stage: number) {
  const whole = Object.fromEntries([
    ...KEPT_FROM_THE_STARTER.map((path) => [path, lab.starter[path]]),
    ...readdirSync(FOLDER).map((name) => [`kernel/vm/${name.slice(0, -3)}`, readFileSync(join(FOLDER, name), 'utf8')]),
  ]);
  return edit(
    whole,
    [6, 5, 4, 3, 2].flatMap((later) => (later > stage ? UNDO[later] : [])),
  );
}

export const openProject = () => openLab(packagePath('scripts/course/labs/build-vm'));

/** One that `--kernel` takes. */
export function folderWith(lab: Lab, own) {
  const folder = scratchFolder();
  writeFiles(folder, { ...lab.given, ...own });
  return folder;
}
