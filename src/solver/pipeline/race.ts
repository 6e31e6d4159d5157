/** Lets lanes take turns on one thread. Turns go by counted work, so a run repeats exactly. */
import type { Verdict } from '../../certificates/verdict.js';
import type { Formula } from '../../formula/formula.js';
import type { Preprocessed } from '../../preprocess/preprocess.js';
import { addProgress, type Context, createContext, type Stats } from '../../work/context.js';
import { CounterMoves } from '../../work/counter-moves.js';
import { asStop, drive, enforce, type Limits } from '../../work/drive.js';
import { GaveUp, Stopped } from '../../work/errors.js';
import { SharedWork } from '../../work/shared.js';
import { type Meter, type Task, TICKS_PER_SECOND, within } from '../../work/task.js';
import { deal, type Entry, lanesOf } from './deal.js';
import { type Decision, type Lane, PREPROCESS, startEngine } from './lane.js';
import type { Request } from './request.js';

/** Turns start short, so that no lane is warmed up for nothing, and grow to be worth the cache misses of a switch. */
const SHORTEST_TURN = TICKS_PER_SECOND / 200;
const LONGEST_TURN = TICKS_PER_SECOND / 50;
const TURNS_SO_FAR = 20;
/** The work after which every lane has a share of at least 1. */
const EVEN_AFTER = 50 * TICKS_PER_SECOND;
/** Lanes are dealt to threads by the shares that they will have after this much work. */
const TYPICAL_WORK = 5 * TICKS_PER_SECOND;
/** The passes often take half of a run, and the lanes that wait for them need no thread until then. */
const WEIGHT_WHILE_WAITING = 0.5;

/** The longer a race takes, the more likely it is that the shares were a wrong guess. */
export function leastShare(work: number): number {
  return Math.min(1, Math.sqrt(work / EVEN_AFTER));
}

/** Where a run reports while it goes on. */
export type Observer = Pick<Context, 'stats' | 'log'>;

/** Lifting counts its work on the meter of the passes. */
type Simplified = Preprocessed & { readonly meter: Meter };

interface Runner {
  lane: Lane;
  readonly context: Context;
  /** What the passes made of the formula, if the lane plays on that. */
  readonly simplified?: Simplified;
  task?: Task<Verdict | Preprocessed>;
  /** Its work divided by its share, counted on from where the others stood when it entered. */
  clock: number;
  /** Its counters as they were last added to the observer's. */
  reported: Stats;
}

function termsOf({ lane, context }: Runner): { share: number; budget: number } {
  const { share, budget = Infinity, breakthrough } = lane;
  if (!breakthrough) return { share, budget };
  const { counter, factor } = breakthrough;
  const scale = context.stats[counter] > 0 ? factor : context.meter.ticks < budget ? 1 : 1 / factor;
  return { share: scale * share, budget: Infinity };
}

export class Race {
  readonly shared = new SharedWork();
  /** In nominal ticks. */
  work = 0;
  /** Hears of the lanes that play on the formula itself. */
  onLosingMove?: Context['onLosingMove'];
  /** Serves the same lanes. */
  readonly counterMoves = new CounterMoves();
  private readonly runners = new Set<Runner>();
  private clock = 0;
  private lastWords: Stopped = new GaveUp('no engine reached an answer within its budget');

  constructor(
    readonly formula: Formula,
    readonly request: Request,
    readonly observer: Observer,
    lanes: readonly Lane[],
  ) {
    this.enter(lanes);
  }

  /** The first verdict of any lane. Throws `Stopped` at a limit, or when every lane has dropped out. */
  async run(limits: Limits): Promise<Decision> {
    return (await this.runUntil(Infinity, limits))!;
  }

  /** As `run`, but it pauses with no result once the race has done this much work. */
  async runUntil(work: number, limits: Limits): Promise<Decision | undefined> {
    while (this.runners.size > 0) {
      if (this.work >= work) return undefined;
      const runner = [...this.runners].reduce((best, other) => (other.clock < best.clock ? other : best));
      this.clock = runner.clock;
      try {
        const decision = await this.takeTurn(runner, limits);
        if (decision) return decision;
      } catch (error) {
        const stop = asStop(error);
        if (!(stop instanceof Stopped)) throw stop;
        enforce(limits);
        if (stop.reason !== 'gave-up' && stop.reason !== 'memory') throw stop;
        this.lastWords = stop;
        this.runners.delete(runner);
        if (this.runners.size > 0) this.observer.log(`${runner.lane.engine} drops out: ${stop.message}`);
      } finally {
        this.report(runner);
      }
    }
    throw this.lastWords;
  }

  /** The lanes with which this race could start anew. */
  get lanes(): Lane[] {
    return lanesOf(this.entries());
  }

  /** Gives up lanes for at most so many other threads, and returns their teams. */
  handOver(threads: number): Lane[][] {
    const [staying = [], ...leaving] = deal(this.entries(), threads + 1);
    for (const runner of this.runners) {
      const own = staying.filter((entry) => entry.runner === runner);
      if (own.length === 0) this.runners.delete(runner);
      else if (runner.lane.next) runner.lane = { ...runner.lane, next: own.map(({ lane }) => lane) };
    }
    return leaving.map(lanesOf);
  }

  /** Adds lanes to the race. The one with the least wait for its share starts at once. */
  enter(given: readonly Lane[], simplified?: Simplified): void {
    const { goal, seed, settings } = this.request;
    const { variableCount } = simplified?.formula ?? this.formula;
    const lanes = given.filter(({ mostVariables = Infinity }) => variableCount <= mostVariables);
    const delayOf = ({ wait = 0, share }: Lane): number => wait / share;
    const start = this.clock - Math.min(...lanes.map(delayOf));
    for (const lane of lanes) {
      const context = createContext({
        goal,
        seed: seed + (lane.seed ?? 0),
        settings: { ...lane.settings, ...settings },
        shared: this.shared,
        log: this.observer.log,
        onLosingMove: simplified ? undefined : (move) => this.onLosingMove?.(move),
        counterMoves: simplified ? undefined : this.counterMoves,
      });
      this.runners.add({ lane, context, simplified, clock: start + delayOf(lane), reported: {} });
    }
  }

  /** Lanes that wait for the passes stand in for them, and share their progress. */
  private entries(): (Entry & { readonly runner: Runner })[] {
    const weigh = (share: number): number => Math.max(share, leastShare(TYPICAL_WORK));
    return [...this.runners].flatMap((runner) => {
      const { lane, context, simplified } = runner;
      const { share, budget } = termsOf(runner);
      const progress = context.meter.ticks;
      if (lane.next)
        return lane.next.map((next) => ({
          runner,
          lane: next,
          isBehindPasses: true,
          weight: WEIGHT_WHILE_WAITING * weigh(next.share),
          progress: progress / lane.next!.length,
        }));
      // A lane with a budget soon leaves its thread to the others.
      const weight = weigh(budget === Infinity ? share : 0);
      return [{ runner, lane, isBehindPasses: !!simplified, weight, progress }];
    });
  }

  private async takeTurn(runner: Runner, limits: Limits): Promise<Decision | undefined> {
    const { lane } = runner;
    const { meter } = runner.context;
    const { share, budget } = termsOf(runner);
    runner.task ??= await this.start(runner);
    const before = meter.ticks;
    const turn = Math.min(LONGEST_TURN, Math.max(SHORTEST_TURN, this.work / TURNS_SO_FAR), budget - before);
    const result = await drive(within(runner.task, meter, Math.ceil(turn)), meter, limits);
    const work = (meter.ticks - before) * (lane.tickCost ?? 1);
    this.work += work;
    runner.clock += work / Math.max(share, leastShare(this.work));
    if (result !== undefined || meter.ticks >= termsOf(runner).budget) this.runners.delete(runner);
    if (result === undefined) return undefined;
    if ('truth' in result) return this.conclude(runner, result, limits);
    if (result.verdict) return { ...result.verdict, engine: PREPROCESS };
    const { variableCount, clauseCount, blocks } = result.formula;
    this.observer.log(
      `preprocessed to ${variableCount} variables in ${blocks.length} blocks, ${clauseCount} clauses`,
    );
    this.enter(runner.lane.next ?? [], { ...result, meter });
    return undefined;
  }

  /** Where evidence is too hard to lift, the passes retreat, and their lanes start again on what is left then. */
  private async conclude(
    { lane, simplified }: Runner,
    verdict: Verdict,
    limits: Limits,
  ): Promise<Decision | undefined> {
    if (!simplified) return { ...verdict, engine: lane.engine };
    const { meter } = simplified;
    const lifted = await drive(simplified.liftOrRetreat(verdict), meter, limits);
    if ('truth' in lifted) return { ...lifted, engine: lane.engine };
    const others = [...this.runners].filter((other) => other.simplified === simplified);
    for (const other of others) this.runners.delete(other);
    this.enter([lane, ...others.map((other) => other.lane)], { ...lifted, meter });
    return undefined;
  }

  private async start({ lane, context, simplified }: Runner): Promise<Task<Verdict | Preprocessed>> {
    context.log(`${lane.engine} starts${simplified ? ' on the simplified formula' : ''}`);
    if (lane.engine !== PREPROCESS)
      return startEngine(lane.engine, simplified?.formula ?? this.formula, context);
    const { preprocess } = await import('../../preprocess/preprocess.js');
    return preprocess(this.formula, context, this.request.passes);
  }

  private report(runner: Runner): void {
    const { lane, context } = runner;
    const current = { ...context.stats, [`${lane.engine}.ticks`]: context.meter.ticks };
    runner.reported = addProgress(this.observer.stats, runner.reported, current);
  }
}
