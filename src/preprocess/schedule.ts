/** Runs the chosen passes in rounds, each within its share of the budget, and rests those that find nothing. */
import { scramble } from '../collections/hash.js';
import { count } from '../work/context.js';
import { type Task, within } from '../work/task.js';
import { hashOfSet } from './clause-set.js';
import { mergeBlocks } from './levels.js';
import { blockedClauses, blockedLiterals } from './passes/blocked.js';
import { coveredClauses, hiddenClauses } from './passes/covered.js';
import { gateSubstitution, variableElimination } from './passes/elimination.js';
import { equivalences } from './passes/equivalences.js';
import { gateMerging, gatesInward, gatesOutward } from './passes/gate-passes.js';
import { extendedFailedLiterals, failedLiterals, hyperBinaryResolution } from './passes/probing.js';
import { pureLiterals } from './passes/pure.js';
import { qubis } from './passes/qubis.js';
import { reduceAll } from './passes/reduction.js';
import { reorder } from './passes/reorder.js';
import { resolutionPaths } from './passes/resolution-paths.js';
import { constants, trivialFalsity, trivialTruth } from './passes/sat-checks.js';
import { vivification } from './passes/vivification.js';
import type { ClauseStore } from './store.js';
import { MOST_ROUNDS, type PassName, PREPROCESS_OPTIONS } from './table.js';
import type { Pass, Workbench } from './workbench.js';

/** Expansion and the SAT call are stages of their own, after the rounds. */
export type RoundPass = Exclude<PassName, 'expansion' | 'sat'>;

interface Plan {
  readonly run: Pass;
  /** The most that one run may take, in percent of the budget. */
  readonly share: number;
  /** `always`: cheap, or looks only at what has changed. `often`: one sweep. `rarely`: dear, and left out between expansions. */
  readonly when: 'always' | 'often' | 'rarely';
}

const PLANS: Record<RoundPass, Plan> = {
  reduction: { run: ({ store }) => reduceAll(store), share: 100, when: 'always' },
  units: { run: ({ propagator }) => propagator.run(), share: 100, when: 'always' },
  pure: { run: pureLiterals, share: 100, when: 'always' },
  equivalences: { run: equivalences, share: 20, when: 'always' },
  subsumption: { run: ({ subsumer }) => subsumer.run(), share: 15, when: 'always' },
  'gate-merging': { run: gateMerging, share: 15, when: 'often' },
  'gates-outward': { run: gatesOutward, share: 15, when: 'rarely' },
  'gates-inward': { run: gatesInward, share: 15, when: 'rarely' },
  'blocked-clauses': { run: blockedClauses, share: 10, when: 'always' },
  'blocked-literals': { run: blockedLiterals, share: 3, when: 'always' },
  'gate-substitution': { run: gateSubstitution, share: 20, when: 'always' },
  elimination: { run: variableElimination, share: 20, when: 'always' },
  qubis: { run: qubis, share: 50, when: 'often' },
  'failed-literals': { run: failedLiterals, share: 10, when: 'rarely' },
  'extended-failed-literals': { run: extendedFailedLiterals, share: 3, when: 'often' },
  'hyper-binary': { run: hyperBinaryResolution, share: 10, when: 'rarely' },
  'hidden-clauses': { run: hiddenClauses, share: 10, when: 'rarely' },
  'covered-clauses': { run: coveredClauses, share: 3, when: 'often' },
  vivification: { run: vivification, share: 2, when: 'often' },
  'resolution-paths': { run: resolutionPaths, share: 3, when: 'rarely' },
  reorder: { run: reorder, share: 20, when: 'rarely' },
  'trivial-truth': { run: trivialTruth, share: 2, when: 'rarely' },
  'trivial-falsity': { run: trivialFalsity, share: 2, when: 'rarely' },
  constants: { run: constants, share: 2, when: 'rarely' },
};

/** A pass earns its next turn by one change for this many ticks. */
const TICKS_PER_CHANGE = 10_000;
/** Rounds go on while each shrinks the formula by this share. */
const LEAST_PROGRESS = 0.005;

export class Schedule {
  private readonly budget: number;
  private readonly end: number;
  /** By pass: the turns that it still sits out, and the length of its last rest. */
  private readonly rests = new Map<RoundPass, { left: number; length: number }>();
  /** Whether a named pass has run out of its allowance in this round. */
  private isCutShort = false;

  constructor(
    private readonly workbench: Workbench,
    private readonly passes: readonly RoundPass[],
  ) {
    this.budget = 1000 * workbench.options.effort;
    this.end = workbench.store.meter.ticks + this.budget;
  }

  get ticksLeft(): number {
    return this.end - this.workbench.store.meter.ticks;
  }

  /** Rounds of all passes, while they pay. */
  *simplify(): Task<void> {
    const { store, options, isNamed } = this.workbench;
    if (isNamed) return yield* this.close();
    for (let round = 0; round < options.rounds; round++) {
      const before = store.literalCount;
      yield* this.round(this.passes);
      if (Math.abs(before - store.literalCount) <= LEAST_PROGRESS * before) return;
    }
  }

  /**
   * Rounds until the formula is one that an earlier round has left. Its size tells nothing, since one pass may
   * add as much as another takes away, and passes that undo each other would never stop changing it.
   */
  private *close(): Task<void> {
    const { store, options, context } = this.workbench;
    const rounds = Object.hasOwn(context.settings, PREPROCESS_OPTIONS.rounds.key)
      ? options.rounds
      : MOST_ROUNDS;
    const seen = new Set([yield* fingerprint(store)]);
    for (let round = 0; round < rounds && !store.isSettled; round++) {
      this.isCutShort = false;
      yield* this.round(this.passes);
      const print = yield* fingerprint(store);
      if (seen.has(print) && !this.isCutShort) return;
      if (this.ticksLeft <= 0) return context.log('preprocess.effort is spent before the passes are done');
      seen.add(print);
    }
  }

  /** One round without the dear passes. */
  *simplifyQuickly(): Task<void> {
    yield* this.round(this.passes.filter((name) => PLANS[name].when !== 'rarely'));
  }

  /** Runs one step of a pass, brings the store back to rest, and books the gain and the cost. */
  *account(name: PassName, task: Task<unknown>): Task<void> {
    const { store, propagator, context } = this.workbench;
    const { literalCount, clauseCount, changes } = store;
    const { ticks } = store.meter;
    yield* task;
    yield* reduceAll(store);
    if (name !== 'reduction') yield* propagator.run();
    count(context.stats, `preprocess.${name}.runs`);
    count(context.stats, `preprocess.${name}.changes`, store.changes - changes);
    count(context.stats, `preprocess.${name}.clauses`, store.clauseCount - clauseCount);
    count(context.stats, `preprocess.${name}.literals`, store.literalCount - literalCount);
    count(context.stats, `preprocess.${name}.ticks`, store.meter.ticks - ticks);
  }

  private *round(passes: readonly RoundPass[]): Task<void> {
    const { store } = this.workbench;
    for (const name of passes) {
      if (store.isSettled || this.ticksLeft <= 0) break;
      yield* this.workbench.isNamed ? this.takeFullTurn(name) : this.takeTurn(name);
    }
    store.compact();
    mergeBlocks(store);
  }

  /** Named passes share the budget evenly, and never rest. */
  private *takeFullTurn(name: RoundPass): Task<void> {
    const { meter } = this.workbench.store;
    const allowance = Math.min(this.ticksLeft, this.budget / (this.passes.length + 1));
    const end = meter.ticks + allowance;
    yield* this.account(name, within(PLANS[name].run(this.workbench), meter, allowance));
    this.isCutShort ||= meter.ticks >= end;
  }

  private *takeTurn(name: RoundPass): Task<void> {
    const { store } = this.workbench;
    const { run, share, when } = PLANS[name];
    const rest = this.rests.get(name) ?? { left: 0, length: 0 };
    this.rests.set(name, rest);
    if (rest.left-- > 0) return;
    const { changes } = store;
    const { ticks } = store.meter;
    const allowance = Math.min(this.ticksLeft, (this.budget * share) / 100);
    yield* this.account(name, within(run(this.workbench), store.meter, allowance));
    const spent = store.meter.ticks - ticks;
    const paid =
      spent <= TICKS_PER_CHANGE * (store.changes - changes) || (when === 'always' && spent < allowance);
    rest.left = rest.length = paid ? 0 : 2 * rest.length + (when === 'rarely' ? 3 : 1);
  }
}

/** Equal for equal clauses under an equal prefix. */
function* fingerprint(store: ClauseStore): Task<string> {
  const { literals, start, size, level } = store;
  let hash = 0;
  for (let clause = 0; clause < store.clauseEnd; clause++) {
    hash ^= hashOfSet(literals, start[clause], start[clause] + size[clause]);
    if (store.meter.spend(1 + (size[clause] >> 1))) yield;
  }
  for (let variable = 1; variable <= store.variableCount; variable++)
    if (store.occurs(variable)) hash ^= scramble(scramble(variable) + level[variable]);
  store.meter.ticks += store.variableCount;
  return `${store.literalCount} ${hash}`;
}
