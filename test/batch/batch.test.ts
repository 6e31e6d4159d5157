import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fake, FALSE, scripted, TRUE, workspace } from './support.js';

describe('our own runs', () => {
  test('give a line each, and a closing table', () => {
    const space = workspace({ 'set/a/yes.qdimacs': TRUE, 'set/b/no.qdimacs.gz': gzipSync(FALSE) });
    const { status, stdout, stderr } = space.batch('set', '--timeout', '100', '--jobs', '2');
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatch(/qbf +│ +2 │ +2 │ +1 │ +1 │/);
    const threads = Math.min(4, Math.max(1, Math.floor(availableParallelism() / 2)));
    const shared = {
      version: 1,
      solver: 'qbf',
      variables: 2,
      clauses: 2,
      blocks: 2,
      options: `--threads ${threads}`,
    };
    expect(space.results().sort((left, right) => left.file.localeCompare(right.file))).toMatchObject([
      { ...shared, file: 'set/a/yes.qdimacs', family: 'a', answer: 'true', timeout: 100 },
      { ...shared, file: 'set/b/no.qdimacs.gz', family: 'b', answer: 'false', prefix: expect.any(String) },
    ]);
  });

  test('go on after an unreadable instance, which ends in 5 and runs again once mended', () => {
    const space = workspace({ 'set/bad.qdimacs': 'p cnf 1 1\n1 x 0\n', 'set/good.qdimacs': TRUE });
    const { status, stderr } = space.batch('set', '--give-up');
    expect(status).toBe(5);
    expect(stderr).toMatch(/^UNREADABLE qbf on set\/bad.qdimacs: .*bad.qdimacs:2/);
    space.write('set/bad.qdimacs', FALSE);
    expect(space.batch('set', '--give-up').status).toBe(0);
    expect(space.results().map(({ answer }) => answer)).toEqual(['true', 'false']);
  });

  test('set the constants of an infix file, a configuration over the common ones', () => {
    const space = workspace({ 'set/sum.qbf': 'const a = 0;\nconst b = 0;\nexists x in 0..3. x = a + b\n' });
    expect(space.batch('set', '-D', 'a=2', '-D', 'b=0', '--config', 'large=-D b=2').status).toBe(0);
    expect(space.results()).toMatchObject([{ answer: 'false' }]);
  });

  test('take the options of solve, and keep witnesses, counters and certificates', () => {
    const space = workspace({ 'set/in/-odd name.qdimacs': 'p cnf 2 1\ne 1 0\na 2 0\n1 2 0\n' });
    const options = ['--qdo', '--stats', '--verify', '--no-preprocess', '--certificate', 'evidence'];
    expect(space.batch('set', '--config', '../up=--seed 7', ...options).status).toBe(0);
    const [{ witness, stats, verified, options: recorded }] = space.results();
    expect(verified).toBe(true);
    expect(recorded).toMatch(
      /^--certificate evidence --no-preprocess --seed 7 --stats --threads \d --verify --witness$/,
    );
    expect(JSON.stringify(witness)).toContain('1');
    expect(stats).toBeTypeOf('object');
    const certificate = 'evidence/%2e.%2fup/in/-odd name.qdimacs.aig';
    expect(space.qbf('check', 'set/in/-odd name.qdimacs', certificate).status).toBe(0);
  });

  test('write proofs', () => {
    const space = workspace({ 'no.qdimacs': FALSE });
    expect(space.batch('no.qdimacs', '--proof', 'proofs').status).toBe(0);
    expect(readFileSync(space.at('proofs/qbf/no.qdimacs.qrp'), 'utf8')).toMatch(/^p qrp/m);
  });

  test('are open at a time limit, which matters only under --require-solved', () => {
    const space = workspace({ 'yes.qdimacs': TRUE });
    expect(space.batch('.', '--timeout', '1ms').status).toBe(0);
    expect(space.results()).toMatchObject([{ answer: 'unknown', status: 'timeout' }]);
    const again = space.batch('.', '--timeout', '1ms', '--require-solved', '--quiet');
    expect(again).toEqual({ status: 30, stdout: '', stderr: '' });
  });
});

describe('outside solvers', () => {
  test('are judged by how they end', () => {
    const actions = ['true', 'false', 'unknown', 'fail', 'signal'];
    const space = workspace(
      Object.fromEntries(actions.map((action, index) => [`${index}.cnf`, scripted(action, index)])),
    );
    const { status, stdout } = space.batch('.', ...fake(), '--json');
    expect(status).toBe(5);
    expect(space.results()).toMatchObject([
      { answer: 'true', status: 'solved', variables: 0 },
      { answer: 'false', status: 'solved', variables: 1 },
      { answer: 'unknown', status: 'gave-up' },
      { answer: 'unknown', status: 'crashed', message: 'exit code 1: out of luck' },
      { answer: 'unknown', status: 'crashed', message: 'ended by SIGUSR2' },
    ]);
    expect(JSON.parse(stdout).solvers).toMatchObject([{ solved: 2, open: 1, failed: 2, par2: null }]);
  });

  test('get their words untouched by any shell', () => {
    const name = `-$(touch gotcha) $& '".cnf`;
    const space = workspace({ [name]: scripted('true') });
    expect(space.batch('.', ...fake('fake', `"two words" '$HOME;*' --in={} {}`)).status).toBe(0);
    expect(space.log()[0].words).toEqual(['two words', '$HOME;*', `--in=./${name}`, `./${name}`]);
    expect(existsSync(space.at('gotcha'))).toBe(false);
  });

  test('get an unpacked copy of a compressed instance', () => {
    const space = workspace({
      'a.cnf.gz': gzipSync(scripted('false')),
      'b.cnf.gz': gzipSync(TRUE).subarray(0, 20),
    });
    expect(space.batch('.', ...fake()).status).toBe(5);
    expect(space.results()).toMatchObject([{ file: 'a.cnf.gz', answer: 'false' }, { status: 'unreadable' }]);
    expect(space.calls()).toEqual(['a.cnf']);
    expect(readdirSync(space.at('.temporary'))).toEqual([]);
  });
});

describe('answers', () => {
  test('that disagree end in 5, also in a batch that only resumes', () => {
    const space = workspace({ 'a.cnf': scripted('true') });
    for (let round = 0; round < 2; round++) {
      const { status, stderr } = space.batch('.', ...fake('one'), ...fake('two', '--do=false'));
      expect(status).toBe(5);
      expect(stderr).toContain('DISAGREEMENT one on a.cnf: answered true, but two answered false');
    }
    expect(space.calls()).toHaveLength(2);
  });

  test("are held to today's expectations", () => {
    const space = workspace({
      'set/a.cnf': scripted('true'),
      'known.tsv': 'file\tanswer\na.cnf.gz\tfalse\n',
    });
    const { status, stderr } = space.batch('set', ...fake(), '--expected', 'known.tsv');
    expect(status).toBe(5);
    expect(stderr).toContain('WRONG fake on set/a.cnf: answered true, but false is expected');
    expect(space.batch('set', ...fake(), '--expect', 'sat').status).toBe(0);
    expect(space.batch('set', ...fake(), '--expect', 'false').status).toBe(5);
  });
});

test('--give-up skips the rest of one folder for one contestant, until it is left out', () => {
  const space = workspace({
    'hard/z.cnf': scripted('unknown', 1),
    'hard/y.cnf': scripted('true', 2),
    'other/x.cnf': scripted('true', 3),
  });
  const words = ['.', ...fake('weak'), ...fake('strong', '--do=true')];
  const outcomes = () => space.results().map(({ solver, file, status }) => `${solver} ${file} ${status}`);
  space.batch(...words, '--give-up');
  expect(outcomes().filter((line) => !line.endsWith('solved'))).toEqual([
    'weak hard/z.cnf gave-up',
    'weak hard/y.cnf skipped',
  ]);
  space.batch(...words);
  expect(outcomes()).toHaveLength(6);
  expect(outcomes().at(-1)).toBe('weak hard/y.cnf solved');
  expect(space.calls()).toHaveLength(6);
});

test('--no-recurse leaves subfolders out, and a qbf.conf gives the runs of its folder', () => {
  const space = workspace({
    'a.cnf': TRUE,
    'qbf.conf': 'plain=--engine naive --no-preprocess\nshort=--timeout 1ms\n',
    'in/b.cnf': FALSE,
  });
  expect(space.batch('.', '--no-recurse').status).toBe(0);
  expect(space.results()).toMatchObject([
    { file: 'a.cnf', solver: 'qbf [plain]', answer: 'true', engine: 'naive' },
    { file: 'a.cnf', solver: 'qbf [short]', status: 'timeout' },
  ]);
});

test('shards add up to the batch', () => {
  const space = workspace({
    'a/1.cnf': scripted('true'),
    'a/2.cnf': scripted('true'),
    'b/3.cnf': scripted('false'),
  });
  for (const part of [1, 2]) space.batch('.', ...fake(), '--shard', `${part}/2`, '--out', `${part}.jsonl`);
  expect(space.calls()).toEqual(['1.cnf', '3.cnf', '2.cnf']);
  const report = JSON.parse(space.qbf('report', '1.jsonl', '2.jsonl', '--format', 'json').stdout);
  expect(report.solvers).toMatchObject([{ solver: 'fake', runs: 3, true: 2, false: 1 }]);
});

test.each([
  [['missing'], 2, 'missing: cannot read'],
  [['.', '--shard', '3/2'], 3, 'Expected I/N'],
  [['.', '--engine', 'steam'], 3, 'steam'],
  [['.', '--out', 'a.cnf'], 3, 'a.cnf is an input'],
  [['.', '--sbatch', '--mem=1G'], 3, 'need --slurm'],
])('%j is refused before anything is written', (words, code, message) => {
  const space = workspace({ 'a.cnf': TRUE });
  const { status, stderr } = space.batch(...words);
  expect(stderr).toContain(message);
  expect(status).toBe(code);
  expect(existsSync(space.at('runs.jsonl'))).toBe(false);
});
