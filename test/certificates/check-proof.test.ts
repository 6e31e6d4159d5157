import { expect, test } from 'vitest';
import { checkProof } from '../../src/certificates/check-proof.js';
import { ProofLog } from '../../src/certificates/proof.js';
import { proofLines } from '../../src/certificates/write.js';
import { Random } from '../../src/collections/random.js';
import { clausesOf } from '../../src/formula/formula.js';
import { check } from '../../src/solver/checking/check.js';
import { InputError } from '../../src/work/errors.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { bytesOf, damaged, plainProof } from '../support/evidence.js';
import { randomFormula } from '../support/random-formulas.js';

const judge = (formula, proof) => complete(checkProof(formula, proof, new Meter()));
const qdimacs = (prefix, clauses) =>
  `p cnf 4 ${clauses.length}\n${[...prefix, ...clauses].map((line) => `${line} 0\n`).join('')}`;
const qrp = (answer, ...steps) => `p qrp 4 4\n${steps.map((step) => `${step} 0\n`).join('')}r ${answer}\n`;

test('search trees pass, also as weak proofs', async () => {
  for (let seed = 0; seed < 200; seed++) {
    const formula = randomFormula(new Random(seed), 1, 9);
    const result = await check(formula, bytesOf(proofLines(formula, plainProof(formula))), { weak: true });
    expect(result, `seed ${seed}`).toEqual({ valid: true, kind: 'proof', answer: `${bruteForce(formula)}` });
  }
});

test('a proof without one of its steps is refused', async () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 2, 8);
    const lines = [...proofLines(formula, plainProof(formula))];
    lines.splice(random.between(1 + formula.blocks.length, lines.length - 2), 1);
    expect((await check(formula, bytesOf(lines))).reason).toMatch(/is no earlier step|no step is the empty/);
  }
});

test('no proof holds for a formula with the other answer', () => {
  let tried = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 2, 7);
    const other = random.chance(0.5)
      ? { ...formula, literals: formula.literals.map((literal) => literal ^ +random.chance(0.1)) }
      : { ...formula, player: formula.player.map((player, v) => player ^ +(formula.depth[v] === seed % 3)) };
    if (bruteForce(other) === bruteForce(formula)) continue;
    expect(judge(other, plainProof(formula)).valid, `seed ${seed}`).toBe(false);
    tried++;
  }
  expect(tried).toBeGreaterThan(150);
});

test('resolution that merges and reduces at will never refutes a true formula', () => {
  let tried = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 3, 6);
    if (formula.clauseCount === 0 || !bruteForce(formula)) continue;
    const log = new ProofLog();
    const steps = [...clausesOf(formula)].map((clause) => (log.add(clause), [...clause]));
    const isExistential = (literal) => formula.player[literal >> 1] === 0;
    const reckless = random.chance(0.3);
    for (let round = 0; round < 300 && steps.at(-1).length > 0; round++) {
      const [a, b] = [random.below(steps.length), random.below(steps.length)];
      const pivot = steps[a].find((literal) => isExistential(literal) && steps[b].includes(literal ^ 1));
      const all = [...new Set([...steps[a], ...steps[b]])].filter((literal) => literal >> 1 !== pivot >> 1);
      if (!pivot || all.some((literal) => isExistential(literal) && all.includes(literal ^ 1))) continue;
      const last = Math.max(0, ...all.filter(isExistential));
      steps.push(all.filter((literal) => (reckless ? isExistential(literal) : literal <= last)));
      log.add(steps.at(-1), a + 1, b + 1);
    }
    if (steps.at(-1).length > 0) continue;
    expect(judge(formula, complete(log.trim(steps.length, false, new Meter()))).valid, `seed ${seed}`).toBe(
      false,
    );
    tried++;
  }
  expect(tried).toBeGreaterThan(20);
});

test('a long-distance step may merge only what comes after its pivot', async () => {
  const clauses = ['1 2 3', '-1 -2 3', '-3'];
  const proof = qrp('UNSAT', '1 1 2 3 0', '2 -1 -2 3 0', '3 -3 0', '7 2 -2 3 0 1 2', '8 0 7 3');
  const late = qdimacs(['e 1', 'a 2', 'e 3'], clauses);
  expect(await check(late, proof)).toMatchObject({ valid: true });
  expect((await check(late, proof, { weak: true })).reason).toMatch(/^step 7: it is not weak/);
  const early = qdimacs(['a 2', 'e 1 3'], clauses);
  expect((await check(early, proof)).reason).toBe('step 7: it merges 2, which comes before its pivot 1');
});

test.each([
  [qrp('UNSAT', '1 1 2 0', '2 2 0 1', '3 0 2'), 'step 2: it drops 1'],
  [qrp('UNSAT', '1 1 2 0', '2 0 1 1'), 'step 2: its parents clash on no existential'],
  [qrp('UNSAT', '1 1 2 0', '2 1 2 -1 0 1', '3 0 2'), 'step 2: -1 is in no parent'],
  [qrp('UNSAT', '1 1 0', '2 0 1'), 'step 1: it has no parent, and is no clause'],
  [qrp('UNSAT', '1 0 1'), 'step 1: its parent 1 is no earlier step'],
  [qrp('SAT', '1 2 -2 0', '2 0 1'), 'both ways'],
  [qrp('SAT', '1 2 0', '2 0 1'), 'step 1: it has no parent, and does not satisfy the clause (-1 -2)'],
  [qrp('SAT', '1 0'), 'cannot be extended'],
  [qrp('SAT', '1 9 0'), 'no variable 9'],
])('an illegal step is named: %#', async (proof, reason) => {
  expect((await check(qdimacs(['a 1', 'e 2'], ['1 2', '-1 -2']), proof)).reason).toContain(reason);
});

test('an initial cube may come reduced, but only by what is later than its universal variables', async () => {
  const proof = qrp('SAT', '1 1 0', '2 -1 0', '3 0 1 2');
  expect(await check(qdimacs(['a 1', 'e 2'], ['1 2', '-1 -2']), proof)).toMatchObject({ valid: true });
  expect(await check(qdimacs(['e 2', 'a 1'], ['1 2', '-1 -2']), proof)).toMatchObject({ valid: false });
});

test('damaged traces never crash the checker, nor prove a wrong answer', async () => {
  for (let seed = 0; seed < 800; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 3, 7);
    const trace = damaged(random, bytesOf(proofLines(formula, plainProof(formula))));
    const result = await check(formula, trace).catch((error) => error);
    if (result instanceof Error) expect(result, `seed ${seed}`).toBeInstanceOf(InputError);
    else if (result.valid) expect(result.answer, `seed ${seed}`).toBe(`${bruteForce(formula)}`);
  }
});
