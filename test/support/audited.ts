import { Auditor } from '../../scripts/audit/auditor.ts';
import { execute } from '../../scripts/run/execute.ts';
import { DEFAULT_SETTINGS, readSettings } from '../../scripts/run/settings.ts';

/** Runs programs under the auditor, and rejects with its finding. */
export async function audited(programs, options, kernel = undefined, files = []) {
  const settings = { ...DEFAULT_SETTINGS, kernelFrames: 256, ...readSettings(options, String) };
  let stdout = '';
  const host = { input: () => new Uint8Array(), write: (_, bytes) => (stdout += Buffer.from(bytes)), report() {} };
  const attach = (simulation) => {
    const auditor = new Auditor(simulation);
    return { stopped: (outcome) => auditor.checkStop(outcome), close: (result) => result && auditor.checkEnd(result) };
  };
  const result = await execute({ programs, files, settings, kernel }, host, [attach]);
  return { ...result, stdout };
}
