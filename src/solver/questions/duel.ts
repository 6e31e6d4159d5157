/**
 * Lets a method that learns from question to question race the portfolio, which starts afresh each time but has
 * more engines. The method gets a head start, so easy questions never load the portfolio.
 */
import type { Formula } from '../../formula/formula.js';
import { type Context, createContext, type Goal, type Stats } from '../../work/context.js';
import { drive, enforce, type Limits } from '../../work/drive.js';
import { Stopped } from '../../work/errors.js';
import { Meter, type Task, TICKS_PER_SECOND, within } from '../../work/task.js';
import type { Wishes } from '../pipeline/answer.js';
import type { Decision } from '../pipeline/lane.js';
import { AUTO } from '../pipeline/request.js';
import { decide, type Host } from '../pipeline/decide.js';

const FIRST_HEAD_START = TICKS_PER_SECOND / 20;
/** The method's work, for each tick of the portfolio's. */
const SHARE = 1 / 2;
/** What the method earns while it waits, since not all of the portfolio's work is counted. */
const TICKS_PER_WAIT = TICKS_PER_SECOND / 5000;

export type Tuning = Pick<Wishes, 'engine' | 'threads' | 'seed' | 'preprocess' | 'passes' | 'set'>;

export class Duel {
  /** For the method. */
  readonly context: Context;
  private readonly stats: Stats;
  private headStart = FIRST_HEAD_START;

  constructor(
    private readonly tuning: Tuning,
    private readonly host: Host,
  ) {
    const { stats = {}, log = () => {} } = host;
    this.stats = stats;
    this.context = createContext({ settings: tuning.set ?? {}, seed: tuning.seed ?? 0, stats, log });
  }

  /** Whether the user has named an engine, which then answers alone. */
  get isOneSided(): boolean {
    return (this.tuning.engine ?? AUTO) !== AUTO;
  }

  /** The first result. The method may be abandoned at any pause, and either side may give up. */
  async run<Result extends object | boolean>(
    method: Task<Result>,
    portfolio: (limits: Limits) => Promise<Result>,
    limits: Limits,
  ): Promise<Result> {
    if (this.isOneSided) return portfolio(limits);
    const { meter } = this.context;
    const early = await drive(within(method, meter, this.headStart), meter, limits);
    if (early !== undefined) return early;

    const [start, rivalStart] = [meter.ticks, this.portfolioTicks()];
    const rivalTicks = (): number => this.portfolioTicks() - rivalStart;
    let isAlone = false;
    const { inner, stop } = stoppable(limits);
    const own = this.pace(method, () => (isAlone ? Infinity : start + SHARE * rivalTicks()), inner).then(
      (result) => {
        this.headStart += 2 * (meter.ticks - start);
        return result;
      },
    );
    const rival = portfolio(inner).then(
      (result) => {
        this.headStart = Math.min(this.headStart, (this.headStart + rivalTicks()) / 2);
        return result;
      },
      (error) => {
        if (!(error instanceof Stopped && error.reason === 'gave-up')) throw error;
        isAlone = true;
        return own;
      },
    );
    try {
      return await Promise.race([own, rival]);
    } finally {
      stop();
      await Promise.allSettled([own, rival]);
    }
  }

  /** Builds a formula and has the portfolio decide it. */
  async ask(build: (meter: Meter) => Task<Formula>, goal: Goal, limits: Limits): Promise<Decision> {
    const { tuning, host, stats } = this;
    const meter = new Meter();
    const formula = await drive(build(meter), meter, limits);
    return decide(formula, { ...tuning, goal, settings: tuning.set }, limits, { ...host, stats });
  }

  /** Runs the method as far as it is allowed, and idles meanwhile: the portfolio needs the event loop to load. */
  private async pace<Result>(method: Task<Result>, allowed: () => number, limits: Limits): Promise<Result> {
    const { meter } = this.context;
    for (let earned = 0; ; earned += TICKS_PER_WAIT) {
      await new Promise((resume) => setTimeout(resume, 1));
      enforce(limits);
      const result = await drive(within(method, meter, allowed() + earned - meter.ticks), meter, limits);
      if (result !== undefined) return result;
    }
  }

  private portfolioTicks(): number {
    return Object.entries(this.stats).reduce(
      (sum, [key, n]) => sum + (/^[^.]+\.ticks$/.test(key) ? n : 0),
      0,
    );
  }
}

/** The same limits, with one more way to reach them. `stop` must be called in the end. */
export function stoppable(limits: Limits): { inner: Limits; stop: () => void } {
  const controller = new AbortController();
  const { signal } = limits;
  const stop = (): void => {
    controller.abort(signal?.reason);
    signal?.removeEventListener('abort', stop);
  };
  if (signal?.aborted) stop();
  else signal?.addEventListener('abort', stop);
  return { inner: { ...limits, signal: controller.signal }, stop };
}
