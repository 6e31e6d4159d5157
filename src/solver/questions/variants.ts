/** What the questions make of a formula: its gates with the outer variables intact, and new formulas over gates. */
import { Cones } from '../../engines/shared/circuits/cones.js';
import { Circuit } from '../../formula/circuit.js';
import type { Formula } from '../../formula/formula.js';
import { type Literal, positive, type Variable } from '../../formula/literal.js';
import { createPrefix, EXISTS, FORALL, type Player, type Prefix } from '../../formula/prefix.js';
import { recoverCircuit } from '../../structure/recover-circuit.js';
import { clausify } from '../../transform/clausify.js';
import type { Meter, Task } from '../../work/task.js';

export interface RootedCircuit {
  readonly gates: Circuit;
  readonly output: Literal;
}

export interface Run {
  readonly player: Player;
  readonly size: number;
}

/** A circuit that gives the game the formula's outcome under each value of the variables `1 .. kept`. */
export function circuitKeeping(formula: Formula, kept: number, meter: Meter): Task<RootedCircuit> {
  // Gates replace existential variables only.
  return recoverCircuit({ ...formula, player: formula.player.slice().fill(FORALL, 1, kept + 1) }, meter);
}

/** A circuit of its own with just what the output reads. */
export function* copyOf(
  { gates, output }: RootedCircuit,
  meter: Meter,
  inputCount = gates.inputCount,
  replace: (input: Variable) => Literal = positive,
): Task<RootedCircuit> {
  const copy = new Circuit(inputCount);
  const cones = new Cones(gates, meter);
  yield* cones.select([output]);
  return { gates: copy, output: yield* cones.copy(copy, replace) };
}

/** The part of a prefix that binds the variables `from .. to`. */
export function runsOf({ blocks }: Pick<Prefix, 'blocks'>, from: number, to: number): Run[] {
  return blocks
    .map(({ player, first, last }) => ({ player, size: Math.min(last, to) - Math.max(first, from) + 1 }))
    .filter(({ size }) => size > 0);
}

/** The runs bind the circuit's inputs. */
export function* formulaOver(runs: readonly Run[], matrix: RootedCircuit, meter: Meter): Task<Formula> {
  const { gates, output } = yield* copyOf(matrix, meter);
  const { variableCount, ...clauses } = yield* clausify(gates, output, 'tseitin', meter);
  const outerCount = createPrefix(runs).blocks.at(0)?.last ?? 0;
  return {
    ...closed(runs, variableCount),
    ...clauses,
    declared: { variables: gates.inputCount, clauses: gates.gateCount },
    circuit: { gates, output, outerCount },
  };
}

/** A prefix in which the variables after the runs are innermost existentials, each known by its own number. */
export function closed(runs: readonly Run[], variableCount: number): Prefix & Pick<Formula, 'numbers'> {
  const size = runs.reduce((left, run) => left - run.size, variableCount);
  return {
    ...createPrefix([...runs, { player: EXISTS, size }]),
    numbers: new Int32Array(variableCount + 1).map((_, variable) => variable),
  };
}
