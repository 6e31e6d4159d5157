/**
 * The `bdd` engine. The size of the diagrams depends wildly on the order and the schedule, and no rule picks
 * the best for every formula, so a few plans take turns and the first to finish answers.
 */
import { outerPlayerWins, type Verdict } from '../../../certificates/verdict.js';
import { OutOfNodes } from '../../../diagrams/node-table.js';
import { Circuit } from '../../../formula/circuit.js';
import { clausesOf, type Formula } from '../../../formula/formula.js';
import { type Literal, positive, type Variable } from '../../../formula/literal.js';
import { recoverCircuit, type RecoveredCircuit } from '../../../structure/recover-circuit.js';
import { depthFirstOrder, maximumCardinalityOrder, tighten } from '../../../structure/variable-order.js';
import type { Context } from '../../../work/context.js';
import { type OptionValues, readOptions } from '../../../work/options.js';
import { type Meter, type Task, within } from '../../../work/task.js';
import { defineMove } from '../../shared/defined-variables.js';
import { eliminateBlocks } from './blocks.js';
import { gameOrder, playOut } from './game-search/prepare.js';
import { OPTIONS } from './options.js';
import { isGame } from './game-search/traits.js';
import { Workspace } from './workspace.js';

type Options = OptionValues<typeof OPTIONS>;
type Plan = { readonly [Name in 'method' | 'gates' | 'order' | 'schedule']: Exclude<Options[Name], 'auto'> };

const GAME: Plan = { method: 'search', gates: 'on', order: 'prefix', schedule: 'narrowest' };
const FOR_CIRCUITS: readonly Plan[] = [
  { method: 'eliminate', gates: 'on', order: 'depth-first', schedule: 'narrowest' },
  { method: 'eliminate', gates: 'on', order: 'force', schedule: 'narrowest' },
];
const FOR_CLAUSES: readonly Plan[] = [
  { method: 'eliminate', gates: 'on', order: 'force', schedule: 'narrowest' },
  { method: 'eliminate', gates: 'off', order: 'cardinality', schedule: 'bottom-up' },
  { method: 'eliminate', gates: 'off', order: 'force', schedule: 'narrowest' },
];

const TICKS_PER_TURN = { eliminate: 2_000_000, search: 6_000_000 };

export function* solveByDiagrams(formula: Formula, context: Context): Task<Verdict> {
  const options = readOptions(OPTIONS, context.settings);
  // A certificate for a circuit knows nothing of the variables that its clause form adds.
  const needsGates = context.goal === 'strategy' && formula.circuit && options.method !== 'eliminate';
  const plans = plansFor(formula, needsGates ? { ...options, gates: 'on' } : options);
  const running = new Map(plans.map((plan) => [plan, follow(plan, formula, options, context)]));
  for (;;) {
    for (const [plan, task] of running) {
      try {
        const verdict = yield* within(task, context.meter, TICKS_PER_TURN[plan.method]);
        if (verdict === undefined) continue;
        context.log(
          `bdd: decided by ${Object.entries(plan)
            .map((entry) => entry.join(' '))
            .join(', ')}`,
        );
        return verdict;
      } catch (error) {
        running.delete(plan);
        if (!(error instanceof OutOfNodes) || running.size === 0) throw error;
      }
    }
  }
}

/** The distinct plans that remain when the user's choices override them. */
function plansFor(formula: Formula, { method, gates, order, schedule }: Options): Plan[] {
  const searches = method === 'auto' ? isGame(formula) : method === 'search';
  const eliminations = method === 'search' ? [] : formula.circuit ? FOR_CIRCUITS : FOR_CLAUSES;
  const plans = [...eliminations, ...(searches ? [GAME] : [])].map((plan) => ({
    method: plan.method,
    gates: gates === 'auto' ? plan.gates : gates,
    order: order === 'auto' || plan === GAME ? plan.order : order,
    schedule: schedule === 'auto' ? plan.schedule : schedule,
  }));
  return [...new Map(plans.map((plan) => [JSON.stringify(plan), plan])).values()];
}

function* follow(plan: Plan, formula: Formula, options: Options, context: Context): Task<Verdict> {
  const { meter } = context;
  const matrix = yield* context.shared.once(
    plan.gates === 'on' ? recoverCircuit : clausesAsCircuit,
    formula,
    meter,
  );
  const order = yield* firstOrder(plan.order, formula, matrix, meter);
  const space = new Workspace(order, options, context);
  const decide = plan.method === 'search' ? playOut : eliminateBlocks;
  const verdict = yield* decide(formula, matrix, plan.schedule, space, context);
  const { truth, move } = verdict;
  if (!move) return verdict;
  return outerPlayerWins(formula, truth) ? { truth, move: defineMove(formula, matrix, move) } : { truth };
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
