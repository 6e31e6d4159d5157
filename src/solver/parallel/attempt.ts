/** One job, as a worker of any kind does it. */
import type { Formula } from '../../formula/formula.js';
import { type Context, createContext } from '../../work/context.js';
import { asStop, drive, type Limits } from '../../work/drive.js';
import { Stopped } from '../../work/errors.js';
import { Meter } from '../../work/task.js';
import type { Lane } from '../pipeline/lane.js';
import { type Observer, Race } from '../pipeline/race.js';
import type { Request } from '../pipeline/request.js';
import { planPortfolio } from '../portfolio/plan.js';
import type { Ending, Job, News } from './crew.js';
import { isFirstMove, liftFrom, type Part, partAt } from './part.js';

/** Parts of one formula are alike, so the engine that decided one gets this much more of the next. */
const FAVOUR = 4;

/** What all jobs of a run have in common. */
export interface Run {
  readonly formula: Formula;
  readonly request: Request;
  readonly observer: Observer;
}

export class Attempt {
  private readonly meter = new Meter();
  private part?: Part;

  constructor(
    private readonly run: Run,
    readonly job: Job,
    private readonly tell: (news: News) => void,
    public race = job.lanes && new Race(run.formula, run.request, run.observer, job.lanes),
  ) {
    if (race) this.listenTo(race);
  }

  /** In nominal ticks. */
  get work(): number {
    return this.meter.ticks + (this.race?.work ?? 0);
  }

  async finish(limits: Limits): Promise<Ending> {
    for (;;) {
      const ending = await this.advance(Infinity, limits);
      if (ending) return ending;
    }
  }

  /** Does one step of the set-up, or about so many ticks of solving. */
  async advance(ticks: number, limits: Limits): Promise<Ending | undefined> {
    try {
      if (!this.part && !this.race) return await this.setUp(limits);
      return await this.solve((this.race ??= await this.plan(limits)), ticks, limits);
    } catch (thrown) {
      const error = asStop(thrown);
      if (!(error instanceof Stopped)) throw error;
      const { reason, message } = error;
      return reason === 'interrupted' ? { kind: 'open' } : { kind: 'stopped', reason, message };
    }
  }

  private get lease(): number {
    return this.part?.split === undefined ? Infinity : this.job.lease;
  }

  private async setUp(limits: Limits): Promise<Ending | undefined> {
    const { meter, job } = this;
    const { split } = (this.part = await drive(partAt(this.run.formula, job.path, meter), meter, limits));
    if (split !== undefined) this.tell({ kind: 'split', literal: split });
    return this.lease === 0 ? { kind: 'open' } : undefined;
  }

  private async plan(limits: Limits): Promise<Race> {
    const { meter, run } = this;
    const { formula } = this.part!;
    const context: Context = createContext({ ...run.request, meter });
    const lanes = this.adapt(await drive(planPortfolio(formula, run.request, context), meter, limits));
    const race = new Race(formula, run.request, { stats: run.observer.stats, log: context.log }, lanes);
    this.listenTo(race);
    return race;
  }

  private adapt(lanes: readonly Lane[]): Lane[] {
    const isFavourite = (lane: Lane): boolean =>
      lane.engine === this.job.favourite || (lane.next?.some(isFavourite) ?? false);
    // The strategies of the game search are checked by their hints, which cannot be put together.
    const needsHints = ({ settings }: Lane): boolean =>
      this.run.request.goal === 'strategy' && settings?.['bdd.method'] === 'search';
    return lanes
      .filter((lane) => !needsHints(lane))
      .map((lane) => ({
        ...lane,
        ...(lane.next && { next: this.adapt(lane.next) }),
        ...(isFavourite(lane) && { share: FAVOUR * lane.share, wait: 0 }),
      }));
  }

  private listenTo(race: Race): void {
    const { formula, request } = this.run;
    const { path, counterMoves = [] } = this.job;
    for (const move of counterMoves) race.counterMoves.hear(move);
    // A part's moves answer first moves that most other workers never try.
    if (path.length === 0) race.counterMoves.tell = (move) => this.tell({ kind: 'counter-move', move });
    // A losing move comes with no strategy, and says nothing once the path has left the outermost block.
    if (request.goal === 'strategy' || !isFirstMove(formula, path)) return;
    race.onLosingMove = (move) => this.tell({ kind: 'losing', move: [...path, ...move] });
  }

  private async solve(race: Race, ticks: number, limits: Limits): Promise<Ending | undefined> {
    const { part, meter } = this;
    const decision = await race.runUntil(Math.min(race.work + ticks, this.lease), limits);
    if (!decision) return race.work >= this.lease ? { kind: 'open' } : undefined;
    if (!part) return { kind: 'decided', decision };
    const verdict = await drive(liftFrom(this.run.formula, part, decision, meter), meter, limits);
    return { kind: 'decided', decision: { ...verdict, engine: decision.engine } };
  }
}
