/** Extends evidence for a recovered circuit to the variables that its gates have replaced. */
import type { Strategy } from '../../certificates/strategy.js';
import { valueOf } from '../../formula/circuit.js';
import { type Literal, literalOf, positive } from '../../formula/literal.js';
import { type Prefix, variablesOf } from '../../formula/prefix.js';
import { Substitution } from '../../formula/substitution.js';
import type { RecoveredCircuit } from '../../structure/recover-circuit.js';
import type { Meter, Task } from '../../work/task.js';

/** The move with a value for every variable of the outermost block. What it left open is false. */
export function defineMove(
  prefix: Prefix,
  { gates, definitions }: RecoveredCircuit,
  move: Iterable<Literal>,
): Literal[] {
  const inputs = new Uint8Array(gates.inputCount + 1);
  for (const literal of move) inputs[literal >> 1] = 1 - (literal & 1);
  const values = gates.evaluate(inputs);
  return variablesOf(prefix.blocks[0])
    .filter((variable) => variable <= gates.inputCount)
    .map((variable) => literalOf(variable, valueOf(values, definitions[variable])));
}

/** Gives the defined variables their functions, in place, as far as `last`. */
export function* defineStrategy(
  { player }: Prefix,
  { gates, definitions }: RecoveredCircuit,
  strategy: Strategy,
  meter: Meter,
  last = gates.inputCount,
): Task<Strategy> {
  const { circuit, functions } = strategy;
  const defined = new Substitution(gates, circuit, (input) =>
    player[input] === strategy.player ? functions[input] : positive(input),
  );
  for (let variable = 1; variable <= last; variable++) {
    if (player[variable] !== strategy.player) continue;
    const before = defined.work;
    functions[variable] = defined.apply(definitions[variable]);
    if (meter.spend(5 + 5 * (defined.work - before))) yield;
  }
  return strategy;
}
