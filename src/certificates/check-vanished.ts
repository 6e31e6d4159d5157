/**
 * Checks the outputs that a certificate has for variables that prenexing took out of the prefix. The answer does
 * not rest on them, and they may be missing. But a user may run them, so each must equal its definition.
 */
import type { Aiger, AigerPort } from '../formats/aiger-reader.js';
import { symbolFor } from '../formats/aiger-writer.js';
import type { Formula } from '../formula/formula.js';
import { FALSE, type Literal, positive, TRUE, type Variable } from '../formula/literal.js';
import { quoted } from '../formula/named-literals.js';
import { Substitution } from '../formula/substitution.js';
import type { Meter, Task } from '../work/task.js';
import { answer } from './check-strategy.js';
import { Mismatch } from './judgement.js';
import { questionOf } from './question.js';
import type { Strategy } from './strategy.js';
import { vanishedFunctions } from './vanished-functions.js';

type Output = Aiger['outputs'][number];

/** In a certificate that was made for the clause form, a number names a gate, whatever variable once had it. */
export function vanishedPorts(formula: Formula, outputs: readonly Output[]): Set<Output> {
  const variables = formula.circuit?.vanished?.variables;
  if (!variables) return new Set();
  const vanished = new Set<string | undefined>(variables.map(({ name }) => symbolFor(name)));
  const own = new Set<string | undefined>(formula.names?.map(symbolFor));
  const isOfClauses = outputs.some(({ symbol }) => !vanished.has(symbol) && !own.has(symbol));
  return new Set(
    outputs.filter(({ symbol }) => vanished.has(symbol) && !(isOfClauses && /^\d+$/.test(symbol!))),
  );
}

/** Throws `Mismatch` at a wrong one. `variableAt` gives 0 for an input that is no variable of the circuit. */
export function* checkVanished(
  formula: Formula,
  strategy: Strategy,
  aiger: Aiger,
  ports: ReadonlySet<Output>,
  variableAt: (port: AigerPort) => Variable,
  meter: Meter,
): Task<void> {
  if (ports.size === 0) return;
  const { circuit, outputs } = yield* vanishedFunctions(formula, strategy, meter);
  const definitions = new Map(outputs.map(({ name, edge }) => [symbolFor(name), edge]));
  const substitution = new Substitution(aiger.circuit, circuit, (input) => {
    const variable = variableAt(aiger.input(input - 1));
    if (variable === 0) throw new Mismatch('a function reads an input that is no variable of the circuit');
    return positive(variable);
  });
  let doubts: { name: string; differs: Literal }[] = [];
  for (const { symbol, edge } of ports) {
    const name = quoted(symbol!);
    const definition = definitions.get(symbol!);
    if (definition === undefined)
      throw new Mismatch(`${name} has a function, but belongs to the loser or has too large a definition`);
    const before = substitution.work;
    const differs = circuit.xor(definition, substitution.apply(edge));
    if (differs !== FALSE) doubts.push({ name, differs });
    if (meter.spend(50 + 5 * (substitution.work - before))) yield;
  }
  function* areRight(some: typeof doubts): Task<boolean> {
    const beaten = circuit.orAll(some.map(({ differs }) => differs));
    const question = questionOf({ player: strategy.player, circuit, beaten, premise: TRUE });
    return (yield* answer(formula, question, meter)).valid;
  }
  if (doubts.length === 0 || (yield* areRight(doubts))) return;
  while (doubts.length > 1) {
    const half = doubts.splice(0, doubts.length >> 1);
    if (!(yield* areRight(half))) doubts = half;
  }
  throw new Mismatch(`the function of ${doubts[0].name} differs from its definition in the formula`);
}
