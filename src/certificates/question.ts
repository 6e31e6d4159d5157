/** Tseitin's encoding of a challenge, in the signed numbers of DIMACS. */
import { grown } from '../collections/int-vector.js';
import { type Formula, nameOf } from '../formula/formula.js';
import { type Literal, TRUE } from '../formula/literal.js';
import { Meter, type Task } from '../work/task.js';
import type { Challenge } from './challenge.js';

/** A challenge as clauses, which are unsatisfiable exactly if the strategy wins. A node is its own variable. */
export interface Question extends Challenge {
  readonly variableCount: number;
  readonly clauseCount: number;
  /** By node: 1 if the clauses speak of it. */
  readonly used: Uint8Array;
}

export function questionOf(challenge: Challenge): Question {
  const { circuit, beaten, premise, advice } = challenge;
  const used = circuit.cone([beaten, premise, advice?.matrix ?? TRUE]);
  const starts = circuit.starts.data;
  let clauseCount = premise === TRUE ? 2 : 3;
  for (let node = circuit.inputCount + 1; node < used.length; node++) {
    if (used[node]) clauseCount += 1 + starts[node + 1] - starts[node];
  }
  return { ...challenge, variableCount: circuit.nodeCount, clauseCount, used };
}

/** Hands over each clause as the first `length` entries of an array that is used again. */
export function* sendClauses(
  { circuit, beaten, premise, variableCount, used }: Question,
  meter: Meter,
  receive: (literals: Int32Array, length: number) => void,
): Task<void> {
  // DIMACS has no constants, so the constant node becomes a last variable that is false.
  const signed = (edge: Literal): number => (edge >> 1 || variableCount) * (edge & 1 ? -1 : 1);
  for (const fact of premise === TRUE ? [TRUE, beaten] : [TRUE, beaten, premise])
    receive(Int32Array.of(signed(fact)), 1);
  const starts = circuit.starts.data;
  const pair = new Int32Array(2);
  let long = new Int32Array(3);
  for (let node = circuit.inputCount + 1; node < used.length; node++) {
    if (!used[node]) continue;
    const count = starts[node + 1] - starts[node];
    long = grown(long, 1 + count);
    long[0] = node;
    pair[0] = -node;
    for (let i = 0; i < count; i++) {
      pair[1] = signed(circuit.operands.data[starts[node] + i]);
      long[1 + i] = -pair[1];
      receive(pair, 2);
      if (meter.spend(3)) yield;
    }
    receive(long, 1 + count);
  }
}

export function* questionLines(formula: Formula, question: Question): Generator<string> {
  yield 'c unsatisfiable exactly if the certificate wins; a model gives moves that beat it';
  for (let variable = 1; variable <= question.circuit.inputCount; variable++) {
    if (question.used[variable])
      yield `c ${variable} stands for ${nameOf(formula, variable).replace(/\s/g, ' ')}`;
  }
  yield `p cnf ${question.variableCount} ${question.clauseCount}`;
  const lines: string[] = [];
  const meter = new Meter();
  // Always due, so that the lines go out as they come.
  meter.pauseAt = 0;
  const task = sendClauses(question, meter, (literals, length) =>
    lines.push(`${literals.subarray(0, length).join(' ')} 0`),
  );
  while (!task.next().done) yield* lines.splice(0);
  yield* lines;
}
