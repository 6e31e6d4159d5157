/** The way of a formula to an engine over circuits and back: simplify, split, solve the components, lift the evidence. */
import type { Strategy } from '../../../certificates/strategy.js';
import type { Verdict } from '../../../certificates/verdict.js';
import { Circuit } from '../../../formula/circuit.js';
import type { Formula } from '../../../formula/formula.js';
import { literalOf, positive, TRUE, type Variable } from '../../../formula/literal.js';
import { EXISTS, opponent, type Player, prefixShape, variablesOf, winner } from '../../../formula/prefix.js';
import { Substitution } from '../../../formula/substitution.js';
import type { RecoveredCircuit } from '../../../structure/recover-circuit.js';
import type { Context } from '../../../work/context.js';
import { type Meter, type Task, within } from '../../../work/task.js';
import { defineStrategy } from '../defined-variables.js';
import type { Outcome } from './layered-formula.js';
import { simplify } from './simplify.js';
import { defenderOf, type Component, split } from './components.js';

/** Components take turns of this many ticks, since the one that settles the formula may not be the smallest. */
const TURN = 2_000_000;

/** The component is shared with other engines, so a solver that adds gates must clone its circuit. */
type LayeredSolver = (component: Component, context: Context) => Task<Outcome>;

interface Solved {
  readonly component: Component;
  readonly outcome: Outcome;
}

export function* solveAsCircuit(
  formula: Formula,
  context: Context,
  solveLayered: LayeredSolver,
): Task<Verdict> {
  const { meter, goal } = context;
  const { rounds, components } = yield* prepare(formula, context);
  const { gates, output } = rounds[rounds.length - 1];
  const largest = components.at(-1);
  if (largest)
    context.log(
      `circuit: ${components.length} components, the largest ${prefixShape(largest)} with ${largest.circuit.gateCount} gates`,
    );
  const solved = yield* solveComponents(components, defenderOf(output), context, solveLayered);
  const player = solved.at(0)?.outcome.winner ?? winner(output === TRUE);
  const truth = player === EXISTS;
  if (goal === 'truth' || (goal === 'move' && formula.blocks.at(0)?.player !== player)) return { truth };

  const last = Math.min(gates.inputCount, goal === 'move' ? formula.blocks[0].last : Infinity);
  // The variables that nothing reads stay false.
  const functions = new Int32Array(formula.variableCount + 1);
  const strategy = { player, circuit: new Circuit(formula.variableCount), functions };
  for (const each of solved) yield* adoptComponent(each, strategy, last, meter);
  for (const round of rounds.toReversed()) yield* defineStrategy(formula, round, strategy, meter, last);
  if (goal === 'strategy') return { truth, strategy };
  const variables = variablesOf({ player, first: 1, last });
  return { truth, move: variables.map((variable) => literalOf(variable, functions[variable] === TRUE)) };
}

/** The set-up that all engines over circuits share. */
export function* prepare(
  formula: Formula,
  { shared, meter }: Context,
): Task<{ rounds: RecoveredCircuit[]; components: Component[] }> {
  const rounds = yield* shared.once(simplify, formula, meter);
  return { rounds, components: yield* shared.once(splitLast, formula, meter, rounds) };
}

function* splitLast(formula: Formula, meter: Meter, rounds: readonly RecoveredCircuit[]): Task<Component[]> {
  const { gates, output } = rounds[rounds.length - 1];
  return output <= TRUE ? [] : yield* split(formula, gates, output, meter);
}

/** All the components if the defender wins them, or else one that it loses. */
function* solveComponents(
  components: Component[],
  defender: Player,
  context: Context,
  solveLayered: LayeredSolver,
): Task<Solved[]> {
  const solved: Solved[] = [];
  let open = components.map((component) => ({ component, task: solveLayered(component, context) }));
  while (open.length > 0) {
    const unfinished = [];
    for (const { component, task } of open) {
      const outcome = yield* open.length === 1 ? task : within(task, context.meter, TURN);
      if (outcome?.winner === opponent(defender)) return [{ component, outcome }];
      if (outcome) solved.push({ component, outcome });
      else unfinished.push({ component, task });
    }
    open = unfinished;
  }
  return solved;
}

/** Takes over the winner's functions in a component, for the variables up to `last`. */
function* adoptComponent(
  { component, outcome }: Solved,
  strategy: Strategy,
  last: Variable,
  meter: Meter,
): Task<void> {
  const { origins } = component;
  const { player, circuit, functions } = strategy;
  const copy = new Substitution(outcome.circuit, circuit, (input) =>
    component.player[input] === player ? functions[origins[input]] : positive(origins[input]),
  );
  for (let variable = 1; variable < origins.length && origins[variable] <= last; variable++) {
    if (component.player[variable] !== player) continue;
    const before = copy.work;
    functions[origins[variable]] = copy.apply(outcome.functions[variable]);
    if (meter.spend(3 + 5 * (copy.work - before))) yield;
  }
}
