/** Goes on with a race on as many threads as the process can afford. */
import type { Checkpoints } from '../solver/parallel/crew.js';
import { conduct } from '../solver/parallel/schedule.js';
import { VirtualCrew } from '../solver/parallel/virtual-crew.js';
import type { Decision } from '../solver/pipeline/lane.js';
import type { Race } from '../solver/pipeline/race.js';
import type { Limits } from '../work/drive.js';
import { ThreadCrew } from './thread-crew.js';
import { roomForWorkers } from './workers.js';

/** Where this module lies in the package. In a program's bundle, a worker.js beside it would be somebody else's. */
const OWN_PLACE = /\/dist\/(node\/threads|bundle\/launch)\.js$/;
/** An estimate of what a worker soon needs, which grows with the formula. */
const BYTES = { perWorker: 80 * 2 ** 20, perLiteral: 150 };

export function raceInWorkers(race: Race, limits: Limits, checkpoints?: Checkpoints): Promise<Decision> {
  const workers = affordableWorkers(race, limits);
  if (workers > 0) return conduct(race, new ThreadCrew(race, workers + 1, limits), limits, checkpoints);
  // Only parts can be kept, so one thread takes turns between them and the whole formula.
  return checkpoints ? conduct(race, new VirtualCrew(race, 2), limits, checkpoints) : race.run(limits);
}

function affordableWorkers({ formula, request, observer }: Race, { outOfMemory }: Limits): number {
  let count = request.threads - 1;
  const lowerTo = (most: number, cause: string): void => {
    if (most >= count) return;
    count = most;
    observer.log(`going on with ${count === 0 ? 'one thread' : `${count + 1} threads`}: ${cause}`);
  };
  if (!OWN_PLACE.test(import.meta.url)) lowerTo(0, 'the library was bundled without its worker');
  lowerTo(roomForWorkers(), 'ulimit -v leaves no room for more');
  const bytes = BYTES.perWorker + BYTES.perLiteral * formula.literals.length;
  let fitting = count;
  while (fitting > 0 && outOfMemory?.(fitting * bytes)) fitting--;
  lowerTo(fitting, 'the memory leaves no room for more');
  return count;
}
