// Turns settings into the options of the machine and of the kernel, and refuses those that cannot work together.

import type { KernelOptions } from '../../kernel/options.ts';
import { parseCacheSpec } from '../../machine/cache/spec.ts';
import { DEFAULT_MACHINE_OPTIONS, type MachineOptions, whyImpossible } from '../../machine/options.ts';
import { messageOf, UserError } from '../common/user-error.ts';
import { cacheLevels } from '../common/values.ts';
import type { Settings } from './settings.ts';

/** An instruction may take this many traps before it runs, all of which must fit in one time slice. */
const TRAPS_PER_SLICE = 20;

export function blaming<T>(flag: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new UserError(`${flag}: ${messageOf(error)}`, { cause: error });
  }
}

/** A policy that `needsFuture` is a yardstick and no real design, so the references that it sees are free. */
export function machineOptions(settings: Settings, needsFuture: boolean = false): MachineOptions {
  const { frames, useBits, cache, inject = {} } = settings;
  const options: MachineOptions = {
    ...DEFAULT_MACHINE_OPTIONS,
    frames,
    kernelFrames: settings.kernelFrames,
    swapBlocks: settings.swap ?? Math.max(DEFAULT_MACHINE_OPTIONS.swapBlocks, 2 * frames),
    seed: settings.seed,
    engine: settings.engine,
    tlb: {
      entries: settings.tlb,
      ways: settings.tlbWays,
      replacement: settings.tlbReplacement,
      secondLevel: settings.tlbSecondLevel,
      asids: settings.asids,
      refill: settings.tlbRefill,
    },
    hasUseBit: useBits === 'hardware' || useBits === 'use-only',
    hasDirtyBit: useBits === 'hardware' || useBits === 'dirty-only',
    cache:
      cache === undefined || cache === 'off' ? undefined : blaming('--cache', () => parseCacheSpec(cacheLevels(cache))),
    costs: { ...DEFAULT_MACHINE_OPTIONS.costs, ...settings.cost, ...(needsFuture && { reference: 0 }) },
    inject: {
      readErrorRate: inject.readErrors ?? 0,
      writeErrorRate: inject.writeErrors ?? 0,
      diskJitter: inject.slowDisk ?? 0,
      reorderDisk: inject.reorder ?? false,
      spuriousInterruptEvery: inject.interrupts ?? 0,
    },
  };
  const problem = whyImpossible(options);
  if (problem) throw new UserError(problem);
  if (options.costs.trap * TRAPS_PER_SLICE > settings.quantum) {
    throw new UserError(`--quantum must be at least ${TRAPS_PER_SLICE} times the cost of a trap, or nothing would run`);
  }
  return options;
}

export function kernelOptions(settings: Settings): KernelOptions {
  const { policy, allocation, pageout, prefetch, cluster, diskScheduler, colouring, trapPage, quantum } = settings;
  if (colouring && settings.cache === undefined)
    throw new UserError('--colouring needs a --cache, because the colours come from the size of the cache');
  if (settings.tlbRefill === 'software' && (trapPage === 'private' || trapPage === 'global')) {
    throw new UserError(
      `--trap-page ${trapPage} could make the refill handler itself miss the TLB, so use --trap-page locked`,
    );
  }
  if (trapPage === 'locked' && (settings.tlbWays || settings.tlb) <= 1) {
    throw new UserError('--trap-page locked needs at least two entries in a TLB set, because it keeps one for itself');
  }
  return {
    ...{ policy, allocation, pageout, prefetch, cluster, diskScheduler, colouring, trapPage, quantum },
    watermarks: watermarksOf(settings),
    maxProcesses: settings.maxProcesses,
    poolFailureRate: settings.inject?.emptyPool ?? 0,
    explain: false,
  };
}

function watermarksOf({ watermarks, frames }: Settings): KernelOptions['watermarks'] {
  if (!watermarks) return undefined;
  const [low, high] = watermarks;
  if (watermarks.length === 2 && low <= high && high < frames) return { low, high };
  throw new UserError(`--watermarks must be LOW,HIGH with LOW no more than HIGH, and HIGH below the ${frames} frames`);
}
