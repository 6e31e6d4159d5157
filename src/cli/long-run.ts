/** `qbf solve --work` and `--slurm`: a run whose finished parts outlast it. */
import { basename } from 'node:path';
import { splitWords } from '../batch/words.js';
import { SlurmCrew } from '../checkpoints/slurm-crew.js';
import { WorkFolder } from '../checkpoints/work-folder.js';
import type { Formula } from '../formula/formula.js';
import { raceInWorkers } from '../node/threads.js';
import { conduct } from '../solver/parallel/schedule.js';
import type { Host, RaceInParallel } from '../solver/pipeline/decide.js';
import type { Decision } from '../solver/pipeline/lane.js';
import type { Limits } from '../work/drive.js';
import { DEFAULT_TASKS, type LongRunFlags } from './long-run-options.js';

/** Lends `solve` a host that keeps its parts. A folder that the user did not name is removed after the answer. */
export async function withWorkFolder(
  file: string,
  formula: Formula,
  { work, slurm, tasks = DEFAULT_TASKS, sbatch = [], memoryLimit, quiet }: LongRunFlags,
  limits: Limits,
  solve: (host: Host) => Promise<Decision>,
): Promise<Decision> {
  const onNotice = (message: string): void => void (quiet || process.stderr.write(`qbf: ${message}\n`));
  const options = { tasks, sbatch: sbatch.flatMap(splitWords), memoryLimit, onNotice };
  const path = work ?? `${file === '-' ? 'stdin' : basename(file)}.work`;
  const folder = await WorkFolder.open(path, formula, limits, onNotice);
  const raceInParallel: RaceInParallel = (race, own) => {
    const parts = folder.partsFor(race.request.goal);
    return slurm
      ? conduct(race, new SlurmCrew(race, parts, options), own, parts)
      : raceInWorkers(race, own, parts);
  };
  try {
    await SlurmCrew.clearUp(folder.path, onNotice);
    const decision = await solve({ raceInParallel, keepsParts: true });
    if (work === undefined) folder.remove();
    return decision;
  } finally {
    folder.close();
  }
}
