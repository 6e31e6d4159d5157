/** Evidence made the plain way, by trying every play, and the means to damage it. */
import { ProofLog } from '../../src/certificates/proof.js';
import { Circuit } from '../../src/formula/circuit.js';
import { clausesOf } from '../../src/formula/formula.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce } from './brute-force.js';

/** What `writeOutput` would write. */
export function bytesOf(content) {
  return Buffer.concat(
    [...content].map((piece) => Buffer.from(typeof piece === 'string' ? `${piece}\n` : piece)),
  );
}

export function plainStrategy(formula) {
  const truth = bruteForce(formula);
  const player = truth ? 0 : 1;
  const circuit = new Circuit(formula.variableCount);
  const functions = new Int32Array(formula.variableCount + 1);
  const walk = (history, condition) => {
    const variable = history.length + 1;
    if (variable > formula.variableCount) return;
    if (formula.player[variable] !== player) {
      for (const literal of [2 * variable, 2 * variable + 1])
        walk([...history, literal], circuit.and(condition, literal));
    } else if (bruteForce(formula, [...history, 2 * variable]) === truth) {
      functions[variable] = circuit.or(functions[variable], condition);
      walk([...history, 2 * variable], condition);
    } else walk([...history, 2 * variable + 1], condition);
  };
  walk([], 1);
  return { player, circuit, functions };
}

/** The search tree as a proof, which is in weak Q-resolution. */
export function plainProof(formula) {
  const log = new ProofLog();
  const clauses = [...clausesOf(formula)].map((clause) => [...clause]);
  const derive = (truth, literals, ...parents) => ({ truth, literals, step: log.add(literals, ...parents) });
  const walk = (history) => {
    const variable = history.length + 1;
    const falsified = clauses.find((clause) => clause.every((literal) => history.includes(literal ^ 1)));
    if (falsified) return derive(false, falsified);
    if (variable > formula.variableCount) return derive(true, history);
    const rest = ({ literals }) => literals.filter((literal) => literal >> 1 !== variable);
    const results = [];
    for (const literal of [2 * variable, 2 * variable + 1]) {
      const result = walk([...history, literal]);
      if (rest(result).length === result.literals.length) return result;
      if (result.truth === (formula.player[variable] === 0))
        return derive(result.truth, rest(result), result.step);
      results.push(result);
    }
    return derive(results[0].truth, [...new Set(results.flatMap(rest))], results[0].step, results[1].step);
  };
  const { step, truth } = walk([]);
  return complete(log.trim(step, truth, new Meter()));
}

/** A copy with a few bytes changed, dropped, doubled or cut off. */
export function damaged(random, original) {
  const bytes = [...Buffer.from(original)];
  for (let count = random.between(1, 3); count > 0; count--) {
    const at = random.below(bytes.length);
    random.pick([
      () => (bytes[at] = random.pick(bytes)),
      () => (bytes[at] = random.pick(Buffer.from('0123456789 -\n'))),
      () => (bytes[at] = random.below(256)),
      () => bytes.splice(at, random.between(1, 8)),
      () => bytes.splice(at, 0, ...bytes.slice(at, at + random.between(1, 12))),
      () => bytes.splice(at),
    ])();
  }
  return Uint8Array.from(bytes);
}
