/** Tseitin's encoding of a challenge, in the signed numbers of DIMACS. */
import { grown, IntVector } from '../collections/int-vector.js';
import { type Formula, nameOf } from '../formula/formula.js';
import { type Literal, negate, positive, TRUE } from '../formula/literal.js';
import { Meter, type Task } from '../work/task.js';
import type { Challenge } from './challenge.js';

/** A challenge as clauses, which are unsatisfiable exactly if the strategy wins. A node is its own variable. */
export interface Question extends Challenge {
  readonly variableCount: number;
  readonly clauseCount: number;
  /** The conjuncts of all that must hold. Each is an input, a constant, or a negated gate, which is a clause as it stands. */
  readonly facts: Int32Array;
  /** By node: 1 if the clauses speak of it. */
  readonly used: Uint8Array;
}

export function questionOf(challenge: Challenge): Question {
  const { circuit, beaten, premise, advice } = challenge;
  const starts = circuit.starts.data;
  const operands = circuit.operands.data;
  const holds = new Uint8Array(2 * circuit.nodeCount);
  holds[TRUE] = holds[beaten] = holds[premise] = 1;
  const facts = new IntVector();
  const used = new Uint8Array(circuit.nodeCount);
  used[(advice?.matrix ?? TRUE) >> 1] = 1;
  let clauseCount = 0;
  for (let node = circuit.nodeCount - 1; node >= 0; node--) {
    const [edge, isGate] = [positive(node), circuit.isGate(node)];
    if (holds[edge] && !isGate) facts.push(edge);
    if (holds[negate(edge)]) facts.push(negate(edge));
    if (!isGate) used[node] |= holds[edge] | holds[negate(edge)];
    else if (used[node]) clauseCount += 1 + starts[node + 1] - starts[node];
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      holds[operands[i]] |= holds[edge];
      used[operands[i] >> 1] |= used[node] | holds[negate(edge)];
    }
  }
  clauseCount += facts.length;
  return { ...challenge, variableCount: circuit.nodeCount, clauseCount, facts: facts.view().reverse(), used };
}

/** Hands over each clause as the first `length` entries of an array that is used again. */
export function* sendClauses(
  { circuit, facts, variableCount, used }: Question,
  meter: Meter,
  receive: (literals: Int32Array, length: number) => void,
): Task<void> {
  // DIMACS has no constants, so the constant node becomes a last variable that is false.
  const signed = (edge: Literal): number => (edge >> 1 || variableCount) * (edge & 1 ? -1 : 1);
  const starts = circuit.starts.data;
  const operands = circuit.operands.data;
  let clause = new Int32Array(2);
  /** Puts the negated operands first in `clause`, with room for one more. Returns their number. */
  const denyOperands = (node: number): number => {
    const count = starts[node + 1] - starts[node];
    clause = grown(clause, count + 1);
    for (let i = 0; i < count; i++) clause[i] = -signed(operands[starts[node] + i]);
    return count;
  };
  for (let index = 0; index < facts.length; index++) {
    const count = denyOperands(facts[index] >> 1);
    if (count === 0) clause[0] = signed(facts[index]);
    receive(clause, count || 1);
    if (meter.spend(3 + count)) yield;
  }
  for (let node = circuit.inputCount + 1; node < used.length; node++) {
    if (!used[node]) continue;
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      clause[0] = -node;
      clause[1] = signed(operands[i]);
      receive(clause, 2);
      if (meter.spend(3)) yield;
    }
    const count = denyOperands(node);
    clause[count] = node;
    receive(clause, count + 1);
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
