// `--log`: the kernel's and the caches' events as JSON Lines, after a first line that gives the format's version.

import { pino } from 'pino';
import { OutputFile } from '../../common/node/output-file.ts';
import type { Attach } from '../../simulation/attachment.ts';

export const logTo =
  (path: string): Attach =>
  (simulation) => {
    const file = new OutputFile(path);
    // No host time, host name or host pid: equal runs give equal logs.
    const logger = pino({ base: null, timestamp: false }, file);
    const { inspect } = simulation.machine;
    logger.info({ type: 'pagelab-log', version: 1 });
    const log = (event: object): void =>
      logger.info({ cycle: inspect.cycles, instruction: inspect.instructions, ...event });
    simulation.onKernelEvent(log);
    if (simulation.machineOptions.cache)
      simulation.onMachineEvent((event) => event.type.startsWith('cache-') && log(event));
    return { close: () => file.commit() };
  };
