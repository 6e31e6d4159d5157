import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { circuitAbstraction } from '../../src/engines/core/circuit-abstraction/circuit-abstraction.js';
import { prepare } from '../../src/engines/shared/circuits/solve-as-circuit.js';
import { SymmetryFinder } from '../../src/engines/shared/symmetry/finder.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { parse } from '../../src/portable.js';
import { createContext } from '../../src/work/context.js';
import { complete, step } from '../../src/work/task.js';
import { expectSound, runEngine } from '../support/engine-suite.js';
import { symmetricFormula } from '../support/symmetric-formulas.js';

const AT_ONCE = { 'circuit-abstraction.opening': 0 };

test('breaking symmetries keeps the answer and the move, for either player outermost', () => {
  const broken = {};
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const formula = symmetricFormula(random, random.between(2, 4), 12);
    const goal = random.pick(['truth', 'move', 'strategy']);
    const settings = { ...AT_ONCE, 'circuit-abstraction.symmetry': random.pick([1, 3, 1000, 1000]) };
    const stats = {};
    const verdict = runEngine(circuitAbstraction, formula, { goal, settings, stats });
    expectSound(formula, verdict, goal, `seed ${seed}`);
    const kind = `${formula.blocks[0].player} ${verdict.truth}`;
    if (stats['circuit-abstraction.symmetries'] > 0) broken[kind] = (broken[kind] ?? 0) + 1;
  }
  expect(Object.values(broken).filter((count) => count > 10)).toHaveLength(4);
});

test('refuting a graph problem takes far fewer refinements without its symmetric moves', () => {
  // Some graph on six vertices has neither a triangle nor three vertices without an edge.
  const vertices = [0, 1, 2, 3, 4, 5];
  const pairs = vertices.flatMap((a) => vertices.slice(a + 1).map((b) => [a, b]));
  const triples = pairs.flatMap(([a, b]) => vertices.slice(b + 1).map((c) => [a, b, c]));
  const three = triples.map((triple) => triple.map((v) => `s${v}`).join(' & ')).join(' | ');
  const differs = (sign) => pairs.map(([a, b]) => `s${a} & s${b} & ${sign}e${a}${b}`).join(' | ');
  const formula = parse(
    `exists ${pairs.map(([a, b]) => `e${a}${b}`)}. forall ${vertices.map((v) => `s${v}`)}. (${three}) -> ((${differs('')}) & (${differs('!')}))`,
  );
  const refinements = (symmetry) => {
    const stats = {};
    const settings = { ...AT_ONCE, 'circuit-abstraction.symmetry': symmetry };
    expect(runEngine(circuitAbstraction, formula, { settings, stats }).truth).toBe(false);
    return stats['circuit-abstraction.refinements'];
  };
  expect(refinements(1000)).toBeLessThan(0.7 * refinements(0));
});

test('the search for symmetries keeps its budget where many variables look alike', () => {
  const builder = new FormulaBuilder().exists(...Array.from({ length: 127 }, (_, index) => index + 1));
  for (let a = 1; a < 128; a++)
    for (let b = 1; b < a; b++)
      if ((a ^ b) < b) builder.addClause([a, b, a ^ b]).addClause([-a, -b, -(a ^ b)]);
  const formula = builder.build();
  const context = createContext();
  const [component] = complete(prepare(formula, context)).components;
  const finding = new SymmetryFinder(component, context.meter).run();
  for (let slice = 0; slice < 100; slice++) {
    const before = context.meter.ticks;
    step(finding, context.meter, 1000);
    expect(context.meter.ticks - before).toBeLessThan(50_000);
  }
});
