import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { valueOf } from '../../src/formula/circuit.js';
import { exists, forall, parse, Stopped } from '../../src/portable.js';
import { opened } from '../../src/solver/questions/eliminate.js';
import { byDiagrams, byExpansion, byRegions } from '../../src/solver/questions/elimination-methods.js';
import { eliminate } from '../../src/solver/library/questions.js';
import { createContext } from '../../src/work/context.js';
import { complete } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { hardText } from '../support/hard.js';
import { evaluate, NAMES, randomExpression } from '../support/random-expressions.js';
import { randomFormula } from '../support/random-formulas.js';
import { assignmentsOf, beyondAbstraction, literalsOf, randomTuning, upTo } from './support.js';

/** The value of a written condition. */
function holds(text, values) {
  const { names, circuit } = parse(text);
  expect(names.slice(1).filter((name) => !(name in values))).toEqual([]);
  return valueOf(circuit.gates.evaluate(names.map((name) => +values[name])), circuit.output);
}

test.each([byDiagrams, byRegions, byExpansion])('%o agrees with brute force', (method) => {
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 1, 10);
    const freeCount = random.between(0, formula.blocks[0].last);
    const context = createContext();
    const { gates, output } = complete(method(complete(opened(formula, freeCount, context.meter)), context));
    expect(gates.cone([output]).subarray(freeCount + 1, gates.inputCount + 1)).not.toContain(1);
    for (const values of assignmentsOf(upTo(freeCount))) {
      const found = valueOf(gates.evaluate([0, ...Object.values(values).map(Number)]), output);
      expect(found, `seed ${seed}`).toBe(bruteForce(formula, literalsOf(values)));
    }
  }
});

test('circuits with free names, or with an outermost block of either player', async () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const body = randomExpression(random);
    const [first, second] = random.pick([
      [exists, forall],
      [forall, exists],
    ]);
    const source = random.chance(0.5) ? first(NAMES, second('z', body)) : second('z', first('w', body));
    const { text } = await eliminate(source, { ...randomTuning(random), to: random.pick(['qcir', 'infix']) });
    expect(text).not.toMatch(/exists|forall/);
    for (const values of assignmentsOf(NAMES))
      expect(holds(text, { ...values, z: false }), `seed ${seed}`).toBe(evaluate(body, values));
  }
});

test.each([
  ['p cnf 3 2\ne 2 0\na 3 0\n7 2 0\n-2 3 0\n', [7]],
  ['free(7)\nexists(2)\nforall(3)\noutput(g)\nh = or(7, 2)\ni = or(-2, 3)\ng = and(h, i)\n', ['7']],
  ['?2 #3 (7 | 2) & (!2 | 3)', ['7']],
])('a free variable stays apart from an existential block behind it: %j', async (source, variables) => {
  const result = await eliminate(source, { to: 'qcir' });
  expect(result).toMatchObject({ variables, text: '#QCIR-G14\nfree(7)\noutput(7)\n' });
});

test('the portfolio finds a constant, and a limit throws', async () => {
  expect(await eliminate(await beyondAbstraction())).toMatchObject({ constant: false, gates: 0 });
  const closed = hardText().replace(/^p .*\n/, '$&a 2000 0\n');
  await expect(eliminate(closed, { timeout: 0.05 })).rejects.toThrow(Stopped);
});
