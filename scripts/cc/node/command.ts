// `pagelab cc`: compiles, assembles and links, or disassembles.

import { Option, type Command } from 'commander';
import { basename, extname } from 'node:path';
import { isRiscv32 } from '../../../userland/toolchain/debug-info/elf-file.ts';
import { readDebugInfo } from '../../../userland/toolchain/debug-info/read.ts';
import { listing } from '../../../userland/toolchain/disassembler/listing.ts';
import { SourceError } from '../../../userland/toolchain/source.ts';
import { printable } from '../../common/text.ts';
import { UserError } from '../../common/user-error.ts';
import { linkSources } from '../build.ts';
import { languageOf } from '../sources.ts';
import { Translation } from '../translation.ts';
import { checkOutputs, writeWhole } from '../../common/node/output-file.ts';
import { cLibrary } from './build.ts';
import { loadExecutable, printWarning } from './executable.ts';
import { buildWithGcc } from './gcc.ts';
import { isFile, readFile, readSource, sourcePath } from './sources.ts';

interface Flags {
  readonly output?: string;
  readonly S?: boolean;
  readonly E?: boolean;
  readonly I?: string[];
  readonly D?: string[];
  readonly w?: boolean;
  readonly gcc?: boolean;
  readonly disassemble?: boolean;
}

/** Flags that people type out of habit. gcc gets them, and the built-in compiler obeys only the lenient ones. */
const USUAL_FLAG =
  /^-(O[0-3sgz]?|Ofast|g\w*|W[\w=+-]*|std=\w+|ansi|pedantic(-errors)?|f[\w=-]+|static|pipe|march=rv32\w+|mabi=ilp32[fd]?)$/;
const LENIENT = /^-(std=(c|gnu)(89|90)|ansi|fpermissive)$/;
/** These are all in the one C library. */
const LIBRARIES = /^-l(m|c|gcc|rt)$/;
const BAD_INPUT = 2;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function define(command: Command): void {
  command
    .argument('<source...>', 'the C files (.c) and assembly files (.s, .S) of the program')
    .option('-o, --output <file>', 'write to this file; - means standard output (default: a.out, or NAME.s with -S)')
    .addOption(new Option('-S', 'stop after the compiler, and write assembly text').conflicts('E'))
    .option('-E', 'stop after the preprocessor, and print its output')
    .option('-I <folder>', 'also look in this folder for included files', collect)
    .option('-D <name[=value]>', 'define a macro', collect)
    .option('-w', 'show no warnings')
    .option('--gcc', 'use an installed RISC-V gcc; the variable PAGELAB_GCC can name that compiler')
    .addOption(
      new Option(
        '-d, --disassemble',
        'list the instructions of an ELF file, a source file or a bundled program',
      ).conflicts(['S', 'E']),
    )
    .allowUnknownOption()
    .addHelpText(
      'after',
      '\ncc accepts the usual flags of gcc, such as -O2, -g, -Wall, -std=c11 and -lm. They have an effect only with --gcc.\nWith -std=c89, cc also compiles old programs that leave out types and declarations.',
    )
    .action(async (words: string[], flags: Flags) => {
      try {
        await cc(words, flags);
      } catch (error) {
        const cause = error instanceof UserError ? error.cause : error;
        if (!(cause instanceof SourceError)) throw error;
        // Without our name in front, so that editors can jump to the place.
        process.stderr.write(`${printable(cause.message)}\n`);
        process.exitCode = BAD_INPUT;
      }
    });
}

async function cc(words: readonly string[], flags: Flags): Promise<void> {
  const paths = words.filter((word) => !word.startsWith('-'));
  const gccFlags = words.filter((word) => word.startsWith('-') && !LIBRARIES.test(word));
  const unknown = gccFlags.find((word) => !USUAL_FLAG.test(word));
  if (unknown === '-c')
    throw new UserError('cc makes no object files. Leave out -c, and give all the source files in one command.');
  if (unknown) throw new UserError(`unknown option '${unknown}'`);
  if (paths.length === 0) throw new UserError('cc needs at least one source file.');
  if (flags.S && paths.length > 1) throw new UserError('-S takes only one source file at a time.');

  const output =
    flags.output ??
    (flags.E || flags.disassemble ? '-' : flags.S ? `${basename(paths[0], extname(paths[0]))}.s` : 'a.out');
  const outputs = output === '-' ? [] : [output];
  checkOutputs(outputs, paths);
  const makesText = flags.S || flags.E || flags.disassemble;
  if (isFile(output) && (flags.S || flags.E ? /\.[ch]$/i : /\.[chs]$/i).test(output)) {
    throw new UserError(
      `cc will not write ${output}, because that file looks like a source file. Choose another name with -o.`,
    );
  }

  const defines = Object.fromEntries(flags.D?.map(splitDefine) ?? []);
  const lenient = gccFlags.some((word) => LENIENT.test(word));
  const options = { includeFolders: flags.I, defines, lenient, warn: flags.w ? () => {} : printWarning };
  const translation = new Translation(readFile, options);
  let result: string | Uint8Array;
  if (flags.disassemble && paths.length === 1 && !flags.gcc) result = (await loadExecutable(paths[0], options)).image;
  else result = flags.gcc ? withGcc(paths, flags, gccFlags) : withOwnCompiler(paths, flags, translation);
  if (flags.disassemble) result = disassembly(paths[0], result as Uint8Array);

  checkOutputs(outputs, [...translation.files.keys()].map(sourcePath));
  if (output === '-') process.stdout.write(result);
  else writeWhole(output, result, makesText ? 0o666 : 0o777);
}

function splitDefine(text: string): [string, string] {
  const [, name, value = '1'] = /^([A-Za-z_]\w*(?:\([\w, .]*\))?)(?:=(.*))?$/.exec(text) ?? [];
  if (!name) throw new UserError(`-D needs NAME or NAME=VALUE, not '${text}'`);
  return [name, value];
}

function withOwnCompiler(paths: readonly string[], { S, E }: Flags, translation: Translation): string | Uint8Array {
  if (!E) paths.forEach(languageOf);
  const sources = paths.map(readSource);
  if (E) return sources.map((source) => translation.preprocessed(source)).join('');
  return S ? translation.assembly(sources[0]) : linkSources(sources, translation, cLibrary);
}

function withGcc(
  paths: readonly string[],
  { S, E, I = [], D = [], w }: Flags,
  gccFlags: readonly string[],
): Uint8Array {
  const passed = [
    ...gccFlags,
    ...I.flatMap((folder) => ['-I', folder]),
    ...D.map((text) => `-D${text}`),
    ...(w ? ['-w'] : []),
  ];
  return buildWithGcc(paths, passed, S ? '-S' : E ? '-E' : undefined);
}

function disassembly(path: string, image: Uint8Array): string {
  if (!isRiscv32(image)) throw new UserError(`${path} is not a 32-bit RISC-V ELF file`);
  const lines = [...listing(readDebugInfo(image))];
  if (lines.length === 0)
    throw new UserError(`${path} has no section of code. The file is cut short, or its section table was removed.`);
  return `${printable(lines.join('\n'))}\n`;
}
