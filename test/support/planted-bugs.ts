// Mistakes of the kinds that students make, each as one small edit to the real kernel.
// They are planted in a packed edition, which never changes, so no change to today's kernel can move them.

import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { writeFiles } from '../../scripts/common/node/folders.ts';
import { packedEdition } from '../../scripts/course/editions/editions.ts';

const EDITION = '0.2.0';
const FLUSH = 'this.tlb.flushPage(this.pid, this.table, pageNumber);';
const [HONEST, FAKED] = [
  'shutDown(): Leaks {',
  'shutDown(): Leaks {\n    return { frames: 0, swapSlots: 0, kernelFrames: 0 };',
];
const CALLS = { program: 'memory-calls', frames: 400 };
const TURNOVER = { program: 'turnover', swap: 80, kernelFrames: 32 };

// [name, the rule that it breaks, file in kernel/, text, its replacement, settings under which it shows]
// File, text and replacement may be lists. Among the settings, `program` is run in place of random workloads, and the
// finding must contain what `says` has.
// prettier-ignore
export const PLANTED_BUGS = [
  ['no flush on unmap', 'stale-tlb', 'vm/mapper.ts', `pageNumber, 0);\n    ${FLUSH}`, 'pageNumber, 0);'],
  ['no flush when fork takes away the right to write', 'stale-tlb', 'vm/mapper.ts', `| rights);\n    ${FLUSH}`, '| rights);', { frames: 64 }],
  ['no flush when the dirty bit is cleared', 'stale-tlb', 'vm/mapper.ts', `& ~flags);\n      ${FLUSH}`, '& ~flags);', { cluster: 8, frames: 24 }],
  ['no flush when an address-space id changes hands', 'stale-tlb', 'vm/tlb.ts', 'this.mmu.flushAsid(asid)', ';', { asids: 1 }],
  ['a flush of the wrong address space', 'stale-tlb', 'vm/tlb.ts', 'flushPage(asid, page)', 'flushPage(0, page)'],
  ['a refill with every right', 'stale-tlb', 'vm/tlb-refill.ts', 'pageNumber, marked, false', 'pageNumber, marked | Pte.WRITE, false', { tlbRefill: 'software' }],
  ['a new page is not zeroed', 'not-zeroed', 'vm/page-in.ts', 'this.memory.zero(page.heldFrame);', ''],
  ['only the start of a new page is zeroed', 'not-zeroed', 'vm/page-in.ts', 'zero(page.heldFrame)', 'write(page.heldFrame, 0, new Uint8Array(64))'],
  ['the dirty bit is lost on unmap', 'dirty-dropped', 'vm/mapper.ts', 'if (entry & Pte.DIRTY) page.dirty = true;', ''],
  ['write-back is skipped for a page that has a slot', 'dirty-dropped', 'vm/eviction.ts', 'if (!page.dirty) {', 'if (!page.dirty || page.block !== undefined) {'],
  ['a page is marked clean when its write ends', 'dirty-dropped', 'vm/write-back.ts', 'if (failed) {', 'this.reverseMap.markClean(page);\n    if (failed) {', { frames: 24, cluster: 8 }],
  ['a failed write is forgotten', 'dirty-dropped', 'vm/write-back.ts', 'page.dirty = true;\n      this.failedWrites', 'this.failedWrites', { inject: { writeErrors: 0.3 } }],
  ['write does not dirty the page cache', 'dirty-dropped', 'vm/page-cache.ts', "page.dirty ||= access === 'store';", ''],
  ['a refill does not set the dirty bit', 'dirty-dropped', 'vm/tlb-refill.ts', 'table.set(pageNumber, marked)', ';', { tlbRefill: 'software', pageout: false, policy: 'fifo', tlb: 5 }],
  ['an emulated dirty bit is never set', 'dirty-dropped', 'vm/address-space.ts', 'this.mmu.hasDirtyBit || page.dirty ?', 'true ?', { useBits: 'emulated' }],
  ['copy-on-write copies nothing', 'wrong-contents', 'vm/copy-on-write.ts', 'this.memory.copy(from, to)', 'this.memory.zero(to)'],
  ['a copy of a swapped page starts as zeros', 'wrong-contents', 'vm/copy-on-write.ts', 'this.backingStore.shareBlock(copy, original.block);', ''],
  ['a shared slot is written over', 'dirty-dropped', 'vm/backing-store.ts', ' && this[area].sharersOf(block) === 1', ''],
  ['fork forgets the pages that are on swap', 'wrong-contents', 'vm/copy-on-write.ts', 'this.pages.share(page);', "if (page.state !== 'resident') continue;\n      this.pages.share(page);"],
  ['a page is read from the next slot', 'wrong-contents', 'vm/transit.ts', '{ direction, block, frames', "{ direction, block: (direction === 'read' && block < 999 ? block + 1 : block) as never, frames"],
  ['fork leaves the parent able to write', 'private-shared', 'vm/copy-on-write.ts', 'parent.refreshRights(region);', ''],
  ['a page with two owners is not copied', 'private-shared', 'vm/address-space.ts', 'page.owners > 1 ||', 'page.owners > 2 ||', { frames: 64 }],
  ['a switch keeps the old page table', 'private-shared', 'process/scheduler.ts', 'task.onSwitchIn?.();', 'if (task.sleeps > 0) task.onSwitchIn?.();'],
  ['every page is executable', 'rights-too-wide', 'vm/address-space.ts', "if (allows(region, 'fetch')) rights", 'rights'],
  ['mprotect leaves the page table alone', 'rights-too-wide', 'syscalls/mapping-calls.ts', 'space.refreshRights(range);', '', { frames: 64 }],
  ['eviction unmaps only one mapping', 'free-frame-mapped', 'vm/reverse-map.ts', 'index >= 0; index--) mappings[index]', 'index >= 0; index = -1) mappings[index]'],
  ['a page that is taken back stays on the free list', 'free-frame-mapped', 'vm/core-map.ts', "else this.freeList.remove(page.heldFrame);\n    page.state = 'resident';\n    this.announce({ type: 'reclaim', page: page.id, frame: page.heldFrame });", "page.state = 'resident';"],
  ['a frame is freed while it is being written', 'frame-in-transit', 'vm/eviction.ts', 'this.writeBack.start(page);', 'this.writeBack.start(page);\n      this.coreMap.finishLeaving(page);'],
  ['a fault does not wait for its read', 'frame-in-transit', 'vm/page-in.ts', "while (page.state === 'arriving')", "while (page.state === 'arriving' && page.area === 'file')"],
  ['a freed page does not wait for the disk', 'frame-in-transit', 'vm/page-store.ts', 'if (!page.inTransit) this', 'this'],
  ['a second mapping is not entered in the reverse map', 'free-frame-mapped', 'vm/reverse-map.ts', ['(this.mappings[frame] ??= []).push({ mapper, pageNumber });', 'if (index < 0) panic'], ['this.mappings[frame] = [{ mapper, pageNumber }];', 'if (index < 0) return;\n    if (index < 0) panic']],
  ['unmap leaves its reverse mapping behind', 'stale-tlb', 'vm/mapper.ts', 'this.reverseMap.remove(frame, this, pageNumber);', ''],
  ['a shared slot is freed by its first sharer', 'dirty-dropped', 'vm/block-pool.ts', ['if (this.sharersOf(block) === 0) panic', 'if (--this.sharers[block - this.first] > 0) return;'], ['if (this.sharersOf(block) === 0) return;\n    if (false) panic', 'this.sharers[block - this.first] = 0;'], { swap: 80 }],
  ['a freed page keeps its slot', 'leak', 'vm/page-store.ts', 'this.backingStore.releaseBlock(page);', '', { ...TURNOVER, says: 'swap slots have leaked' }],
  ['a copy forgets to let go of the original', 'leak', 'vm/address-space.ts', 'this.releasePrivatePage(pageNumber);\n    this.privatePages.set', 'this.privatePages.set', { ...TURNOVER, says: 'swap slots' }],
  ['exit keeps the page table', 'leak', 'vm/address-space.ts', 'this.mapper.table.free();', '', { ...TURNOVER, says: 'page-table pool have leaked' }],
  ['a freed page keeps its frame, and the count hides it', 'leak', ['vm/page-store.ts', 'kernel.ts'], ['if (page.frame !== undefined) this.coreMap.freeFrame(page);', HONEST], ['', FAKED], { ...TURNOVER, says: 'likely frames have leaked' }],
  ['a freed page keeps its slot, and the count hides it', 'leak', ['vm/page-store.ts', 'kernel.ts'], ['this.backingStore.releaseBlock(page);', HONEST], ['', FAKED], { ...TURNOVER, says: 'swap slots have leaked' }],
  ['exit keeps a leaf table, and the count hides it', 'leak', ['vm/page-table.ts', 'kernel.ts'], ['[...this.leafTables, this.root]', HONEST], ['[...this.leafTables.slice(1), this.root]', FAKED], { ...TURNOVER, says: 'page-table pool have leaked' }],
  ['the end of a read wakes nobody', 'lost-wake-up', 'vm/transit.ts', 'page.transferEnded?.wakeAll();', ''],
  ['an exit does not wake the parent', 'lost-wake-up', 'signals/job-control.ts', 'parent.childChanged.wakeAll();', ';'],
  ['a fault never maps its page', 'no-progress', 'vm/fault.ts', 'space.map(region, pageNumber, page, access);', "if (access === 'fetch' || process.usage.instructions === 0) space.map(region, pageNumber, page, access);"],
  ['a refill loads nothing', 'no-progress', 'vm/tlb-refill.ts', 'this.mmu.loadEntry(pageNumber, marked, false);', '', { tlbRefill: 'software', says: "the kernel's own access to user memory has trapped 100 times in a row. The last trap was a TLB miss on a store" }],
  ['no page is executable', 'no-progress', 'vm/address-space.ts', "if (allows(region, 'fetch')) rights", 'if (false) rights', { says: 'r--, but the access needs x' }],
  ['a legal write to shared memory is refused', 'wrong-ending', 'process/legal-access.ts', 'if (region && allows(region, access)) return', "if (region && allows(region, access) && !(region.shared && access === 'store')) return"],
  ['a fault kills when no frame is free', 'wrong-ending', 'vm/frame-supply.ts', 'if (this.mayImprove) yield', 'if (this.mayImprove && process.usage.instructions < 300) yield', { pageout: false, says: 'there are 10 frames' }],
  ['a fault in a sparse mapping kills', 'wrong-ending', 'vm/fault.ts', ['import { beyondEndOfFile }', 'this.log.end('], ['import { beyondEndOfFile, ProcessEnds }', "if (region.end - region.start > 999) throw new ProcessEnds({ signal: 9, reason: 'too large' });\n      this.log.end("], { ...CALLS, says: 'of the 400 frames have ever been filled' }],
  ['the stack does not grow', 'wrong-ending', 'process/legal-access.ts', 'space.growStack(pageNumber)', 'undefined as never', { ...CALLS, says: 'its region allows' }],
  ['a bad access gets the wrong signal', 'wrong-ending', 'process/legal-access.ts', 'new BadAccess(Signal.SIGSEGV', 'new BadAccess(Signal.SIGBUS', { says: 'SIGBUS' }],
  ['a bad store is let through', 'rights-too-wide', ['process/legal-access.ts', 'vm/address-space.ts'], ['if (region && allows(region, access)) return', "if (!allows(region, 'store')) return rights;"], ["if (region && allows(region, 'load')) return", "if (region.name !== 'mapping' && !allows(region, 'store')) return rights;"]],
  ['mmap refuses what there is room for', 'wrong-result', 'syscalls/mapping-calls.ts', '!staysWithinLimits(process, region))', 'size > 9)', { frames: 400, says: 'failed with ENOMEM, although there is enough memory' }],
  ['brk refuses what there is room for', 'wrong-result', 'syscalls/mapping-calls.ts', 'if (!fits ||', 'if (want > have + 1 ||', { ...CALLS, says: 'although there is enough memory' }],
  ['fork refuses what there is room for', 'wrong-result', 'syscalls/process-calls.ts', 'const pid = this.processes.newPid();', "const pid = this.processes.newPid();\n    if (pid > 2) throw new SystemError('EAGAIN');", { ...CALLS, says: 'failed with EAGAIN' }],
  ['mmap gives a range that is in use', 'wrong-result', 'syscalls/new-regions.ts', 'return from(gap + toRightColour(gap));', 'return from(MMAP_TOP - size);', { ...CALLS, says: 'is in use' }],
  ['munmap refuses a hole', 'wrong-result', 'syscalls/mapping-calls.ts', 'invalidUnless(length > 0 && range.end <= USER_END);', 'invalidUnless(space.regions.covers(range));', { says: 'nothing is wrong with the request' }],
  ['a range with a hole is accepted', 'wrong-result', 'syscalls/arguments.ts', "throw new SystemError('ENOMEM')", ';', { ...CALLS, says: 'part of its range is not mapped' }],
  ['a hole gets the wrong error', 'wrong-result', 'syscalls/arguments.ts', "SystemError('ENOMEM')", "SystemError('EINVAL')", { ...CALLS, says: 'the error must be ENOMEM' }],
  ['a good buffer is refused', 'wrong-result', 'process/legal-access.ts', 'if (!region || !allows(region, access)) return false;', 'if (!region || !allows(region, access) || region.shared) return false;', { frames: 400, says: 'may access all of its buffers' }],
  ['fork forgets the floating-point registers', 'registers', 'syscalls/process-calls.ts', 'child.context.floats = parent.context.floats?.slice();', '', { ...CALLS, says: 'word of f' }],
  ['a return from a handler loses a register', 'registers', 'signals/frame.ts', 'Word.REGISTERS + 1, Word.FLOATS), 1);', 'Word.REGISTERS + 1, Word.REGISTERS + 10), 1);', CALLS],
  ['a fault skips its instruction', 'registers', 'vm/fault.ts', 'this.log.end(', "if (access === 'load' && process.usage.instructions > 50) process.context.pc = (process.context.pc + 4) as never;\n      this.log.end("],
  ['read garbles a file', 'forged-data', 'syscalls/transfer-calls.ts', 'const count = yield* buffers.transfer(bytes);', 'const count = yield* buffers.transfer(open.seekable ? bytes.map((byte) => byte ^ 32) : bytes);'],
  ['a call writes past its buffer', 'forged-data', 'process/user-memory.ts', 'Uint32Array.from(words)', 'Uint32Array.from(words.length === 2 ? [...words, 0] : words)', { says: 'outside the buffers of pipe2' }],
  ['the kernel prints for the program', 'forged-data', 'files/console-file.ts', "'stdout', bytes)", "'stdout', bytes.map((byte) => byte ^ 32))"],
];

/** Makes `folder` one that `--kernel` takes. */
export function plantBug(name: string, folder: string) {
  const [, , file, text, replacement] = PLANTED_BUGS.find((bug) => bug[0] === name);
  const kernel = { ...packedEdition(EDITION).kernel };
  for (const [index, before] of [text].flat().entries()) {
    const path = `kernel/${[file].flat()[index] ?? file}`;
    if (kernel[path].split(before).length !== 2)
      throw new Error(`${path} does not have exactly one ${JSON.stringify(before)}`);
    kernel[path] = kernel[path].replace(before, () => [replacement].flat()[index]);
  }
  writeFiles(folder, kernel);
  return folder;
}

export function kernelIn(folder: string) {
  const entryPoints = [join(folder, 'kernel/kernel.ts')];
  const { text } = buildSync({ entryPoints, bundle: true, write: false, format: 'iife', globalName: 'made' })
    .outputFiles[0];
  return new Function(`${text}; return made.Kernel;`)();
}
