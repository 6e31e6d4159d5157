import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { certificateContent } from '../../src/certificates/write.js';
import { Random } from '../../src/collections/random.js';
import { abstraction } from '../../src/engines/core/abstraction/engine.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { clausesOf, signedNumber } from '../../src/formula/formula.js';
import { check } from '../../src/solver/checking/check.js';
import { qbf, run, scratch } from '../support/cli.js';
import { runEngine } from '../support/engine-suite.js';
import { bytesOf } from '../support/evidence.js';
import { randomFormula } from '../support/random-formulas.js';

const TRACE = ['--trace', '--dep-man=simple', '--traditional-qcdcl', '--no-qbce-dynamic'];

const midSized = (seed) => randomFormula(new Random(seed), 15, 40);

/** The certificate in both forms. */
function certify(formula) {
  const { strategy } = runEngine(abstraction, formula, { goal: 'strategy' });
  return ['aag', 'aig'].map((form) => bytesOf(certificateContent(formula, strategy, form)));
}

function parseAag(bytes) {
  const lines = bytes.toString().trim().split('\n');
  const [largest, inputCount, , outputCount, gateCount] = lines.shift().split(' ').slice(1).map(Number);
  const [inputs, outputs, gates] = [inputCount, outputCount, gateCount].map((count) =>
    lines.splice(0, count).map((line) => line.split(' ').map(Number)),
  );
  return {
    largest,
    ports: { i: inputs.flat(), o: outputs.flat() },
    gates,
    symbols: lines.map((line) => line.split(' ')),
  };
}

/** Whether CaDiCaL finds no play that the functions lose. This shares nothing with our checker. */
function cadicalConfirms(formula, { largest, ports, gates, symbols }) {
  const offset = Math.max(...formula.numbers) + 1;
  const wire = (literal) => (offset + (literal >> 1)) * (literal & 1 ? -1 : 1);
  const clauses = [[wire(1)]];
  for (const [gate, a, b] of gates.map((literals) => literals.map(wire)))
    clauses.push([-gate, a], [-gate, b], [gate, -a, -b]);
  for (const [port, name] of symbols.slice(0, -1)) {
    const literal = wire(ports[port[0]][+port.slice(1)]);
    clauses.push([+name, -literal], [-name, literal]);
  }
  const matrix = [...clausesOf(formula)].map((clause) =>
    Array.from(clause, (literal) => signedNumber(formula, literal)),
  );
  const falsified = matrix.map((_, index) => offset + largest + 1 + index);
  if (ports.o.at(-1) === 0) clauses.push(...matrix);
  else
    clauses.push(
      falsified,
      ...matrix.flatMap((clause, index) => clause.map((literal) => [-falsified[index], -literal])),
    );
  const input = `p cnf ${offset + largest + matrix.length} ${clauses.length}\n${clauses.map((c) => `${c.join(' ')} 0\n`).join('')}`;
  const { status } = run('cadical', ['-q'], { input });
  expect([10, 20]).toContain(status);
  return status === 20;
}

/** ABC has no reader for the text form, so it gets the same gates as BLIF. */
function asBlif({ ports, gates, symbols }) {
  const named = (kind) => symbols.filter(([port]) => port[0] === kind).map(([, name]) => name);
  const table = (output, ...literals) =>
    `.names ${literals.map((literal) => `n${literal >> 1}`).join(' ')} ${output}\n${literals.map((literal) => 1 - (literal & 1)).join('')} 1`;
  return [
    `.model certificate\n.inputs ${named('i').join(' ')}\n.outputs ${named('o').join(' ')}\n.names n0`,
    ...named('i').map((name, index) => `.names ${name} n${ports.i[index] >> 1}\n1 1`),
    ...gates.map(([gate, a, b]) => table(`n${gate >> 1}`, a, b)),
    ...named('o').map((name, index) => table(name, ports.o[index])),
    '.end\n',
  ].join('\n');
}

test('CaDiCaL confirms our certificates, and agrees with our checker when an output is flipped', async () => {
  const seen = new Set();
  for (let seed = 0; seed < 40; seed++) {
    const formula = midSized(seed);
    const [text] = certify(formula);
    const aag = parseAag(text);
    expect(cadicalConfirms(formula, aag), `seed ${seed}`).toBe(true);
    if (aag.ports.o.length === 1) continue;
    const lines = text.toString().split('\n');
    lines[1 + aag.ports.i.length] ^= 1;
    const { valid, answer } = await check(formula, lines.join('\n'));
    expect(valid, `seed ${seed}`).toBe(cadicalConfirms(formula, parseAag(lines.join('\n'))));
    seen.add(`${answer} ${valid}`);
  }
  expect(seen.size).toBe(4);
});

test('ABC finds both forms equal, and what it rewrites is still a certificate', async () => {
  const path = scratch();
  for (let seed = 0, compared = 0; compared < 4; seed++) {
    const formula = midSized(seed);
    const [text, binary] = certify(formula);
    if (parseAag(text).gates.length < 10) continue;
    path('text.blif', asBlif(parseAag(text)));
    path('binary.aig', binary);
    const script =
      'cec text.blif binary.aig; read binary.aig; dc2; write_aiger -s smaller.aig; &get -n; &w gia.aig';
    expect(run('berkeley-abc', ['-c', script], { cwd: path() }).stdout).toContain('Networks are equivalent');
    for (const name of ['smaller.aig', 'gia.aig'])
      expect(await check(formula, readFileSync(path(name)))).toMatchObject({ valid: true });
    compared++;
  }
});

test.each([
  ['2', 20],
  ['3', 10],
])('with the function %s, CaDiCaL ends with %s on the emitted question', (output, status) => {
  const path = scratch();
  const formula = path('f.qdimacs', 'p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n');
  const certificate = path('c.aag', `aag 1 1 0 2 0\n2\n${output}\n1\ni0 1\no0 2\no1 result\n`);
  expect(qbf(['check', formula, certificate, '--emit-cnf', path('q.cnf')]).status).toBe(0);
  expect(run('cadical', ['-q', path('q.cnf')]).status).toBe(status);
  expect(qbf(['check', formula, certificate, '--sat-solver', 'cadical {}'])).toMatchObject({
    status: status === 20 ? 0 : 5,
    stdout: expect.stringMatching(status === 20 ? /^valid/ : /can beat the strategy\nV -?1 0/),
  });
});

test.each([
  ['traces', TRACE],
  ['long-distance traces', [...TRACE, '--long-dist-res']],
  ['traces with a witness', [...TRACE, '--qdo']],
  ['witnesses', ['--qdo']],
])("DepQBF's %s are accepted", async (_, flags) => {
  const answers = new Set();
  for (let seed = 0; seed < 100; seed++) {
    const formula = randomFormula(new Random(seed), 8, 24);
    // Where no clause uses the first block, DepQBF 5.01 prints values for the second, which is the loser's.
    if (!formula.literals.some((literal) => formula.depth[literal >> 1] === 0)) continue;
    const { status, stdout } = run('depqbf', flags, { input: toQdimacs(formula) });
    expect(await check(formula, stdout), `seed ${seed}`).toMatchObject({
      valid: true,
      answer: `${status === 10}`,
    });
    answers.add(status);
  }
  expect(answers.size).toBe(2);
});
