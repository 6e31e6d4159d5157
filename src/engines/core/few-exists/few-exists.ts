/**
 * The forall-exists algorithm of Grigorjew and Lampis ("d-QBF with Few Existential Variables Revisited").
 * If groups with contradictory cores all have many disjoint universal parts, then one assignment exposes them all.
 * Otherwise a few variables touch every clause of some group, and the search branches on those. In place of
 * the paper's threshold on the number of parts, which fails for one existential, it sums the chances behind it.
 */
import type { Verdict } from '../../../certificates/verdict.js';
import { Random } from '../../../collections/random.js';
import type { Formula } from '../../../formula/formula.js';
import {
  type Literal,
  literalOf,
  negate,
  negative,
  positive,
  type Variable,
} from '../../../formula/literal.js';
import { type Block, blockSize, EXISTS, type Prefix, variablesOf } from '../../../formula/prefix.js';
import { SatSolver } from '../../../sat/solver.js';
import { type Context, count } from '../../../work/context.js';
import { GaveUp } from '../../../work/errors.js';
import type { Meter, Task } from '../../../work/task.js';
import { type Group, groupClauses, Assignment } from './groups.js';
import { countermodel, MoveTable } from './strategy.js';

/** Below 1, so that rounding does no harm and sampling finds the assignment in few tries. */
const MAX_MISS_CHANCE = 0.999;

/** `fewExistsApplies` holds up to this many existentials. */
const FEW = 12;

/** The SAT solver over the cores, each behind a selector. */
class Cores {
  private readonly solver: SatSolver;

  constructor(
    private readonly groups: readonly Group[],
    private readonly variableCount: number,
    private readonly meter: Meter,
  ) {
    this.solver = new SatSolver(meter);
  }

  *load(): Task<void> {
    this.solver.ensureVariables(this.variableCount);
    for (const { core } of this.groups) {
      this.solver.addClause([negative(this.solver.newVariable())].concat(core));
      if (this.meter.spend(20)) yield;
    }
  }

  /** Some of the groups whose cores contradict each other; nothing if all can hold. */
  *conflictAmong(groups: readonly Group[]): Task<Group[] | undefined> {
    const firstSelector = this.variableCount + 1;
    if (yield* this.solver.solve(groups.map(({ index }) => positive(firstSelector + index))))
      return undefined;
    return this.solver.failedAssumptions().map((selector) => this.groups[(selector >> 1) - firstSelector]);
  }

  valueOf(variable: Variable): Literal {
    return literalOf(variable, this.solver.modelValue(positive(variable)));
  }
}

/** A decision, and the variables that are to be assigned with it before another group is chosen. */
interface Branch {
  literal: Literal;
  readonly plan: readonly Variable[];
}

class Search {
  private readonly assignment: Assignment;
  private readonly branches: Branch[] = [];

  constructor(
    variableCount: number,
    private readonly groups: readonly Group[],
    private readonly cores: Cores,
    private readonly context: Context,
    /** Told of each branch on which the latest model of the cores wins. */
    private readonly onWin?: (branch: Literal[]) => void,
  ) {
    this.assignment = new Assignment(variableCount, context.meter);
  }

  /** Universal literals that leave no model, if there are such. */
  *refute(): Task<Literal[] | undefined> {
    const { meter, stats } = this.context;
    stats['few-exists.branches'] = 0;
    for (;;) {
      const conflict = yield* this.openConflict();
      if (!conflict) {
        this.onWin?.(this.branches.map(({ literal }) => literal));
        if (this.flipLastBranch()) continue;
        return undefined;
      }
      const packings = [];
      for (const group of conflict) {
        packings.push(this.assignment.pack(group));
        if (meter.due) yield;
      }
      if (packings.reduce((sum, { missChance }) => sum + missChance, 0) < MAX_MISS_CHANCE) {
        return yield* this.expose(conflict, [...new Set(packings.flatMap(({ variables }) => variables))]);
      }
      this.branchOn(packings.reduce((a, b) => (b.missChance > a.missChance ? b : a)).variables);
      count(stats, 'few-exists.branches');
    }
  }

  /** Open groups whose cores contradict each other and those of the exposed groups; nothing if none do. */
  private *openConflict(): Task<Group[] | undefined> {
    const byState = { closed: [] as Group[], open: [] as Group[], exposed: [] as Group[] };
    for (const group of this.groups) {
      byState[this.assignment.stateOf(group)].push(group);
      if (this.context.meter.spend(8)) yield;
    }
    if (yield* this.cores.conflictAmong(byState.exposed)) return [];
    const conflict = yield* this.cores.conflictAmong(byState.exposed.concat(byState.open));
    return conflict?.filter((group) => this.assignment.stateOf(group) === 'open');
  }

  private branchOn(packed: readonly Variable[]): void {
    const { assignment, branches } = this;
    const isFree = (variable: Variable): boolean => !assignment.isAssigned(variable);
    const plan = branches.at(-1)?.plan.some(isFree) ? branches.at(-1)!.plan : packed;
    const literal = negative(plan.find(isFree)!);
    branches.push({ literal, plan });
    assignment.isTrue[literal] = 1;
  }

  /** False if every branch has had both values. */
  private flipLastBranch(): boolean {
    const { isTrue } = this.assignment;
    for (let branch; (branch = this.branches.at(-1)); this.branches.pop()) {
      isTrue[branch.literal] = 0;
      if ((branch.literal & 1) === 0) continue;
      branch.literal = negate(branch.literal);
      isTrue[branch.literal] = 1;
      return true;
    }
    return false;
  }

  /** Samples values until they expose all the groups. */
  private *expose(groups: readonly Group[], variables: readonly Variable[]): Task<Literal[]> {
    const { assignment } = this;
    const random = new Random(this.context.seed);
    for (;;) {
      const sample = variables.map((variable) => literalOf(variable, random.chance(0.5)));
      for (const literal of sample) assignment.isTrue[literal] = 1;
      if (groups.every((group) => assignment.stateOf(group) === 'exposed')) {
        return [...this.branches.map(({ literal }) => literal), ...sample];
      }
      for (const literal of sample) assignment.isTrue[literal] = 0;
      if (this.context.meter.spend(5 + 3 * sample.length)) yield;
    }
  }
}

function existentialBlocks({ blocks }: Prefix): Block[] {
  return blocks.filter(({ player }) => player === EXISTS);
}

export function* fewExists(formula: Formula, context: Context): Task<Verdict> {
  const { meter, stats } = context;
  const [block, ...others] = existentialBlocks(formula);
  if (others.length > 0) throw new GaveUp(`few-exists takes one existential block, not ${others.length + 1}`);
  const lastVariable = block?.last ?? formula.variableCount;
  const groups = yield* groupClauses(formula, lastVariable, meter);
  stats['few-exists.groups'] = groups.length;
  const cores = new Cores(groups, formula.variableCount, meter);
  yield* cores.load();
  const table = context.goal === 'strategy' ? new MoveTable(formula, meter) : undefined;
  const onWin =
    table &&
    block &&
    ((branch: Literal[]) =>
      table.add(
        branch,
        variablesOf(block).map((v) => cores.valueOf(v)),
      ));
  const refutation = yield* new Search(formula.variableCount, groups, cores, context, onWin).refute();
  if (table) {
    const strategy = refutation
      ? yield* countermodel(formula, refutation, lastVariable, meter)
      : table.strategy;
    return { truth: !refutation, strategy };
  }
  if (refutation) return { truth: false, move: block?.first === 1 ? undefined : refutation };
  return {
    truth: true,
    move: block?.first === 1 ? variablesOf(block).map((v) => cores.valueOf(v)) : undefined,
  };
}

/** Whether the prefix is forall-exists with few existentials. The engine may still need many branches. */
export function fewExistsApplies(prefix: Prefix): boolean {
  const [block, ...others] = existentialBlocks(prefix);
  return block !== undefined && others.length === 0 && block.first > 1 && blockSize(block) <= FEW;
}
