import { expect, test } from 'vitest';
import { abstractionRow } from '../../src/engines/core/abstraction/row.js';
import { prefixShape } from '../../src/formula/prefix.js';
import { adder } from '../../src/generators/adder.js';
import { chain } from '../../src/generators/chain.js';
import { parse } from '../../src/input/parse.js';
import { PRENEX_METHODS } from '../../src/transform/prenex-methods.js';
import { complete, Meter } from '../../src/work/task.js';
import { runEngine } from '../support/engine-suite.js';

function generated(generator, values, prenex = 'auto') {
  const { answer, qcir } = complete(generator.generate(values, { meter: new Meter() }));
  return { answer, formula: parse([...qcir].join('\n'), { prenex, strict: true }) };
}

test.each(PRENEX_METHODS)('chains and adders have their known answers under %s', async (prenex) => {
  const engine = await abstractionRow.load();
  for (const [generator, values] of [
    ...[2, 3, 4].map((length) => [chain, { length }]),
    ...[false, true].map((faulty) => [adder, { bits: 1, faulty }]),
    ...(prenex === 'auto' ? [false, true].map((faulty) => [adder, { bits: 3, faulty }]) : []),
  ]) {
    const { answer, formula } = generated(generator, values, prenex);
    expect(runEngine(engine, formula, {}, { slice: 100_000 }).truth).toBe(answer);
  }
});

test('lifting definitions leaves no inner variable in either family', () => {
  expect(generated(adder, { bits: 22, faulty: false }).formula.circuit.gates.inputCount).toBe(68);
  const { formula } = generated(chain, { length: 600 });
  expect(prefixShape(formula)).toMatch(/^E\[599\]A\[3\]E/);
  expect(formula.circuit.gates.inputCount).toBe(602);
});

test('the universals of a chain reach only a few gates, however long it is', () => {
  const { gates } = generated(chain, { length: 500 }).formula.circuit;
  const reached = new Set([500, 501, 502]);
  for (let node = 503; node < gates.nodeCount; node++) {
    if (gates.operandsOf(node).some((edge) => reached.has(edge >> 1))) reached.add(node);
  }
  expect(reached.size).toBeLessThan(30);
});
