// Looks for a page that has come back wrong, to tell one that was lost from one that was fetched from the wrong place.

import { pagesFor } from '../../../kernel/vm/layout.ts';
import { isSameBytes } from '../../common/bytes.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import type { Contents } from '../model/contents.ts';
import type { Storage } from '../view/storage.ts';

export class LostPageSearch {
  constructor(
    private readonly simulation: Simulation,
    private readonly storage: Storage,
  ) {}

  /** `description` is empty, or starts with the full stop of the sentence before it. */
  find({ bytes, hasUnknownBytes, lastFrame, isCopyDue, changedAt }: Contents): {
    isLost: boolean;
    description: string;
  } {
    if (hasUnknownBytes) return { isLost: false, description: '' };
    const { machine, bootFiles } = this.simulation;
    const { slotsWritten, fileBlocksWritten } = this.storage;
    const atBoot = bootFiles.flatMap(({ firstBlock, size }) =>
      Array.from({ length: pagesFor(size) }, (_, index) => firstBlock + index),
    );
    const blocks = [...slotsWritten, ...fileBlocksWritten, ...atBoot];
    const block = blocks.find((block) => isSameBytes(machine.inspect.block(block), bytes));
    if (block !== undefined)
      return { isLost: false, description: `. Block ${block} of the disk holds the right bytes` };
    if (
      lastFrame === undefined ||
      this.storage.filledAt(lastFrame) > changedAt ||
      !isSameBytes(machine.inspect.frame(lastFrame), bytes)
    )
      return { isLost: true, description: '. No block of the disk holds the right bytes' };
    const description = `. The right bytes are still in frame ${lastFrame}, and no block of the disk holds them`;
    return { isLost: !isCopyDue, description };
  }
}
