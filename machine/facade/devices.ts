// The kernel's side of the disk, the timer and the console, checked.

import type { Console, Disk, DiskRequest, Frame, Timer } from '../hardware.ts';
import { below, lengthOf, MachineCheck, show } from '../machine-check.ts';
import { CYCLES_PER_SECOND } from '../options.ts';
import type { Parts } from '../parts.ts';

export type ConsoleWriter = Console['write'];

const MOST_FRAMES_PER_REQUEST = 65536;

export function diskFacade({ disk, memory, options: { swapBlocks, fileBlocks } }: Parts): Disk {
  function checkedCopy({ id, direction, block, frames }: DiskRequest): DiskRequest {
    if (!Number.isSafeInteger(id)) throw new MachineCheck(`a disk request's id is ${show(id)}, not a whole number`);
    if (direction !== 'read' && direction !== 'write') {
      throw new MachineCheck(`a disk request's direction is ${show(direction)}, not "read" or "write"`);
    }
    const count = Array.isArray(frames) ? below(MOST_FRAMES_PER_REQUEST + 1, frames.length, 'the number of frames') : 0;
    if (count === 0) throw new MachineCheck('a disk request needs an array of at least one frame');
    const end = below(swapBlocks + fileBlocks, block, 'the disk block') + count;
    if (end > (block < swapBlocks ? swapBlocks : swapBlocks + fileBlocks)) {
      const area = block < swapBlocks ? 'swap area' : 'disk';
      throw new MachineCheck(`${count} blocks from block ${block} run past the end of the ${area}`);
    }
    const ownFrames = new Array<Frame>(count);
    for (let i = 0; i < count; i++) ownFrames[i] = below(memory.frames, frames[i], "a disk request's frame") as Frame;
    return { id, direction, block, frames: ownFrames };
  }

  return {
    swapBlocks,
    fileBlocks,
    submit(request) {
      if (typeof request !== 'object' || request === null)
        throw new MachineCheck(`${show(request)} is no disk request`);
      disk.submit(checkedCopy(request));
    },
    takeCompleted() {
      disk.catchUp();
      return disk.completed.take();
    },
  };
}

export function timerFacade({ board, interrupts }: Parts): Timer {
  return {
    cyclesPerSecond: CYCLES_PER_SECOND,
    now: () => board.cycles,
    setAlarm(cycle) {
      if (cycle !== Infinity && !(Number.isInteger(cycle) && cycle >= 0)) {
        throw new MachineCheck(`the alarm is set to ${show(cycle)}, which is neither a whole cycle nor Infinity`);
      }
      interrupts.alarm = cycle;
    },
  };
}

export function consoleFacade({ board, interrupts }: Parts, write: ConsoleWriter): Console {
  return {
    write(stream, bytes) {
      if (stream !== 'stdout' && stream !== 'stderr') throw new MachineCheck(`the console has no ${show(stream)}`);
      const copy = new Uint8Array(lengthOf(bytes, 'what the console writes'));
      copy.set(bytes);
      write(stream, copy);
      board.announce?.({ type: 'console-write', stream, bytes: copy });
    },
    requestInput(count) {
      if (interrupts.inputWanted !== undefined || interrupts.input !== undefined) {
        throw new MachineCheck('the console was asked for input before its last answer was taken');
      }
      interrupts.inputWanted = below(2 ** 32, count, 'the number of bytes of input');
    },
    takeInput() {
      const { input } = interrupts;
      interrupts.input = undefined;
      return input;
    },
  };
}
