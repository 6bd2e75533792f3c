// Most frequently used: LFU's counts, read from the other end. Its bet is that a page with a low count has only just
// come in, and has its uses still ahead. That is seldom so.

import { Lfu } from './lfu.ts';

export class Mfu extends Lfu {
  protected override readonly evicts = 'higher';
}
