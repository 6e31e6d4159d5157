/**
 * The `bdd` engine. The size of the diagrams depends wildly on the order and the schedule, and no rule picks
 * the best for every formula, so a few plans take turns and the first to finish answers.
 */
import type { Verdict } from '../../certificates/verdict.js';
import { OutOfNodes } from '../../diagrams/node-table.js';
import { Circuit } from '../../formula/circuit.js';
import { clausesOf, type Formula } from '../../formula/formula.js';
import { type Literal, positive, type Variable } from '../../formula/literal.js';
import { recoverCircuit, type RecoveredCircuit } from '../../structure/recover-circuit.js';
import { depthFirstOrder, maximumCardinalityOrder, tighten } from '../../structure/variable-order.js';
import type { Context } from '../../work/context.js';
import { type OptionValues, readOptions } from '../../work/options.js';
import { type Meter, type Task, within } from '../../work/task.js';
import { attempt } from './attempt.js';
import { OPTIONS } from './row.js';
import { Workspace } from './workspace.js';

type Options = OptionValues<typeof OPTIONS>;
type Plan = { readonly [Name in 'gates' | 'order' | 'schedule']: Exclude<Options[Name], 'auto'> };

const PLANS: readonly Plan[] = [
  { gates: 'on', order: 'force', schedule: 'narrowest' },
  { gates: 'off', order: 'cardinality', schedule: 'bottom-up' },
  { gates: 'on', order: 'prefix', schedule: 'narrowest' },
];

const TICKS_PER_TURN = 2_000_000;

export function* solveByDiagrams(formula: Formula, context: Context): Task<Verdict> {
  const options = readOptions(OPTIONS, context.settings);
  const plans = plansUnder(options);
  const nodes = Math.ceil(options.nodes / plans.length);
  const running = new Map(plans.map((plan) => [plan, follow(plan, formula, { ...options, nodes }, context)]));
  for (;;) {
    for (const [plan, task] of running) {
      try {
        const verdict = yield* within(task, context.meter, TICKS_PER_TURN);
        if (verdict === undefined) continue;
        context.log(`bdd: gates ${plan.gates}, order ${plan.order}, schedule ${plan.schedule}`);
        return verdict;
      } catch (error) {
        running.delete(plan);
        if (!(error instanceof OutOfNodes) || running.size === 0) throw error;
      }
    }
  }
}

/** The distinct plans that remain when the user's choices override them. */
function plansUnder({ gates, order, schedule }: Options): Plan[] {
  const plans = PLANS.map((plan) => ({
    gates: gates === 'auto' ? plan.gates : gates,
    order: order === 'auto' ? plan.order : order,
    schedule: schedule === 'auto' ? plan.schedule : schedule,
  }));
  return [...new Map(plans.map((plan) => [JSON.stringify(plan), plan])).values()];
}

function* follow(plan: Plan, formula: Formula, options: Options, context: Context): Task<Verdict> {
  const { meter } = context;
  const matrix = yield* (plan.gates === 'on' ? recoverCircuit : clausesAsCircuit)(formula, meter);
  const space = new Workspace(yield* firstOrder(plan, formula, matrix, meter), options, context);
  return yield* attempt(formula, matrix, plan.schedule, space, context);
}

function* clausesAsCircuit(formula: Formula, meter: Meter): Task<RecoveredCircuit> {
  const gates = new Circuit(formula.variableCount);
  const clauses: Literal[] = [];
  for (const clause of clausesOf(formula)) {
    clauses.push(gates.orAll(clause));
    if (meter.spend(20 + 3 * clause.length)) yield;
  }
  const definitions = new Int32Array(formula.variableCount + 1).map((_, variable) => positive(variable));
  return { gates, output: gates.andAll(clauses), definitions };
}

function* firstOrder(
  { order }: Plan,
  formula: Formula,
  { gates, output }: RecoveredCircuit,
  meter: Meter,
): Task<ArrayLike<Variable>> {
  if (order === 'prefix') return new Int32Array(gates.inputCount).map((_, index) => index + 1);
  const nodes = yield* order === 'cardinality'
    ? maximumCardinalityOrder(formula, meter)
    : depthFirstOrder(gates, output, meter);
  if (order === 'force') yield* tighten(nodes, gates, output, meter);
  return nodes.filter((node) => !gates.isGate(node));
}
