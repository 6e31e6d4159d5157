/** Why a formula is false: constraints are dropped for as long as the rest stays false. */
import { ABSTRACTION_OPTIONS } from '../../engines/core/abstraction/options.js';
import { Refinement } from '../../engines/core/abstraction/refinement.js';
import { linearTree } from '../../engines/core/abstraction/set-up.js';
import { isNegative, literalOf, variableOf } from '../../formula/literal.js';
import { EXISTS } from '../../formula/prefix.js';
import { type Context, count } from '../../work/context.js';
import { enforce, type Limits } from '../../work/drive.js';
import { Stopped } from '../../work/errors.js';
import { readOptions } from '../../work/options.js';
import type { Task } from '../../work/task.js';
import type { Host } from '../pipeline/decide.js';
import type { Constraints } from './constraints.js';
import { Duel, type Tuning } from './duel.js';

/** With fewer switches, a smaller game does not repay what the old one has learned. */
const FEW_SWITCHES = 50;
const LEAST_SHRINKING_MILLISECONDS = 500;

interface Finding {
  readonly truth: boolean;
  /** Open constraints that are false with the needed ones alone. The portfolio does not tell. */
  readonly blamed?: number[];
}

export class CoreSearch {
  /** Undefined until the whole formula is decided. */
  truth?: boolean;
  /** Without any one of these, the core is true. */
  private readonly needed: number[] = [];
  /** The rest of the core. */
  private open: number[];
  private readonly duel: Duel;
  private switchboard?: Switchboard;

  constructor(
    private readonly constraints: Constraints,
    tuning: Tuning,
    host: Host,
    private readonly onSmaller: (size: number) => void = () => {},
  ) {
    this.open = Array.from({ length: constraints.count }, (_, index) => index);
    this.duel = new Duel(tuning, host);
  }

  /** The smallest so far, in the author's order. */
  get core(): number[] {
    return this.needed.concat(this.open).sort((a, b) => a - b);
  }

  get isMinimal(): boolean {
    return this.open.length === 0;
  }

  /** Throws `Stopped` at a limit. */
  async run(minimal: boolean, limits: Limits): Promise<void> {
    const start = performance.now();
    const { truth, blamed } = await this.test(this.open, limits);
    this.truth = truth;
    if (truth) return;
    this.keep(blamed ?? this.open);
    if (minimal) return this.shrink(blamed ? 1 : Math.ceil(this.open.length / 2), limits);
    if (blamed) return;
    // The whole formula explains nothing, so spend as long again on dropping parts of it.
    const now = performance.now();
    const deadline = Math.min(
      limits.deadline ?? Infinity,
      now + Math.max(now - start, LEAST_SHRINKING_MILLISECONDS),
    );
    await this.shrink(Math.ceil(this.open.length / 2), { ...limits, deadline }).catch((error) => {
      enforce(limits);
      if (!(error instanceof Stopped)) throw error;
    });
  }

  /** Tries to drop `stride` constraints at once: more after a success that named no culprits, fewer after a failure. */
  private async shrink(stride: number, limits: Limits): Promise<void> {
    while (this.open.length > 0) {
      stride = Math.min(stride, this.open.length);
      const rest = this.open.slice(0, -stride);
      const { truth, blamed } = await this.test(rest, limits);
      if (!truth) {
        this.keep(blamed ?? rest);
        if (!blamed) stride *= 2;
      } else if (stride > 1) stride >>= 1;
      else this.needed.push(this.open.pop()!);
    }
  }

  private keep(open: number[]): void {
    this.open = open;
    this.onSmaller(this.needed.length + open.length);
  }

  /** Decides the needed constraints together with some of the open ones. */
  private test(tried: readonly number[], limits: Limits): Promise<Finding> {
    const { constraints, duel, needed, open } = this;
    count(duel.context.stats, 'core.questions');
    if (!this.switchboard || this.switchboard.size > 2 * open.length + FEW_SWITCHES)
      this.switchboard = new Switchboard(constraints, [...needed], [...open], duel.context);
    const all = (): number[] => needed.concat(tried).sort((a, b) => a - b);
    return duel.run<Finding>(
      this.switchboard.play(needed, tried),
      (inner) => duel.ask((meter) => constraints.formulaWith(all(), [], meter), 'truth', inner),
      limits,
    );
  }
}

/** An abstraction game whose first moves switch constraints on and off, so that all it learns stays true. */
class Switchboard {
  private refinement?: Refinement;
  /** Shared by the plays, since one may be abandoned halfway through it. */
  private readonly setUp: Task<void>;
  private readonly states: Uint8Array;

  constructor(
    constraints: Constraints,
    fixed: readonly number[],
    private readonly switched: readonly number[],
    private readonly context: Context,
  ) {
    this.setUp = this.build(constraints, fixed);
    this.states = new Uint8Array(constraints.count);
  }

  get size(): number {
    return this.switched.length;
  }

  *play(needed: readonly number[], tried: readonly number[]): Task<Finding> {
    const { switched, states } = this;
    const [OFF, TRIED, NEEDED] = [0, 1, 2];
    yield* this.setUp;
    states.fill(OFF);
    for (const index of tried) states[index] = TRIED;
    for (const index of needed) states[index] = NEEDED;
    const settings = switched.map((index, at) => literalOf(at + 1, states[index] !== OFF));
    if (this.context.meter.spend(100 + 3 * switched.length)) yield;
    const refinement = this.refinement!;
    const { winner, reason } = yield* refinement.play(refinement.tree.scopes[0], settings);
    if (winner === EXISTS) return { truth: true };
    const blamed = reason
      .filter((literal) => !isNegative(literal))
      .map((literal) => switched[variableOf(literal) - 1]);
    return { truth: false, blamed: blamed.filter((index) => states[index] === TRIED).sort((a, b) => a - b) };
  }

  private *build(constraints: Constraints, fixed: readonly number[]): Task<void> {
    const { context } = this;
    const options = readOptions(ABSTRACTION_OPTIONS, context.settings);
    const formula = yield* constraints.formulaWith(fixed, this.switched, context.meter);
    this.refinement = new Refinement(yield* linearTree(formula, options, context.meter), options, context);
  }
}
