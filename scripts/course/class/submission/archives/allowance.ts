// How much one submission, or one download, may unpack to. All the archives within it share one allowance.

import { MEBIBYTE } from '../../../../common/bytes.ts';
import { grouped } from '../../../../common/text.ts';
import { UserError } from '../../../../common/user-error.ts';

/** What is passed over, such as node_modules in a tar file, takes time but no room. */
const PASSED_FOR_EACH_KEPT = 8;

/** Unlike damage to one archive, this ends the reading of everything. */
export class BeyondLimit extends UserError {}

export class Allowance {
  private entries = 0;
  private bytes = 0;

  private constructor(
    private readonly mostEntries: number,
    private readonly mostMebibytes: number,
  ) {}

  static forSubmission(): Allowance {
    return new Allowance(20_000, 64);
  }

  static forDownload(): Allowance {
    return new Allowance(500_000, 2048);
  }

  countEntry(): void {
    if (++this.entries > this.mostEntries)
      throw new BeyondLimit(`the work holds more than ${grouped(this.mostEntries)} files`);
  }

  keep(bytes: number): void {
    if (this.bytes + bytes > this.mostMebibytes * MEBIBYTE) {
      throw new BeyondLimit(`the work unpacks to more than the limit of ${this.mostMebibytes} MiB`);
    }
    this.bytes += bytes;
  }

  passOver(bytes: number): void {
    this.keep(bytes / PASSED_FOR_EACH_KEPT);
  }
}
