/** The program of one array task: `task.js FOLDER N` runs the jobs in N.json and appends their results to N.jsonl. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { QbfError, Stopped } from '../../work/errors.js';
import { Ledger } from '../ledger.js';
import { runPool } from '../pool.js';
import { ResultsFile } from '../results-file.js';
import type { TaskPlan } from './submission.js';

const stem = join(...process.argv.slice(2));
const halt = new AbortController();
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => halt.abort());

/** The batch shows the last line of a task that leaves runs undone. */
const log = (line: string): void => void process.stderr.write(`${line}\n`);

try {
  const { workingFolder, giveUp, jobs }: TaskPlan = JSON.parse(readFileSync(`${stem}.json`, 'utf8'));
  process.chdir(workingFolder);
  const shared = { giveUp, signal: halt.signal, onNotice: log };
  const file = new ResultsFile(`${stem}.jsonl`);
  const ledger = new Ledger(jobs, file, { ...shared, redo: false, onResult: () => {} });
  // Slurm starts a task again after a preemption or the loss of its node.
  await ledger.resume();
  await runPool(await ledger.pending(), {
    ...shared,
    atOnce: 1,
    onResult(result) {
      // The batch takes no such result for a file that it can read itself.
      if (result.digest === '') log(`${result.file} cannot be read on ${result.host}`);
      ledger.record(result);
    },
  });
  file.close();
} catch (error) {
  // After a signal, the log ends with Slurm's own account of why.
  if (!(error instanceof Stopped)) log(String(error instanceof QbfError ? error.message : error));
  process.exitCode = 1;
}
