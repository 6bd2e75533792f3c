// `pagelab web`

import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { MEBIBYTE } from '../../common/bytes.ts';
import { printable } from '../../common/text.ts';
import { UserError } from '../../common/user-error.ts';
import { editionOption } from '../../course/flags.ts';
import { openLab } from '../../course/definition/lab.ts';
import { readText } from '../../common/node/input-file.ts';
import { writeWhole } from '../../common/node/output-file.ts';
import { MARK, webPage } from './page.ts';

export function define(command: Command): void {
  command
    .option('-o, --output <FILE>', 'the page (default: pagelab.html, or NAME.html for a lab)')
    .option('--lab <NAME>', 'a bundled lab, or the folder of your own; its solution and private tests stay out')
    .addOption(editionOption())
    .addHelpText('after', '\nExample: pagelab web --lab clock -o clock.html. It works from disk or any static host.')
    .action(async (flags: { output?: string; lab?: string; edition?: string }) => {
      if (flags.edition !== undefined && flags.lab === undefined) throw new UserError('--edition goes with --lab');
      const lab = flags.lab === undefined ? undefined : (await openLab(flags.lab)).inEdition(flags.edition);
      const path = flags.output ?? `${lab?.definition.name ?? 'pagelab'}.html`;
      checkPath(path);
      const page = await webPage(lab);
      writeWhole(path, page);
      const size = (Buffer.byteLength(page) / 1e6).toFixed(1);
      process.stdout.write(
        printable(`Wrote ${path} (${size} MB). Open it in a browser, or put it on any static host.\n`),
      );
    });
}

function checkPath(path: string): void {
  if (!/\.html?$/i.test(path)) throw new UserError(`-o ${path}: name a page, ending in .html`);
  const earlier = existsSync(path) ? readText(path, 256 * MEBIBYTE) : '';
  if (earlier === '' || earlier.includes(MARK)) return;
  throw new UserError(`will not write over ${path}, which \`pagelab web\` did not make`);
}
