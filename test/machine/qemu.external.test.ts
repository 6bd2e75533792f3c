import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { floatProgram } from './float-program.ts';
import { randomProgram } from './random-program.ts';
import { runImage, smallMachine } from './tiny-kernel.ts';

/** An executable of one segment that can be read, written and run. */
function elfOf({ base, entry, image }) {
  const header = Buffer.alloc(4096);
  header.write('\x7fELF\x01\x01\x01', 'latin1');
  const [EXECUTABLE, RISCV, COMPRESSED, LOAD, ALL_RIGHTS] = [2, 243, 1, 1, 7];
  const file = [EXECUTABLE | (RISCV << 16), 1, entry, 52, 0, COMPRESSED, 52 | (32 << 16), 1, 0];
  const segment = [LOAD, 4096, base, base, image.length, image.length, ALL_RIGHTS, 4096];
  [...file, ...segment].forEach((word, i) => header.writeUInt32LE(word, 16 + 4 * i));
  return Buffer.concat([header, image]);
}

const RUNS = Number(process.env.PAGELAB_RUNS ?? 200);

test.each([
  ['programs leave the same registers and data', (seed) => randomProgram(seed, { forLinux: true })],
  ['floating-point instructions give the same results and flags', (seed) => floatProgram(seed, 100)],
])('random %s as under qemu-riscv32', (_, programFor) => {
  const folder = mkdtempSync(join(tmpdir(), 'pagelab-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'random.elf');
  for (let seed = 0; seed < RUNS; seed++) {
    const program = programFor(seed);
    writeFileSync(file, elfOf(program), { mode: 0o755 });
    const expected = execFileSync('qemu-riscv32', [file], { timeout: 20_000 });
    for (const engine of ['interpret', 'translate']) {
      const rig = smallMachine({ engine, translateAfter: 2 });
      runImage(rig, program, { quantum: 5000 });
      expect(Buffer.concat(rig.output).equals(expected), `seed ${seed}, ${engine}`).toBe(true);
    }
  }
});
