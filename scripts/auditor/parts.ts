// Builds the parts of the auditor and hands each the few others that it needs. There is no logic here.

import type { Simulation } from '../simulation/simulation.ts';
import { FileCalls } from './calls/file-calls.ts';
import { InFlight } from './calls/in-flight.ts';
import { ProcessCalls } from './calls/process-calls.ts';
import { SystemCalls } from './calls/system-calls.ts';
import { Transfers } from './calls/transfers.ts';
import { ContentsJudge } from './judges/contents-judge.ts';
import { EndingJudge } from './judges/ending-judge.ts';
import { FrameJudge } from './judges/frame-judge.ts';
import { MappingJudge } from './judges/mapping-judge.ts';
import { ProgressJudge } from './judges/progress-judge.ts';
import { ResultJudge } from './judges/result-judge.ts';
import { ResumeJudge } from './judges/resume-judge.ts';
import { TlbJudge } from './judges/tlb-judge.ts';
import { Whereabouts } from './judges/whereabouts.ts';
import { FileStore } from './model/file-store.ts';
import { Shortage } from './model/shortage.ts';
import { UserMemory } from './model/user-memory.ts';
import type { Report } from './rules.ts';
import { History } from './view/history.ts';
import { PageTables } from './view/page-tables.ts';
import { Roster } from './view/roster.ts';
import { Storage } from './view/storage.ts';

export interface Parts {
  readonly history: History;
  readonly tables: PageTables;
  readonly storage: Storage;
  readonly roster: Roster;
  readonly memory: UserMemory;
  readonly shortage: Shortage;
  readonly transfers: Transfers;
  readonly processes: ProcessCalls;
  readonly calls: SystemCalls;
  readonly endings: EndingJudge;
  readonly resumes: ResumeJudge;
  readonly mappings: MappingJudge;
  readonly frames: FrameJudge;
  readonly tlb: TlbJudge;
  readonly progress: ProgressJudge;
}

export function assemble(simulation: Simulation, report: Report): Parts {
  const { machineOptions: options } = simulation;
  const { inspect } = simulation.machine;

  // What the machine shows.
  const history = new History();
  const tables = new PageTables(inspect, options, history);
  const storage = new Storage(options, inspect);
  const files = new FileStore(simulation.contents);
  const roster = new Roster(simulation, files);
  const memory = new UserMemory(inspect, options.frames);

  // What the system calls mean.
  const shortage = new Shortage(simulation, roster.all, files, storage);
  const inFlight = new InFlight(roster.all);
  const whereabouts = new Whereabouts(simulation, storage);
  const transfers = new Transfers(roster.all, inFlight, whereabouts, report);
  const processes = new ProcessCalls(roster, tables, memory);
  const endings = new EndingJudge(shortage, report);
  const results = new ResultJudge(shortage, endings, simulation.plan.settings.maxProcesses);
  const fileCalls = new FileCalls(files, transfers, memory);
  const calls = new SystemCalls(inspect, roster, memory, fileCalls, processes, shortage, results, endings, report);

  // Whether the two agree.
  const judges = {
    endings,
    resumes: new ResumeJudge(calls, processes, memory, endings, history, report),
    mappings: new MappingJudge(simulation, tables, storage, new ContentsJudge(inFlight, whereabouts)),
    frames: new FrameJudge(tables, storage, report),
    tlb: new TlbJudge(inspect, options.hasDirtyBit),
    progress: new ProgressJudge(inspect, report),
  };
  return { history, tables, storage, roster, memory, shortage, transfers, processes, calls, ...judges };
}
