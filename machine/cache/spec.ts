// Reads the text of `--cache`, such as `32k:ways=2:index=vipt:split,256k:ways=8,memory=100`.

import { PAGE_SIZE } from '../hardware.ts';
import type { CacheOptions, LevelOptions } from './options.ts';

const MAX_LEVELS = 4;
const MAX_LINES = 2 ** 21;
const MAX_CYCLES = 1_000_000;
const DEFAULT_HIT_CYCLES = [1, 10, 30, 50];
const LEVEL_KEYS = ['ways', 'block', 'policy', 'write', 'allocate', 'hit'];
const FIRST_LEVEL_KEYS = ['split', 'index', 'synonyms', 'tlb'];

type Settings = ReadonlyMap<string, string>;

/** Throws a RangeError that says what is wrong. */
export function parseCacheSpec(spec: string): CacheOptions {
  const parts = spec.toLowerCase().replace(/\s+/g, '').split(',');
  const memory = parts.at(-1)!.startsWith('memory=') ? parts.pop()!.slice('memory='.length) : '100';
  if (parts.length < 1 || parts.length > MAX_LEVELS) refuse(`there must be 1 to ${MAX_LEVELS} levels`);

  const settings = parts.map(readSettings);
  const levels = settings.map(readLevel);
  levels.forEach(({ blockBytes }, depth) => {
    if (depth > 0 && blockBytes < levels[depth - 1].blockBytes)
      refuse(`the blocks of level ${depth + 1} cannot be smaller than those of level ${depth}`);
  });
  const [first] = settings;
  const index = choice(first, 'index', ['pipt', 'vipt', 'vivt']);
  const synonyms = choice(first, 'synonyms', ['report', 'search']);
  if (synonyms === 'search' && index === 'pipt') refuse('synonyms=search needs index=vipt or index=vivt');
  return {
    levels,
    split: choice(first, 'split', ['no', 'yes']) === 'yes',
    index,
    synonyms,
    tlbCycles: whole('tlb', first.get('tlb') ?? '1', 0, MAX_CYCLES),
    memoryCycles: whole('memory', memory, 0, MAX_CYCLES),
  };
}

function readSettings(text: string, depth: number): Settings {
  const [size, ...items] = text.split(':');
  const settings = new Map([['size', size]]);
  for (const item of items) {
    const [key, ...value] = item.split('=');
    const keys = [...LEVEL_KEYS, ...FIRST_LEVEL_KEYS];
    if (!keys.includes(key)) refuse(`unknown setting "${key}"; a level takes ${keys.join(', ')}`);
    if (depth > 0 && FIRST_LEVEL_KEYS.includes(key)) refuse(`only the first level takes "${key}"`);
    if (settings.has(key)) refuse(`level ${depth + 1} has "${key}" twice`);
    if (value.length === 0 && key !== 'split') refuse(`"${key}" needs a value, as in ${key}=VALUE`);
    settings.set(key, value.length === 0 ? 'yes' : value.join('='));
  }
  return settings;
}

function readLevel(settings: Settings, depth: number): LevelOptions {
  const size = bytes(`level ${depth + 1}`, settings.get('size')!);
  const blockBytes = bytes('block', settings.get('block') ?? '64');
  if (!isPowerOfTwo(blockBytes) || blockBytes > PAGE_SIZE)
    refuse(`block must be a power of two up to ${PAGE_SIZE}, not ${blockBytes}`);
  const lines = size / blockBytes;
  if (!Number.isInteger(lines) || lines < 1) refuse(`${size} bytes cannot be divided into ${blockBytes}-byte blocks`);
  if (lines > MAX_LINES) refuse(`level ${depth + 1} has ${lines} lines; the limit is ${MAX_LINES}`);
  const ways = settings.get('ways') === 'full' ? lines : whole('ways', settings.get('ways') ?? '1', 1, lines);
  const sets = lines / ways;
  if (!isPowerOfTwo(sets))
    refuse(`the number of sets must be a power of two, and ${lines} lines in ${ways} ways make ${+sets.toFixed(2)}`);
  const write = choice(settings, 'write', ['back', 'through']);
  return {
    sets,
    ways,
    blockBytes,
    replacement: choice(settings, 'policy', ['lru', 'fifo', 'random']),
    write,
    allocateOnWrite: choice(settings, 'allocate', write === 'back' ? ['yes', 'no'] : ['no', 'yes']) === 'yes',
    hitCycles: whole('hit', settings.get('hit') ?? String(DEFAULT_HIT_CYCLES[depth]), 1, MAX_CYCLES),
  };
}

/** The first of `choices` is the default. */
function choice<const Choice extends string>(settings: Settings, key: string, choices: readonly Choice[]): Choice {
  const text = settings.get(key) ?? choices[0];
  return choices.find((each) => each === text) ?? refuse(`${key} must be ${choices.join(' or ')}, not "${text}"`);
}

function bytes(what: string, text: string): number {
  const match = /^(\d{1,12})(?:([km])i?)?b?$/.exec(text);
  if (!match) refuse(`${what} needs a size such as 64, 32k or 1m, not "${text}"`);
  return Number(match[1]) * (match[2] === 'k' ? 2 ** 10 : match[2] === 'm' ? 2 ** 20 : 1);
}

function whole(key: string, text: string, least: number, most: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  return value >= least && value <= most
    ? value
    : refuse(`${key} must be a whole number from ${least} to ${most}, not "${text}"`);
}

const isPowerOfTwo = (value: number): boolean => value >= 1 && Number.isInteger(Math.log2(value));

function refuse(problem: string): never {
  throw new RangeError(problem);
}
