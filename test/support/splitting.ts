import { conduct } from '../../src/solver/parallel/schedule.js';
import { VirtualCrew } from '../../src/solver/parallel/virtual-crew.js';
import { Race } from '../../src/solver/pipeline/race.js';
import { createRequest } from '../../src/solver/pipeline/request.js';
import { createContext } from '../../src/work/context.js';

/** Gives up most parts at once, so that trees are deep, loses some workers, and lets no keeper answer. */
class FickleCrew extends VirtualCrew {
  constructor(race, random, depth, sharesOnly) {
    super(race, random.between(2, 7), { handOver: random.below(1000) });
    Object.assign(this, { random, depth, sharesOnly });
  }

  start(job, begun) {
    const isBrief = job.path.length < this.depth && this.random.chance(0.85);
    if (job.lanes) this.sharesOnly.add(job.id);
    super.start(isBrief ? { ...job, lease: 0 } : job, begun);
  }

  async next(limits) {
    const report = await super.next(limits);
    if (report.kind !== 'decided') return report;
    if (this.sharesOnly.has(report.job)) return { job: report.job, kind: 'open' };
    return this.random.chance(0.1) ? { job: report.job, kind: 'returned' } : report;
  }
}

/** Decides a formula by its parts alone. */
export async function decideByParts(formula, goal, random, { depth = 12, checkpoints, limits = {} } = {}) {
  const observer = createContext();
  const settings = { 'search.blocked': random.chance(0.5), 'search.dual': random.pick(['never', 'always']) };
  const request = createRequest({ goal, settings, preprocess: random.chance(0.5) });
  const race = new Race(formula, request, observer, [{ engine: 'search', share: 1 }]);
  const crew = new FickleCrew(race, random, depth, new Set());
  return { decision: await conduct(race, crew, limits, checkpoints), stats: observer.stats };
}
