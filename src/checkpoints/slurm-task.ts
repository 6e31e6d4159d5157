/** The program of one Slurm task: `slurm-task.js FOLDER N` does the job on ticket N. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize } from 'node:v8';
import { startLimits } from '../node/limits.js';
import { writeOutput } from '../node/output.js';
import { receiveFormula } from '../node/transfer.js';
import { Attempt } from '../solver/parallel/attempt.js';
import type { Job } from '../solver/parallel/crew.js';
import { BRIEFING, type Briefing, type Stub } from './tickets.js';
import { Parts } from './work-folder.js';

const MILLISECONDS_BETWEEN_LOOKS = 1000;

const [folder, number] = process.argv.slice(2);
const ticket = join(folder, `${number}.json`);

/** The driver shows the last line of a lost task's log. */
function complain(message: unknown): void {
  process.stderr.write(`${message}\n`);
  process.exitCode = 1;
}

async function work(): Promise<void> {
  const job: Job = JSON.parse(readFileSync(ticket, 'utf8'));
  const { formula, fingerprint, request, endAt, memoryLimit }: Briefing = deserialize(
    readFileSync(join(folder, BRIEFING)),
  );
  const withdrawn = new AbortController();
  setInterval(() => existsSync(ticket) || withdrawn.abort(), MILLISECONDS_BETWEEN_LOOKS).unref();
  const timeout = endAt && (endAt - Date.now()) / 1000;
  const observer = { stats: {}, log: (): void => {} };
  const attempt = new Attempt({ formula: receiveFormula(formula), request, observer }, job, () => {});
  const ending = await attempt.finish(startLimits({ timeout, memoryLimit, signal: withdrawn.signal }));
  // The task keeps its part itself, so that none is lost while the driver is dead.
  if (ending.kind === 'decided')
    await new Parts(dirname(folder), fingerprint, request.goal, complain).keep({
      path: job.path,
      decision: ending.decision,
    });
  const stub: Stub = {
    ending: ending.kind === 'decided' ? { kind: 'decided' } : ending,
    stats: observer.stats,
  };
  if (existsSync(ticket)) await writeOutput(join(folder, `${number}.end`), [JSON.stringify(stub)]);
}

await work().catch(complain);
