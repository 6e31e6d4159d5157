/** The way from a circuit as its author wrote it to a formula that engines take. */
import type { QuantifiedCircuit } from '../formula/expression-graph.js';
import type { Formula } from '../formula/formula.js';
import { createPrefix, EXISTS } from '../formula/prefix.js';
import { MAX_VARIABLES } from '../formats/reader.js';
import type { Meter, Task } from '../work/task.js';
import { clausify, type Encoding } from './clausify.js';
import { lower } from './lower.js';
import { prenex } from './prenex.js';
import type { PrenexMethod } from './prenex-methods.js';

export interface CircuitOptions {
  /** How to bring quantifier gates into the prefix. The default is `auto`. */
  readonly prenex?: PrenexMethod;
  /** How gates become clauses. The default is `tseitin`. */
  readonly encoding?: Encoding;
}

export function* toFormula(circuit: QuantifiedCircuit, options: CircuitOptions, meter: Meter): Task<Formula> {
  const declared = countsOf(circuit);
  const flat = yield* prenex(circuit, options.prenex ?? 'auto', meter);
  const { gates, output } = yield* lower(flat, meter);
  const { variableCount, ...matrix } = yield* clausify(gates, output, options.encoding ?? 'tseitin', meter);
  const names = [
    '',
    ...flat.prefix.flatMap(({ variables }) => variables.map((node) => flat.graph.names[node]!)),
  ];
  return {
    ...createPrefix([
      ...flat.prefix.map(({ player, variables }) => ({ player, size: variables.length })),
      { player: EXISTS, size: variableCount - gates.inputCount },
    ]),
    ...matrix,
    numbers: numbersFor(names, variableCount),
    names,
    ...(circuit.domains && { domains: circuit.domains }),
    freeCount: flat.freeCount,
    declared,
    circuit: {
      gates,
      output,
      outerCount: flat.outerCount,
      ...(flat.vanished && { vanished: flat.vanished }),
    },
  };
}

/** A circuit declares its variables and its gates. Node 0, the constant, is neither. */
function countsOf({ graph }: QuantifiedCircuit): Formula['declared'] {
  let variables = 0;
  for (let node = 1; node < graph.nodeCount; node++) if (graph.isVariable(node)) variables++;
  return { variables, clauses: graph.nodeCount - 1 - variables };
}

/** A variable whose name is a number keeps that number. All others follow the largest of those. */
function numbersFor(names: readonly string[], variableCount: number): Int32Array {
  const numbers = new Int32Array(variableCount + 1);
  let largest = 0;
  names.forEach((name, variable) => {
    if (!/^[1-9]\d*$/.test(name) || +name > MAX_VARIABLES) return;
    numbers[variable] = +name;
    largest = Math.max(largest, +name);
  });
  for (let variable = 1; variable <= variableCount; variable++) numbers[variable] ||= ++largest;
  return numbers;
}
