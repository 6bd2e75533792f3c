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
    .option('-o, --output <FILE>', 'write the page to this file (default: pagelab.html, or NAME.html for a lab)')
    .option(
      '--lab <NAME>',
      'put a bundled lab, or the lab in this folder, in the page, without its solution and private tests',
    )
    .addOption(editionOption())
    .addHelpText(
      'after',
      '\nThe page works from a disk or from any static web server.\nExample: pagelab web --lab clock -o clock.html',
    )
    .action(async (flags: { output?: string; lab?: string; edition?: string }) => {
      if (flags.edition !== undefined && flags.lab === undefined) throw new UserError('--edition goes with --lab');
      const lab = flags.lab === undefined ? undefined : (await openLab(flags.lab)).inEdition(flags.edition);
      const path = flags.output ?? `${lab?.definition.name ?? 'pagelab'}.html`;
      checkPath(path);
      const page = await webPage(lab);
      writeWhole(path, page);
      const size = (Buffer.byteLength(page) / 1e6).toFixed(1);
      process.stdout.write(
        printable(`Wrote ${path} (${size} MB). Open that file in a browser, or put it on any static web server.\n`),
      );
    });
}

function checkPath(path: string): void {
  if (!/\.html?$/i.test(path)) throw new UserError(`-o ${path}: name a page that ends in .html`);
  const earlier = existsSync(path) ? readText(path, 256 * MEBIBYTE) : '';
  if (earlier === '' || earlier.includes(MARK)) return;
  throw new UserError(`will not write over ${path}, which \`pagelab web\` did not make`);
}
