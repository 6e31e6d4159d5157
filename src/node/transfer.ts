/** Formulas and verdicts as they cross between threads. A circuit is the only part that is not plain data. */
import type { Strategy } from '../certificates/strategy.js';
import { copyInto } from '../collections/copy.js';
import { Circuit, type CircuitData } from '../formula/circuit.js';
import type { CircuitForm, Formula } from '../formula/formula.js';
import type { Decision } from '../solver/pipeline/lane.js';
import type { RecoveredCircuit } from '../structure/recover-circuit.js';

export type SentFormula = Omit<Formula, 'circuit'> & {
  readonly circuit?: Omit<CircuitForm, 'gates'> & { readonly gates: CircuitData };
};

export type SentDecision = Omit<Decision, 'strategy'> & {
  readonly strategy?: Omit<Strategy, 'circuit'> & { readonly circuit: CircuitData };
};

export type SentRound = Omit<RecoveredCircuit, 'gates'> & { readonly gates: CircuitData };

function shared(array: Int32Array): Int32Array {
  const copy = new Int32Array(new SharedArrayBuffer(array.byteLength));
  copyInto(copy, array);
  return copy;
}

/** The matrix goes into shared memory, so all workers read one copy. They need no names. */
export function sendFormula({ circuit, starts, literals, ...rest }: Formula): SentFormula {
  return {
    ...rest,
    names: undefined,
    starts: shared(starts),
    literals: shared(literals),
    circuit: circuit && { ...circuit, gates: circuit.gates.toData(), vanished: undefined },
  };
}

export function receiveFormula({ circuit, ...rest }: SentFormula): Formula {
  return { ...rest, circuit: circuit && { ...circuit, gates: Circuit.fromData(circuit.gates) } };
}

export function sendRound(round: RecoveredCircuit): SentRound {
  return { ...round, gates: round.gates.toData() };
}

export function receiveRound(round: SentRound): RecoveredCircuit {
  return { ...round, gates: Circuit.fromData(round.gates) };
}

export function sendDecision({ strategy, ...rest }: Decision): SentDecision {
  return { ...rest, strategy: strategy && { ...strategy, circuit: strategy.circuit.toData() } };
}

export function receiveDecision({ strategy, ...rest }: SentDecision): Decision {
  return { ...rest, strategy: strategy && { ...strategy, circuit: Circuit.fromData(strategy.circuit) } };
}
