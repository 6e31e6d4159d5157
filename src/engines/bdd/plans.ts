/**
 * The `bdd` engine. The size of the diagrams depends wildly on the order and the schedule, and no rule picks
 * the best for every formula, so a few plans take turns and the first to finish answers.
 */
import { outerPlayerWins, type Verdict } from '../../certificates/verdict.js';
import { OutOfNodes } from '../../diagrams/node-table.js';
import { Circuit, valueOf } from '../../formula/circuit.js';
import { clausesOf, type Formula } from '../../formula/formula.js';
import { type Literal, literalOf, positive, type Variable } from '../../formula/literal.js';
import { variablesOf } from '../../formula/prefix.js';
import { recoverCircuit, type RecoveredCircuit } from '../../structure/recover-circuit.js';
import { depthFirstOrder, maximumCardinalityOrder, tighten } from '../../structure/variable-order.js';
import type { Context } from '../../work/context.js';
import { type OptionValues, readOptions } from '../../work/options.js';
import { type Meter, type Task, within } from '../../work/task.js';
import { eliminateBlocks } from './blocks.js';
import { gameOrder, playOut } from './game.js';
import { OPTIONS } from './row.js';
import { Workspace } from './workspace.js';

type Options = OptionValues<typeof OPTIONS>;
type Plan = { readonly [Name in 'method' | 'gates' | 'order' | 'schedule']: Exclude<Options[Name], 'auto'> };

const PLANS: readonly Plan[] = [
  { method: 'eliminate', gates: 'on', order: 'force', schedule: 'narrowest' },
  { method: 'eliminate', gates: 'off', order: 'cardinality', schedule: 'bottom-up' },
  { method: 'search', gates: 'on', order: 'prefix', schedule: 'narrowest' },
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
function plansUnder({ method, gates, order, schedule }: Options): Plan[] {
  const plans = PLANS.map((plan) => ({
    method: method === 'auto' ? plan.method : method,
    gates: gates === 'auto' ? plan.gates : gates,
    order: order === 'auto' ? plan.order : order,
    schedule: schedule === 'auto' ? plan.schedule : schedule,
  }));
  return [...new Map(plans.map((plan) => [JSON.stringify(plan), plan])).values()];
}

function* follow(plan: Plan, formula: Formula, options: Options, context: Context): Task<Verdict> {
  const { meter } = context;
  const matrix = yield* (plan.gates === 'on' ? recoverCircuit : clausesAsCircuit)(formula, meter);
  const searches = plan.method === 'search' && context.goal !== 'strategy';
  const order = yield* firstOrder(searches ? 'prefix' : plan.order, formula, matrix, meter);
  const space = new Workspace(order, options, context);
  const verdict = yield* (searches ? playOut : eliminateBlocks)(
    formula,
    matrix,
    plan.schedule,
    space,
    context,
  );
  const { truth, move } = verdict;
  if (!move) return verdict;
  return outerPlayerWins(formula, truth)
    ? { truth, move: wholeMove(matrix, variablesOf(formula.blocks[0]), move) }
    : { truth };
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
  order: Plan['order'],
  formula: Formula,
  matrix: RecoveredCircuit,
  meter: Meter,
): Task<ArrayLike<Variable>> {
  if (order === 'prefix') return yield* gameOrder(formula, matrix, meter);
  const { gates, output } = matrix;
  const nodes = yield* order === 'cardinality'
    ? maximumCardinalityOrder(formula, meter)
    : depthFirstOrder(gates, output, meter);
  if (order === 'force') yield* tighten(nodes, gates, output, meter);
  return nodes.filter((node) => !gates.isGate(node));
}

/** Adds values for the variables that the move leaves open, and for those that gates have replaced. */
function wholeMove(
  { gates, definitions }: RecoveredCircuit,
  block: Variable[],
  move: readonly Literal[],
): Literal[] {
  const inputs = new Uint8Array(gates.inputCount + 1);
  for (const literal of move) inputs[literal >> 1] = 1 - (literal & 1);
  const values = gates.evaluate(inputs);
  return block
    .filter((variable) => variable <= gates.inputCount)
    .map((variable) => literalOf(variable, valueOf(values, definitions[variable])));
}
