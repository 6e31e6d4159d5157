/** Formulas and verdicts as they cross between threads. A circuit is the only part that is not plain data. */
import type { Strategy } from '../certificates/strategy.js';
import { copyInto } from '../collections/copy.js';
import { Circuit, type CircuitData } from '../formula/circuit.js';
import type { CircuitForm, Formula } from '../formula/formula.js';
import type { Report } from '../solver/parallel/crew.js';
import type { Decision } from '../solver/pipeline/lane.js';
import type { RecoveredCircuit } from '../structure/recover-circuit.js';

export type SentFormula = Omit<Formula, 'circuit'> & {
  readonly circuit?: Omit<CircuitForm, 'gates'> & { readonly gates: CircuitData };
};

export type SentDecision = Omit<Decision, 'strategy'> & {
  readonly strategy?: Omit<Strategy, 'circuit'> & { readonly circuit: CircuitData };
};

export type SentReport =
  | Exclude<Report, { kind: 'decided' }>
  | { readonly job: number; readonly kind: 'decided'; readonly decision: SentDecision };

export type SentRound = Omit<RecoveredCircuit, 'gates'> & { readonly gates: CircuitData };

function shared(array: Int32Array): Int32Array {
  const copy = new Int32Array(new SharedArrayBuffer(array.byteLength));
  copyInto(copy, array);
  return copy;
}

/** Workers need no names. */
export function packFormula({ circuit, ...rest }: Formula): SentFormula {
  return {
    ...rest,
    names: undefined,
    circuit: circuit && { ...circuit, gates: circuit.gates.toData(), vanished: undefined },
  };
}

/** The matrix goes into shared memory, so all threads read one copy. */
export function sendFormula(formula: Formula): SentFormula {
  return { ...packFormula(formula), starts: shared(formula.starts), literals: shared(formula.literals) };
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

export function sendReport(report: Report): SentReport {
  return report.kind === 'decided' ? { ...report, decision: sendDecision(report.decision) } : report;
}

export function receiveReport(report: SentReport): Report {
  return report.kind === 'decided' ? { ...report, decision: receiveDecision(report.decision) } : report;
}
