import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { certificateContent } from '../../src/certificates/write.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { parse } from '../../src/input/parse.js';
import { check } from '../../src/solver/checking/check.js';
import { bytesOf, plainStrategy } from '../support/evidence.js';

const file = (name) => readFileSync(new URL(`../cases/evidence/${name}`, import.meta.url));

test.each([
  ['gate-ports-1.qcir', 'gate-ports-1.aag'],
  ['abc-gia.qdimacs', 'abc-gia.aig'],
  ['true.qdimacs', 'trace-qdo-1.qrp'],
])('%s is confirmed by %s', async (formula, evidence) => {
  expect(await check(file(formula), file(evidence))).toMatchObject({ valid: true, answer: 'true' });
});

test.each([
  ['qdimacs', 'aag', 'true'],
  ['qdimacs', 'qrp', 'true'],
  ['qcir', 'aig', 'false'],
  ['qcir', 'derivation', 'false'],
  ['qcir', 'json', 'false'],
])('what the first release wrote stays valid: %s, %s', async (format, form, answer) => {
  expect(await check(file(`version-1.${format}`), file(`version-1.${form}`))).toMatchObject({
    valid: true,
    answer,
  });
});

test.each([
  ['forall(x)\nexists(y)', 'true'],
  ['exists(y)\nforall(x)', 'false'],
])('a certificate for the clause form of %j holds for the circuit', async (prefix, answer) => {
  const circuit = parse(`#QCIR-G14\n${prefix}\noutput(g)\ng = xor(x, y)\n`);
  const clauses = parse(toQdimacs(circuit));
  expect(clauses.variableCount).toBeGreaterThan(2);
  const certificate = bytesOf(certificateContent(clauses, plainStrategy(clauses), 'aag'));
  expect(await check(circuit, certificate)).toMatchObject({ valid: true, answer });
});

test('a port for a gate cannot mend a wrong function, nor be read', async () => {
  const formula = file('gate-ports-1.qcir');
  expect((await check(formula, 'aag 3 1 0 2 2\n2\n4\n6\n4 2 1\n6 1 1\n')).reason).toContain('can beat');
  expect((await check(formula, 'aag 3 1 0 1 1\n6\n4\n4 6 1\n')).reason).toContain("reads '3'");
});

test('a trace is judged against the answer in its last line', async () => {
  const ending = (code) => file('trace-qdo-1.qrp').toString().replace('cnf 1', `cnf ${code}`);
  expect(await check(file('true.qdimacs'), ending(0))).toMatchObject({ valid: false, answer: 'false' });
  await expect(check(file('true.qdimacs'), ending(-1))).rejects.toThrow('no answer');
});

test('an answer without its move passes only on request', async () => {
  const judge = (text, answerOnly) => check(file('true.qdimacs'), text, { answerOnly });
  expect((await judge('SAT', false)).reason).toContain('the answer is right, but no move was given');
  expect(await judge('SAT', true)).toMatchObject({ valid: true });
  expect(await judge('SAT\nV -1 0', true)).toMatchObject({ valid: true });
  expect((await judge('UNSAT', true)).reason).toBe('the formula is true');
  expect((await check('p cnf 1 2\n1 0\n-1 0\n', 'SAT')).reason).toBe('the formula is false');
});
