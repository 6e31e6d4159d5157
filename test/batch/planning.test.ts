import { symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { enter } from '../../src/batch/contestants.js';
import { readExpected } from '../../src/batch/expected.js';
import { findInstances } from '../../src/batch/instances.js';
import { deal, jobFinder, planJobs, runKey } from '../../src/batch/jobs.js';
import { joinWords, splitWords } from '../../src/batch/words.js';
import { parseOptions } from '../../src/cli/batch-options.js';
import { Random } from '../../src/collections/random.js';
import { InputError, OptionError } from '../../src/work/errors.js';
import { scripted, workspace } from './support.js';

const entries = (more = {}) => ({
  options: {},
  configs: [],
  solvers: [],
  evidence: {},
  parseOptions,
  ...more,
});
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe('instances', () => {
  const files = {
    'set/a/inner.qdimacs': scripted('x', 1),
    'set/large.qdimacs': scripted('x', 100),
    'set/packed.cnf.gz': gzipSync(scripted('x', 20)),
    'set/small.qdimacs': utf16(scripted('x'.repeat(500), 3)),
    'set/unnamed': scripted('x', 50),
    'set/circuit.txt': '#QCIR-G14\noutput(1)\n1 = and()\n',
    'set/README.md': '# Headers look like\np cnf 1 1\n',
    'set/.hidden/x.qdimacs': scripted('x'),
  };
  const own = ['small.qdimacs', 'packed.cnf.gz', 'unnamed', 'large.qdimacs', 'circuit.txt'];
  const names = async (paths, recurse) => (await findInstances(paths, recurse, {})).map(({ name }) => name);

  test("come smallest first, a folder's own before its subfolders', and once each", async () => {
    const { at } = workspace(files);
    symlinkSync('..', at('set/a/loop'));
    expect(await names([at('set'), at('set/a')], true)).toEqual([...own, 'a/inner.qdimacs']);
    expect(await names([at('set')], false)).toEqual(own);
  });

  test('that are named come first, and not again with their folder', async () => {
    const { at } = workspace(files);
    const paths = [at('set'), at('set/large.qdimacs'), at('set/README.md'), at('set/./large.qdimacs')];
    const rest = own.filter((name) => name !== 'large.qdimacs');
    expect(await names(paths, false)).toEqual(['large.qdimacs', 'README.md', ...rest]);
  });

  test('keep their paths on the way to another machine', async () => {
    const { at } = workspace(files);
    const sent = JSON.parse(JSON.stringify(await findInstances([at('set')], true, {})));
    const inner = { file: at('set/a/inner.qdimacs'), name: 'a/inner.qdimacs', family: 'a' };
    expect(sent.at(-1)).toEqual({ ...inner, variables: 1, clauses: 0 });
    expect(sent[0].family).toBe('set');
  });

  test('must exist', async () => {
    await expect(names([workspace({ 'notes.txt': 'none' }).at()], true)).rejects.toThrow('no formulas found');
  });

  test('are dealt out with all their contestants, or as whole families', async () => {
    const instances = await findInstances([workspace(files).at('set')], true, {});
    const jobs = await planJobs(instances, await enter(entries({ configs: ['a=', 'b='] })));
    const orders = (hands) => hands.map((hand) => hand.map(({ order }) => order).join(' '));
    expect(orders(deal(jobs, 4, false))).toEqual(['0 1 8 9', '2 3 10 11', '4 5', '6 7']);
    expect(orders(deal(jobs, 4, true))).toEqual(['0 1 2 3 4 5 6 7 8 9', '10 11']);
  });
});

test('a job is found by its file and its label', () => {
  const labels = ['one', 'other'];
  const jobs = labels.map((label) => ({ instance: { file: '/a' }, contestant: { label } }));
  const places = (placeOf) => labels.map((label) => placeOf(runKey('/a', label)));
  expect(places(jobFinder(jobs))).toEqual([0, 1]);
  expect(places(jobFinder(jobs.slice(0, 1)))).toEqual([0, undefined]);
});

describe('qbf.conf', () => {
  async function lineUp(content, more) {
    const { at } = workspace({ 'qbf.conf': content, 'inner/a.cnf': '' });
    const contestantsIn = await enter(entries({ options: { timeout: 10, seed: 1 }, ...more }));
    const show = ({ label, options, timeout }) => `${label}: ${timeout} s ${options}`;
    return {
      own: (await contestantsIn(at())).map(show),
      inner: (await contestantsIn(at('inner'))).map(show),
    };
  }

  test('of one line changes the options in its own folder, and the limits of outside solvers', async () => {
    const solvers = [`node=${joinWords([process.execPath])}`];
    const { own, inner } = await lineUp(utf16('# slow\r\n--timeout 1m --seed 2 # why\r\n'), {
      configs: ['qbf='],
      solvers,
    });
    expect(own).toEqual(['qbf: 60 s --seed 2', expect.stringMatching(/^node: 60 s .* \{\}$/)]);
    expect(inner).toEqual(['qbf: 10 s --seed 1', expect.stringMatching(/^node: 10 s/)]);
  });

  test('of several lines gives a run for each, under each configuration', async () => {
    const { own } = await lineUp('--engine naive\nraw=--no-preprocess --seed 2\n', {
      configs: ['a=', 'b=--seed 3'],
    });
    expect(own).toEqual([
      'a [--engine naive]: 10 s --engine naive --seed 1',
      'a [raw]: 10 s --no-preprocess --seed 2',
      'b [--engine naive]: 10 s --engine naive --seed 3',
      'b [raw]: 10 s --no-preprocess --seed 3',
    ]);
  });

  test.each([
    "--solver 'x=touch gotcha'",
    '--certificate gotcha',
    '--proof=gotcha',
    '--out gotcha',
    '--slurm',
    '-- --proof gotcha',
    'other.qdimacs',
    '--help',
    '--engine steam',
    '--set no.such=1',
    '--timeout',
    '--seed "1',
  ])('cannot hold %s', async (line) => {
    const error = await lineUp(`--seed 1\n${line}\n`).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ line: 2, file: expect.stringMatching(/qbf\.conf$/) });
  });
});

test.each([
  [{ configs: ['--seed=1'] }, 'expected a label'],
  [{ configs: ['a=', 'a=--seed 1'] }, 'two contestants have the label a'],
  [{ solvers: ['a='] }, 'expected a command'],
  [{ solvers: ['a=./no-such-solver {}'] }, 'no program ./no-such-solver'],
])('the contestants %j are refused', async (more, message) => {
  await expect(enter(entries(more))).rejects.toThrow(message);
});

describe('a table of known answers', () => {
  async function answers(table, names, tableName = 'elsewhere/index.tsv') {
    const { at } = workspace({ [tableName]: table });
    const known = await readExpected(
      at(tableName),
      names.map((name) => at(name)),
    );
    return names.map((name) => known.get(at(name)));
  }

  test('names files by the ends of their paths, whatever their compression', async () => {
    const table = 'family\tfile\tanswer\nf\ta/x.cnf.gz\ttrue\nf\tb/x.cnf\tUNSAT\nf\tb/y.cnf\t?\n';
    const names = ['set/a/x.cnf', 'set/b/x.cnf.xz', 'set/b/y.cnf', 'set/bb/x.cnf'];
    expect(await answers(table, names)).toEqual(['true', 'false', undefined, undefined]);
  });

  test('means the file beside it, where there is one', async () => {
    expect(await answers('file\tanswer\nx.cnf\ttrue\n', ['x.cnf', 'a/x.cnf'], 'index.tsv')).toEqual([
      'true',
      undefined,
    ]);
  });

  test('may come from a spreadsheet', async () => {
    const table = utf16('Answers;\r\n"File";"Answer"\r\n;\r\n"a\\x;""y"".cnf"; TRUE \r\n');
    expect(await answers(table, ['a/x;"y".cnf'])).toEqual(['true']);
  });

  test.each([
    ['x.cnf\ttrue', 'expected a header'],
    ['file,answer\nother.cnf,true', 'no row names any'],
    ['file,answer\na/x.cnf,maybe', 'not "maybe"'],
    ['file,answer\nx.cnf,true', 'x.cnf may be'],
    ['file,answer\na/x.cnf,true\na/x.cnf.gz,false', 'opposite answer'],
  ])('is refused if it reads %j', async (table, message) => {
    await expect(answers(table, ['a/x.cnf', 'b/x.cnf'])).rejects.toThrow(message);
  });

  test('gives answers or a clear error when damaged', async () => {
    const random = new Random(1);
    for (let round = 0; round < 100; round++) {
      const table = [...'file,answer\n"a/x.cnf",true\nb/x.cnf,false\n'];
      table[random.below(table.length)] = '",\t\n\0/.'[random.below(7)];
      const outcome = await answers(table.join(''), ['a/x.cnf', 'b/x.cnf']).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
      else expect([outcome[0] ?? 'true', outcome[1] ?? 'false']).toEqual(['true', 'false']);
    }
  });
});

test('words survive being joined and split, and any text splits or is refused', () => {
  const random = new Random(2);
  const text = () => Array.from({ length: random.below(6) }, () => `a '"\\$\n{}`[random.below(9)]).join('');
  for (let round = 0; round < 2000; round++) {
    const words = [text(), text()];
    expect(splitWords(joinWords(words))).toEqual(words);
    try {
      splitWords(text());
    } catch (error) {
      expect(error).toBeInstanceOf(OptionError);
    }
  }
});
