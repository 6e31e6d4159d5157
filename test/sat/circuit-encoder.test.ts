import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { Circuit, valueOf } from '../../src/formula/circuit.js';
import { literalOf } from '../../src/formula/literal.js';
import { CircuitEncoder } from '../../src/sat/circuit-encoder.js';
import { SatSolver } from '../../src/sat/solver.js';
import { complete, Meter } from '../../src/work/task.js';

test.each([false, true])('literals follow their edges as the circuit grows (own inputs: %s)', (ownInputs) => {
  const random = new Random(3);
  const circuit = new Circuit(5);
  const solver = new SatSolver(new Meter());
  const encoder = new CircuitEncoder(
    circuit,
    solver,
    ownInputs ? () => 2 * solver.newVariable() + 1 : undefined,
  );
  const anyEdge = () => random.below(2 * circuit.nodeCount);
  for (let round = 0; round < 200; round++) {
    circuit.andAll([anyEdge(), anyEdge(), anyEdge()]);
    const edge = circuit.xor(anyEdge(), anyEdge());
    const inputs = Array.from({ length: 6 }, () => random.below(2));
    const fixed = [1, 2, 3, 4, 5].map((input) => encoder.literalFor(literalOf(input, inputs[input] === 1)));
    const expected = valueOf(circuit.evaluate(inputs), edge);
    expect(complete(solver.solve([...fixed, encoder.literalFor(edge)]))).toBe(expected);
    expect(complete(solver.solve([...fixed, encoder.literalFor(edge ^ 1)]))).toBe(!expected);
  }
});
