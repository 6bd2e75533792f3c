// Blackboard names a file ASSIGNMENT_USER_attempt_TIME_ORIGINAL, and gives each attempt a receipt that ends in TIME.txt.

import { decodeText } from '../../../../common/decode-text.ts';
import { listOf } from '../../../runner/ignored.ts';
import { isFolder, type Item } from '../archives/item.ts';
import { type Entry, groupsOf } from './entry.ts';

const NAME = /^(.+?)_attempt_(\d{4}(?:-\d\d){5})(?:_(.+)|(\.txt))$/;
const MAX_RECEIPT = 1 << 20;

export const blackboardOwner = (fileName: string): string | undefined => NAME.exec(fileName)?.[1];

const timeOf = ({ name }: Item): string => NAME.exec(name)![2];
const isReceipt = ({ name }: Item): boolean => NAME.exec(name)![4] !== undefined;
const shown = (time: string): string => time.replace(/-(\d\d)-(\d\d)-(\d\d)$/, ' $1:$2:$3');

function attemptOf(files: readonly Item[]): { time: string; receipt?: string; text: string; items: Item[] } {
  const receipt = files.find(isReceipt);
  const text = receipt && !isFolder(receipt) && receipt.size <= MAX_RECEIPT ? decodeText(receipt.read()) : '';
  // A name that Blackboard could not keep is in the receipt, on the line above the one that it made up.
  const pairs = [...text.matchAll(/^\t[^:\n]+: ([^/\n]+)\n(?=\t[^:\n]+: (.+))/gm)];
  const originalOf = ({ name }: Item): string => pairs.find((pair) => pair[2] === name)?.[1] ?? NAME.exec(name)![3];
  const items = files.filter((file) => !isReceipt(file)).map((file) => ({ ...file, name: originalOf(file) }));
  return { time: shown(timeOf(files[0])), receipt: receipt?.name, text, items };
}

/** A receipt begins with the student's name and user name. Without one, the assignment's name must be cut off. */
function ownerOf(owner: string, receipt: string, owners: readonly string[]): Partial<Entry> & { student: string } {
  const [, fullName, stated] = /^(?:[^:：\n]*[:：])?(.*)[(（](.+)[)）]/.exec(receipt) ?? [];
  if (stated && owner.endsWith(`_${stated}`)) return { student: stated, fullName };
  // Both names may have underscores in them, but all students have the same assignment.
  const readings = [...owner.matchAll(/_(?=.)/g)]
    .map(({ index }) => ({ prefix: owner.slice(0, index), id: owner.slice(index + 1) }))
    .filter(({ prefix }, index) => index === 0 || owners.every((other) => other.startsWith(`${prefix}_`)));
  return { student: readings.at(-1)?.id ?? owner, readings, mayBeGroup: receipt.trim() !== '' };
}

export function blackboardEntries(items: readonly Item[], holdsWork: (item: Item) => boolean): Entry[] {
  const students = groupsOf(items, ({ name }) => blackboardOwner(name)!);
  const owners = students.map(([{ name }]) => blackboardOwner(name)!);
  return students.map((files, index) => {
    const attempts = groupsOf(files, timeOf)
      .map(attemptOf)
      .sort((a, b) => (a.time < b.time ? 1 : -1));
    const counted = attempts.find(({ items }) => attempts.length === 1 || items.some(holdsWork)) ?? attempts[0];
    const warnings = attempts.flatMap(({ time, items }) => {
      const reason =
        time > counted.time
          ? 'that attempt holds no answer'
          : `the latest attempt counts, which is that of ${counted.time}`;
      const names = listOf(items.map(({ name }) => name)) || 'no files';
      return time === counted.time ? [] : `ignored the attempt of ${time} (${names}): ${reason}`;
    });
    const owner = ownerOf(owners[index], counted.text, owners);
    const receipts = attempts.flatMap(({ receipt }) => receipt ?? []);
    return { ...owner, name: owner.student, layout: 'blackboard', items: counted.items, receipts, warnings };
  });
}
