// Machine code for tests, as arrays of halfwords. It is written apart from the project's encoder on purpose.

const halves = (word) => [word & 0xffff, word >>> 16];
const bits = (value, high, low) => (value >> low) & ((1 << (high - low + 1)) - 1);

export const rType = (opcode, funct3, funct7, rd, rs1, rs2) =>
  halves(opcode | (rd << 7) | (funct3 << 12) | (rs1 << 15) | (rs2 << 20) | (funct7 << 25));
export const iType = (opcode, funct3, rd, rs1, imm) => rType(opcode, funct3, bits(imm, 11, 5), rd, rs1, imm & 31);
export const upper = (opcode, rd, value) => halves(opcode | (rd << 7) | (value & -4096));

export const addi = (rd, rs1, imm) => iType(0x13, 0, rd, rs1, imm);
export const andi = (rd, rs1, imm) => iType(0x13, 7, rd, rs1, imm);
export const add = (rd, rs1, rs2) => rType(0x33, 0, 0, rd, rs1, rs2);
export const and = (rd, rs1, rs2) => rType(0x33, 7, 0, rd, rs1, rs2);
export const li = (rd, value) => [...upper(0x37, rd, value + 0x800), ...addi(rd, rd, value)];
export const auipc = (rd) => upper(0x17, rd, 0);
export const load = (funct3, rd, rs1, imm) => iType(0x03, funct3, rd, rs1, imm);
export const store = (funct3, rs2, rs1, imm) => rType(0x23, funct3, bits(imm, 11, 5), imm & 31, rs1, rs2);
export const lw = (rd, rs1, imm) => load(2, rd, rs1, imm);
export const sw = (rs2, rs1, imm) => store(2, rs2, rs1, imm);
export const floatLoad = (funct3, rd, rs1, imm) => iType(0x07, funct3, rd, rs1, imm);
export const floatStore = (funct3, rs2, rs1, imm) => rType(0x27, funct3, bits(imm, 11, 5), imm & 31, rs1, rs2);
export const csr = (funct3, rd, number, rs1) => iType(0x73, funct3, rd, rs1, number);
export const atomic = (funct5, rd, rs1, rs2) => rType(0x2f, 2, funct5 << 2, rd, rs1, rs2);
export const branch = (funct3, rs1, rs2, by) =>
  rType(0x63, funct3, (bits(by, 12, 12) << 6) | bits(by, 10, 5), (by & 30) | bits(by, 11, 11), rs1, rs2);
export const bnez = (rs1, by) => branch(1, rs1, 0, by);
export const jal = (rd, by) =>
  upper(0x6f, rd, (bits(by, 20, 20) << 31) | (bits(by, 10, 1) << 21) | (bits(by, 11, 11) << 20) | (by & 0xff000));
export const jalr = (rd, rs1, imm) => iType(0x67, 0, rd, rs1, imm);
export const ECALL = halves(0x73);
export const FENCE_I = halves(0x100f);

export const sizeOf = (code) => 2 * code.length;
export const bytesOf = (...code) => new Uint8Array(Uint16Array.from(code.flat()).buffer);

/** Repeats `body`, counting down in `counter`. */
export function loop(counter, times, body) {
  const counted = [...body, ...addi(counter, counter, -1)];
  return [...li(counter, times), ...counted, ...branch(0, counter, 0, 8), ...jal(0, -sizeOf(counted) - 4)];
}
