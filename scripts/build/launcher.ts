// Starts one of the bundles beside it. Compiling that would take longer than a short run, so V8's bytecode is kept.

import './node-version.cjs';
import { accessSync, constants, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { writeWhole } from '../common/node/output-file.ts';

/** From the build: the bundle for any arguments, and smaller ones that serve one tool each. */
declare const BUNDLES: { whole: Bundle; byTool: [tool: string, bundle: Bundle][] };

export interface Bundle {
  readonly file: string;
  /** The arguments of a typical start, from dist/. Only what it calls is kept, as the rest is slower to load than to compile. */
  readonly rehearsal?: readonly string[];
}

const REHEARSING = 'PAGELAB_REHEARSAL';
const MOST_REHEARSAL_MS = 20_000;
const LEAST_BYTECODE = 1024;

const { file: bundle, rehearsal } = new Map(BUNDLES.byTool).get(process.argv[2]) ?? BUNDLES.whole;
const filename = join(__dirname, bundle);
// The build has seen to it that this is ASCII.
const source = readFileSync(filename, 'latin1');
const folder = join(__dirname, 'cache');
// A bundle is named after its contents, which V8 does not check. Bytecode suits one V8, with one set of flags.
const flags = process.execArgv.filter((flag) => /^--[\w-]+$/.test(flag));
const kept = join(folder, [bundle, process.version, ...flags].join('_'));

/** V8 trusts bytecode, and dies of damaged bytes. So the file has it twice, which is quicker to check than a checksum. */
function fromBytecode(): Script | undefined {
  let script: Script | undefined;
  try {
    const file = readFileSync(kept);
    const cachedData = file.subarray(0, file.length >> 1);
    if (cachedData.length < LEAST_BYTECODE || !cachedData.equals(file.subarray(cachedData.length))) return undefined;
    script = new Script(source, { filename, cachedData });
    // The next start makes it anew. This one cannot, as V8 would hand back what it has just compiled.
    if (script.cachedDataRejected) rmSync(kept);
  } catch {
    // None is kept yet.
  }
  return script;
}

function keep(script: Script): void {
  try {
    const bytecode = script.createCachedData();
    writeWhole(kept, Buffer.concat([bytecode, bytecode]));
  } catch {
    // The next start tries again.
  }
}

/** V8 compiles a function at its first call, so what is kept at the exit is what this start has used. */
function keepAtExit(): Script {
  const script = new Script(source, { filename });
  process.once('exit', () => keep(script));
  return script;
}

function rehearse(args: readonly string[]): Script | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const options = { cwd: __dirname, env: { [REHEARSING]: '1' }, stdio: 'ignore', timeout: MOST_REHEARSAL_MS } as const;
  spawnSync(process.execPath, [...flags, __filename, ...args], options);
  return fromBytecode();
}

function keepAll(): Script {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  setFlagsFromString('--lazy');
  keep(script);
  return script;
}

/** Undefined in a read-only installation, which still works, only more slowly. */
function compileAndKeep(): Script | undefined {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch {
    return undefined;
  }
  if (process.env[REHEARSING]) return keepAtExit();
  // A debugger would make the rehearsal wait, and options in the environment would not reach it.
  const mayRehearse = rehearsal && !process.env.NODE_OPTIONS && !flags.some((flag) => flag.startsWith('--inspect'));
  return (mayRehearse && rehearse(rehearsal)) || keepAll();
}

(fromBytecode() ?? compileAndKeep() ?? new Script(source, { filename })).runInThisContext()(require, filename, module);
