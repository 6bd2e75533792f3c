// The files of /proc that are about the whole machine.

import type { Frame } from '../../machine/hardware.ts';
import type { FrameView } from '../inspect.ts';
import { addUsage, type Usage, userTime } from '../process/process.ts';
import { isData, pageNumbersIn, pagesFor, totalSize } from '../vm/interface.ts';
import { survey } from './page-survey.ts';
import { inKiB, inTicks, lines, sizeLines, stateOf, type System } from './system.ts';

const counterLines = (counters: Record<string, string | number>): string =>
  lines(counters, (name, value) => `${name} ${value}`);

/** In pages. Without an inspector, virtual memory tells only how much is free, and the kinds of pages are all 0. */
function memoryInUse(system: System) {
  const { hardware, vm, processes } = system;
  const mappings = [...new Set(processes.living.map(({ space }) => space))].flatMap((space) =>
    space.regions.all.map((region) => ({ space, region })),
  );
  const [sharedMemory, writtenInFiles] = [new Set<Frame | undefined>(), new Set<Frame | undefined>()];
  for (const { space, region } of mappings.filter(({ region }) => region.shared)) {
    if (region.object?.area === 'swap')
      for (const at of pageNumbersIn(region)) sharedMemory.add(vm.inspector?.page(space, at)?.frame);
    else for (const { frame, dirty } of survey(system, space, region).present) if (dirty) writtenInFiles.add(frame);
  }

  const frames = Array.from({ length: hardware.memory.userFrames }, (_, frame) => vm.inspector?.frame(frame as Frame));
  const inUse = frames.filter((view): view is FrameView => view !== undefined && view.state !== 'reclaimable');
  const count = (test: (view: FrameView) => boolean): number => inUse.filter(test).length;
  const regions = mappings.map(({ region }) => region);
  const sharedObjects = new Set(regions.flatMap(({ object }) => (object?.area === 'swap' ? object : [])));
  return {
    ofFiles: count(({ area }) => area === 'file'),
    shared: count(({ frame }) => sharedMemory.has(frame)),
    anonymous: count(({ area, frame }) => area === 'swap' && !sharedMemory.has(frame)),
    mapped: count(({ area, frame, mappings }) => mappings.length > 0 && (area === 'file' || sharedMemory.has(frame))),
    dirty: count(({ area, frame, dirty }) => area === 'file' && (dirty || writtenInFiles.has(frame))),
    beingWritten: count(({ inTransit, state }) => inTransit && state !== 'arriving'),
    alsoOnSwap: count(({ block }) => block !== undefined && block < hardware.disk.swapBlocks),
    locked: totalSize(regions.filter(({ locked }) => locked)),
    promised:
      totalSize(regions.filter((region) => isData(region) || region.name === 'stack')) +
      [...sharedObjects].reduce((sum, { size }) => sum + pagesFor(size), 0),
  };
}

export function meminfo(system: System): string {
  const { memory, disk } = system.hardware;
  const { freeFrames, swapSlotsInUse, kernelFramesInUse } = system.vm.count();
  const pages = memoryInUse(system);
  return sizeLines({
    MemTotal: memory.userFrames,
    MemFree: freeFrames,
    MemAvailable: freeFrames + pages.ofFiles,
    Buffers: 0,
    Cached: pages.ofFiles + pages.shared,
    SwapCached: pages.alsoOnSwap,
    Mlocked: pages.locked,
    SwapTotal: disk.swapBlocks,
    SwapFree: disk.swapBlocks - swapSlotsInUse,
    Dirty: pages.dirty,
    Writeback: pages.beingWritten,
    AnonPages: pages.anonymous,
    Mapped: pages.mapped,
    Shmem: pages.shared,
    PageTables: kernelFramesInUse,
    Committed_AS: pages.promised,
  });
}

function usageSinceBoot({ processes }: System): Usage {
  const total = { ...processes.history.usage };
  for (const process of processes.living) addUsage(total, process.tallyUsage());
  return total;
}

export function vmstat(system: System): string {
  const { freeFrames, kernelFramesInUse } = system.vm.count();
  const { swap, file } = system.disk.traffic;
  const { minorFaults, majorFaults } = usageSinceBoot(system);
  const pages = memoryInUse(system);
  return counterLines({
    nr_free_pages: freeFrames,
    nr_mlock: pages.locked,
    nr_anon_pages: pages.anonymous,
    nr_mapped: pages.mapped,
    nr_file_pages: pages.ofFiles + pages.shared,
    nr_dirty: pages.dirty,
    nr_writeback: pages.beingWritten,
    nr_shmem: pages.shared,
    nr_page_table_pages: kernelFramesInUse,
    nr_swapcached: pages.alsoOnSwap,
    // Despite their names, these two are in KiB.
    pgpgin: inKiB(swap.read + file.read),
    pgpgout: inKiB(swap.write + file.write),
    pswpin: swap.read,
    pswpout: swap.write,
    pgfault: minorFaults + majorFaults,
    pgmajfault: majorFaults,
  });
}

export function stat(system: System): string {
  const { hardware, idleCycles, processes, disk, timer } = system;
  const usage = usageSinceBoot(system);
  const user = userTime(usage);
  // Unlike the sum of the processes' own, this takes in the page-out daemon and the interrupts.
  const kernel = hardware.timer.now() - user - idleCycles.otherwise - idleCycles.forDisk;
  const ticks = [user, 0, kernel, idleCycles.otherwise, idleCycles.forDisk, 0, 0, 0, 0, 0].map((cycles) =>
    inTicks(system, cycles),
  );
  const inState = (letter: string): number => processes.all.filter((process) => stateOf(process)[0] === letter).length;
  return counterLines({
    'cpu ': ticks.join(' '),
    cpu0: ticks.join(' '),
    intr: timer.ticks + disk.traffic.requests,
    ctxt: usage.sleeps + usage.preemptions,
    btime: 0,
    processes: processes.history.births,
    procs_running: inState('R'),
    procs_blocked: inState('D'),
  });
}
