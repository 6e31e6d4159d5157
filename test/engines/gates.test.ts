import { expect, test } from 'vitest';
import { AXIOM, BRANCH, CHOOSE, conclusionsOf, RULE_COUNT } from '../../src/certificates/calculus.js';
import { checkDerivation } from '../../src/certificates/check-derivation.js';
import { derivationLines, DerivationReader, isDerivation } from '../../src/certificates/derivation-format.js';
import { Random } from '../../src/collections/random.js';
import { propagateOverGates } from '../../src/engines/papers/gates/engine.js';
import { gatesRow } from '../../src/engines/papers/gates/row.js';
import { ruleTable, schemaIndex } from '../../src/engines/papers/gates/rules.js';
import { fromExpression, parse } from '../../src/input/parse.js';
import { IMPLIES, XOR } from '../../src/transform/triples.js';
import { InputError } from '../../src/work/errors.js';
import { complete, Meter } from '../../src/work/task.js';
import { engineSuite, runEngine } from '../support/engine-suite.js';
import { randomExpression } from '../support/random-expressions.js';
import { randomFormula } from '../support/random-formulas.js';

engineSuite(gatesRow);

/** Each schema once: a variable is positive where it first occurs, and the variables are 1 .. n. */
function* schemas() {
  for (let index = 0; index < 1 << 9; index++) {
    const literals = [index >> 6, (index >> 3) & 7, index & 7];
    const firsts = literals.filter(
      (l, at) => l > 1 && literals.findIndex((other) => other >> 1 === l >> 1) === at,
    );
    if (firsts.some((literal) => literal & 1 || literal >> 1 > firsts.length)) continue;
    for (let universals = 0; universals < 1 << firsts.length; universals++) yield [literals, universals];
  }
}

test.each([
  ['->', IMPLIES, [104, 16, 58, 2, 28]],
  ['and', 0b1000, [104, 16, 58, 2, 28]],
  ['or', 0b1110, [104, 16, 58, 2, 28]],
  ['<->', 0b1001, [104, 16, 64, 0, 24]],
  ['xor', XOR, [104, 16, 64, 0, 24]],
])('the 208 schemas of %s fall into the known classes', (_, connective, expected) => {
  const table = ruleTable(connective);
  const counts = { contradictory: 0, tautological: 0, dropped: 0, kept: 0, contingent: 0 };
  for (const [literals, universals] of schemas()) {
    const { kind, substitutions } = table[schemaIndex(...literals, universals)];
    const images = new Map(substitutions);
    const after = literals.map((literal) => (images.get(literal >> 1) ?? literal & ~1) ^ (literal & 1));
    const isDropped = table[schemaIndex(...after, universals)].kind === 'tautological';
    counts[kind !== 'substitution' ? kind : isDropped ? 'dropped' : 'kept']++;
  }
  expect(Object.values(counts)).toEqual(expected);
});

test('every merge rule of the calculus follows from the generated table', () => {
  const table = ruleTable(IMPLIES);
  const applied = new Set();
  for (const [literals, universals] of schemas()) {
    const { kind, substitutions } = table[schemaIndex(...literals, universals)];
    if (kind === 'contradictory') continue;
    const images = new Map(substitutions);
    const after = (literal) => (images.get(literal >> 1) ?? literal & ~1) ^ (literal & 1);
    const player = Uint8Array.of(0, universals & 1, (universals >> 1) & 1, universals >> 2);
    for (let rule = 1; rule <= RULE_COUNT; rule++) {
      for (const [a, b] of conclusionsOf(rule, literals, player) ?? []) {
        expect(after(a), `rule ${rule}`).toBe(after(b));
        if (a !== b) applied.add(rule);
      }
    }
  }
  expect(applied.size).toBe(15);
});

const RUNNING_EXAMPLE = 'forall a. exists d. forall e. exists f. !!!((e -> d) -> !(f -> a))';
const derive = (formula) => runEngine(propagateOverGates, formula, { goal: 'proof' }).derivation;
const check = (formula, derivation) => complete(checkDerivation(formula, derivation, new Meter()));

function read(formula, text) {
  const reader = new DerivationReader(formula);
  reader.push(new TextEncoder().encode(text));
  return reader.finish();
}

test('the running example of the thesis needs no decision', () => {
  const stats = {};
  expect(runEngine(propagateOverGates, parse(RUNNING_EXAMPLE), { stats }).truth).toBe(true);
  expect(stats['gates.decisions']).toBe(0);
});

test('derivations are valid after a trip through their text', () => {
  const kinds = new Set();
  for (let seed = 0; seed < 600; seed++) {
    const random = new Random(seed);
    const formula =
      seed % 3 ? fromExpression(randomExpression(random, { prenex: true })) : randomFormula(random);
    const text = [...derivationLines(formula, derive(formula))].join('\n');
    expect(isDerivation(text)).toBe(true);
    const derivation = read(formula, text);
    expect(check(formula, derivation), text).toEqual({ valid: true });
    expect(check(formula, { ...derivation, truth: !derivation.truth }).valid).toBe(false);
    derivation.steps.forEach((kind, at) => at % 2 === 0 && kinds.add(kind));
  }
  expect([...kinds]).toEqual(expect.arrayContaining([3, 4, 9, 10, 15, CHOOSE, BRANCH, AXIOM]));
});

test('no derivation survives a change of quantifiers that changes the answer', () => {
  let tried = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 2, 7);
    const player = formula.player.slice();
    player[random.between(1, formula.variableCount)] ^= 1;
    const changed = { ...formula, player };
    const derivation = derive(formula);
    if (
      runEngine(propagateOverGates, changed, { settings: { 'gates.recover': false } }).truth ===
      derivation.truth
    )
      continue;
    expect(check(changed, derivation).valid).toBe(false);
    tried++;
  }
  expect(tried).toBeGreaterThan(100);
});

test.each([
  ['exists a, d. a -> d', 'exists a\nexists -d\naxiom', /not an axiom/],
  ['forall a. exists d. a -> d', 'forall a\nmerge 9 @1\naxiom', /does not end in an axiom/],
  ['forall a. exists d. a -> d', 'merge 3 @1\naxiom', /does not apply/],
  ['forall a. exists d. a -> d', 'exists -a\naxiom', /other quantifier/],
  ['forall a. exists d. a -> d', 'exists z\naxiom', /no such variable/],
  ['forall a. exists d. a -> d', 'exists d\naxiom\naxiom', /follow the last/],
  ['exists d. forall a. a -> d', 'forall a\nexists d\naxiom\naxiom', /no longer open/],
  ['exists d. forall a. d -> a', 'forall -a\nmerge 4 @1\naxiom\naxiom', /contradictory/],
])('the checker refuses a bad derivation of %s', (text, steps, reason) => {
  const formula = parse(text);
  expect(check(formula, read(formula, `derivation 1 true\n${steps}`)).reason).toMatch(reason);
});

test('damaged derivations are refused or judged, never a crash', () => {
  const formula = parse(RUNNING_EXAMPLE);
  const { steps } = derive(formula);
  expect(steps.some((kind, at) => at % 2 === 0 && (kind === CHOOSE || kind === BRANCH))).toBe(true);
  const text = [...derivationLines(formula, { truth: true, steps })].join('\n');
  let rejected = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const random = new Random(seed);
    const at = random.below(text.length);
    const damaged = text.slice(0, at) + random.pick([...'0 9-@x\n', '']) + text.slice(at + random.below(9));
    try {
      if (!check(formula, read(formula, damaged)).valid) rejected++;
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      rejected++;
    }
  }
  expect(rejected).toBeGreaterThan(300);
  expect(() => read(formula, 'derivation 2 true')).toThrow(/version 2/);
});
