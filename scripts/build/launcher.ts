// Starts one of the bundles beside it. Compiling that would take longer than a short run, so V8's bytecode is kept.

import './node-version.cjs';
import { accessSync, constants, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { writeWhole } from '../host/output-file.ts';

/** From the build: the bundle for any arguments, and smaller ones that serve one tool each. */
declare const BUNDLES: { whole: string; byTool: [tool: string, bundle: string][] };

const bundle = new Map(BUNDLES.byTool).get(process.argv[2]) ?? BUNDLES.whole;
const filename = join(__dirname, bundle);
const source = readFileSync(filename, 'utf8');
const folder = join(__dirname, 'bytecode');
// A bundle is named after its contents, which V8 does not check. Bytecode suits one V8, with one set of flags.
const flags = process.execArgv.filter((flag) => /^--[\w-]+$/.test(flag));
const kept = join(folder, [bundle, process.version, ...flags].join('_'));

/** V8 trusts bytecode, and dies of damaged bytes. So the file ends with a checksum. */
function checksumOf(bytecode: Uint8Array): Buffer {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32(bytecode));
  return checksum;
}

function fromBytecode(): Script | undefined {
  let script: Script | undefined;
  try {
    const file = readFileSync(kept);
    const cachedData = file.subarray(0, -4);
    if (cachedData.length === 0 || !checksumOf(cachedData).equals(file.subarray(-4))) return undefined;
    script = new Script(source, { filename, cachedData });
    // The next start makes it anew. This one cannot, as V8 would hand back what it has just compiled.
    if (script.cachedDataRejected) rmSync(kept);
  } catch {
    // None is kept yet.
  }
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
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  // Otherwise V8 compiles a function only at its first call, and there would be next to nothing to keep.
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  setFlagsFromString('--lazy');
  try {
    const bytecode = script.createCachedData();
    writeWhole(kept, Buffer.concat([bytecode, checksumOf(bytecode)]));
  } catch {
    // The next start tries again.
  }
  return script;
}

(fromBytecode() ?? compileAndKeep() ?? new Script(source, { filename })).runInThisContext()(require, filename);
