/** Carries a verdict on the simpler formula back to the original. */
import { finishStrategy, firstMove, type Strategy } from '../certificates/strategy.js';
import { outerPlayerWins, type Verdict } from '../certificates/verdict.js';
import { Circuit } from '../formula/circuit.js';
import type { Formula } from '../formula/formula.js';
import { literalOf, positive, TRUE } from '../formula/literal.js';
import { variablesOf, winner } from '../formula/prefix.js';
import { Substitution } from '../formula/substitution.js';
import type { Context } from '../work/context.js';
import { readOptions } from '../work/options.js';
import type { Task } from '../work/task.js';
import { type Journal, Lifting } from './journal.js';
import { PREPROCESS_OPTIONS } from './table.js';
import type { Snapshot } from './transfer.js';

/** What lifting needs of the store, so that the clauses can be let go. */
export interface History extends Snapshot {
  readonly journal: Journal;
  readonly variableCount: number;
}

/** Turns a verdict on the snapshot into one on the original, with the evidence that the goal asks for. */
export function* lift(
  original: Formula,
  history: History,
  verdict: Verdict,
  context: Context,
): Task<Verdict> {
  const { goal, meter } = context;
  const { truth } = verdict;
  const wantsMove = goal === 'move' && outerPlayerWins(original, truth);
  if (goal !== 'strategy' && !wantsMove) return { truth };

  const player = winner(truth);
  const values = new Int32Array(history.variableCount + 1);
  const effort = 1000 * readOptions(PREPROCESS_OPTIONS, context.settings).liftEffort;
  const lifting = new Lifting(player, new Circuit(history.variableCount), values, meter, effort);
  if (wantsMove) adoptMove(history.formula, verdict, values);
  else {
    // Variables that passes made are all existential.
    for (let variable = 1; variable < values.length; variable++)
      if ((original.player.at(variable) ?? 0) !== player) values[variable] = positive(variable);
    if (history.formula.variableCount > 0) yield* adoptStrategy(history.formula, verdict.strategy!, lifting);
  }
  yield* history.journal.replay(history.position, lifting);

  if (wantsMove) {
    const outer = variablesOf(original.blocks[0]);
    return { truth, move: outer.map((variable) => literalOf(variable, values[variable] === TRUE)) };
  }
  const draft = { player, circuit: lifting.circuit, functions: values };
  return { truth, strategy: yield* finishStrategy(original, draft, meter) };
}

function adoptMove(later: Formula, { truth, move, strategy }: Verdict, values: Int32Array): void {
  if (!outerPlayerWins(later, truth)) return;
  for (const literal of move ?? firstMove(later, strategy!)!)
    values[later.numbers[literal >> 1]] = TRUE ^ (literal & 1);
}

function* adoptStrategy(later: Formula, strategy: Strategy, lifting: Lifting): Task<void> {
  const copy = new Substitution(strategy.circuit, lifting.circuit, (input) => positive(later.numbers[input]));
  for (let variable = 1; variable <= later.variableCount; variable++) {
    if (later.player[variable] !== strategy.player) continue;
    const before = copy.work;
    lifting.values[later.numbers[variable]] = copy.apply(strategy.functions[variable]);
    if (lifting.meter.spend(1 + 5 * (copy.work - before))) yield;
  }
}
