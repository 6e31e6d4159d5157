import { Circuit, valueOf } from '../formula/circuit.js';
import { type Literal, literalOf, positive } from '../formula/literal.js';
import { type Player, type Prefix, variablesOf } from '../formula/prefix.js';
import { Substitution } from '../formula/substitution.js';
import type { Meter, Task } from '../work/task.js';
import type { Hints } from './hints/hints.js';

/** Skolem functions when the player is existential, Herbrand functions when universal. */
export interface Strategy {
  readonly player: Player;
  /** Its inputs are the formula's variables. */
  readonly circuit: Circuit;
  /** By variable of the player: its function, which reads only opposing variables quantified before it. */
  readonly functions: Int32Array;
  /** They hold for these very gates, so whatever rebuilds the circuit drops them. */
  readonly hints?: Hints;
}

/**
 * Finishes a draft whose functions may also read the player's own earlier variables (lower numbers),
 * by putting those variables' functions in their place. Gates that no function reads are left behind.
 */
export function* finishStrategy(prefix: Prefix, draft: Strategy, meter: Meter): Task<Strategy> {
  const { player } = draft;
  const circuit = new Circuit(prefix.variableCount);
  const functions = new Int32Array(prefix.variableCount + 1);
  let current = 0;
  const substitution = new Substitution(draft.circuit, circuit, (input) => {
    if (input >= current) throw new Error(`the function of variable ${current} reads variable ${input}`);
    return prefix.player[input] === player ? functions[input] : positive(input);
  });
  while (++current <= prefix.variableCount) {
    if (prefix.player[current] !== player) continue;
    const before = substitution.work;
    functions[current] = substitution.apply(draft.functions[current]);
    if (meter.spend(1 + 5 * (substitution.work - before))) yield;
  }
  return { player, circuit, functions };
}

/** The strategy's first move, if its player owns the outermost block. */
export function firstMove(prefix: Prefix, strategy: Strategy): Literal[] | undefined {
  const block = prefix.blocks.at(0);
  if (block?.player !== strategy.player) return undefined;
  const values = strategy.circuit.evaluate(new Uint8Array(prefix.variableCount + 1));
  return variablesOf(block).map((variable) =>
    literalOf(variable, valueOf(values, strategy.functions[variable])),
  );
}
