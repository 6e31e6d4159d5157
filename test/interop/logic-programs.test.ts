import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { aspReader } from '../../src/formats/asp-reader.js';
import { aspLines } from '../../src/formats/asp-writer.js';
import { readWhole } from '../../src/formats/collecting.js';
import { parse } from '../../src/input/parse.js';
import { Game } from '../../src/strategies/game.js';
import { chrLines } from '../../src/transform/logic/to-chr.js';
import { programFor } from '../../src/transform/logic/to-program.js';
import { complete, Meter } from '../../src/work/task.js';
import { run, scratch } from '../support/cli.js';
import { bytesOf } from '../support/evidence.js';
import { randomFormula } from '../support/random-formulas.js';
import { randomQcir } from '../support/strategy-count.js';

const sorted = (models) => models.map((atoms) => atoms.toSorted().join(' ')).sort();

function clingo(text) {
  const { Call, Result } = JSON.parse(run('clingo', ['0', '--outf=2'], { input: text }).stdout);
  expect(Result).toMatch(/SATISFIABLE/);
  return sorted((Call[0].Witnesses ?? []).map(({ Value }) => Value));
}

function prolog(program) {
  const { stdout, stderr } = run('swipl', [scratch()('program.pl', bytesOf(chrLines(program)))], {
    input: '',
  });
  const lines = stdout.trim().split('\n');
  expect(stderr).toBe('');
  expect(lines.pop()).toBe(`Models: ${lines.length}`);
  return sorted(lines.map((line) => line.slice(1, -1).split(/,(?![^(]*\))/)));
}

test('clingo and SWI-Prolog find as many solutions as there are strategies', async () => {
  const counts = [];
  for (let seed = 0; counts.length < 60; seed++) {
    const random = new Random(seed);
    const formula = seed % 2 ? parse(randomQcir(random, 4)) : randomFormula(random, 3, 6);
    const count = Number(await (await Game.compile(formula)).count());
    if (count > 300) continue;
    const program = complete(programFor(formula, new Meter()));
    const models = clingo(bytesOf(aspLines(program)));
    expect(models.length, `seed ${seed}`).toBe(count);
    if (counts.push(count) % 11 === 0) expect(prolog(program), `seed ${seed}`).toEqual(models);
  }
  expect(counts).toContain(0);
  expect(Math.max(...counts)).toBeGreaterThan(10);
});

test.each([
  [
    'the colourings of a triangle',
    `vertex(1). vertex(2). vertex(3). color(blue). color(red). color(green). edge(1,2). edge(1,3). edge(2,3).
     colored(V,C) :- vertex(V), color(C), not ncolored(V,C).
     ncolored(V,C) :- colored(V,D), color(C), D != C.
     :- edge(V,W), colored(V,C), colored(W,C).`,
    6,
  ],
  [
    "one atom in two places of a body, a negative constraint and a name of Prolog's",
    `number(1). number(2). a(X) :- number(X), not b(X). b(X) :- number(X), not a(X).
     pair(X,Y) :- a(X), a(Y), X <= Y. none(X,Y) :- number(X), number(Y), not a(X), not a(Y).
     some :- pair(_,_). :- not some. x :- not y, 1 < 2. y :- not x, 2 < 1.`,
    3,
  ],
  [
    'choices with bounds',
    'q(1). q(2). q(3) :- r. {r}. p(1) :- r. 1 { p(X) : q(X) } 2. { s(X) : q(X) } 0.',
    6,
  ],
])('the rules for %s give the answer sets of clingo', (_, text, count) => {
  const models = prolog(readWhole(aspReader(), text));
  expect(models).toHaveLength(count);
  expect(models).toEqual(clingo(text));
});

test('a program with an infinite universe has its finite answer set', () => {
  const text = 'q(s(X)) :- p(X), not r(X). p(s(X)) :- p(X), not q(s(X)). r(s(0)). p(0).';
  const file = scratch()('program.pl', bytesOf(chrLines(readWhole(aspReader(), text))));
  const { stdout } = run('swipl', ['-g', 'answer_set(Atoms), print(Atoms), halt', file], { input: '' });
  expect(stdout).toBe('[p(0),q(s(0)),r(s(0))]');
});
