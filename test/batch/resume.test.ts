import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ResultsFile } from '../../src/batch/results-file.js';
import { scratch } from '../support/cli.js';
import { asLines, fake, result, scripted, until, workspace } from './support.js';

test('a batch that was killed resumes with nothing lost or doubled', async () => {
  const space = workspace({
    'a.cnf': scripted('true', 1),
    'b.cnf': scripted('gate', 2),
    'c.cnf': scripted('false', 3),
  });
  const { child, ended } = space.start('.', ...fake());
  await until(() => space.calls().includes('b.cnf'));
  expect(space.batch('.', ...fake())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('another batch'),
  });
  child.kill('SIGKILL');
  await ended;
  appendFileSync(space.at('runs.jsonl'), '{"version":1,"file":"b.c');
  space.openGate();

  // The same folder under another spelling.
  const { status, stderr } = space.batch('../' + space.at().split('/').at(-1), ...fake());
  expect({ status, stderr }).toEqual({ status: 0, stderr: 'qbf: resuming: 1 of 3 runs are done\n' });
  expect(space.results().map(({ answer }) => answer)).toEqual(['true', 'true', 'false']);
  expect(space.calls()).toEqual(['a.cnf', 'b.cnf', 'b.cnf', 'c.cnf']);
});

test('results from other conditions are never taken for those of this run', () => {
  const space = workspace({ 'a.cnf': scripted('true') });
  space.batch('.', ...fake(), ...fake('other'), '--timeout', '100');
  const before = space.results();
  const refusal = (...words) => {
    const { status, stderr } = space.batch('.', ...words);
    expect({ status, results: space.results() }).toEqual({ status: 3, results: before });
    return stderr;
  };
  expect(refusal(...fake(), '--timeout', '200')).toContain('another time limit (100 s, now 200 s)');
  expect(refusal(...fake(), '--timeout', '100', '--memory-limit', '1G')).toContain('none, now 1024 MB');
  expect(refusal(...fake('fake', '--fast'), '--timeout', '100')).toContain('other options');
  space.write('a.cnf', scripted('false'));
  expect(refusal(...fake(), '--timeout', '100')).toContain('before that file changed');

  expect(space.batch('.', ...fake(), '--timeout', '100', '--redo').status).toBe(0);
  expect(space.results()).toMatchObject([before[1], { solver: 'fake', answer: 'false' }]);
});

test('a file cut at any byte is mended to its whole lines', async () => {
  const lines = [result('é', 'a/1', 'true'), result('é', 'a/2', 'false')];
  const whole = Buffer.from(asLines(lines));
  const at = scratch();
  for (let length = 0; length <= whole.length; length++) {
    const file = new ResultsFile(at(`${length}.jsonl`, whole.subarray(0, length)));
    const found = [];
    await file.recover((entry) => found.push(entry));
    expect(found).toEqual(lines.slice(0, whole.subarray(0, length).toString().split('}').length - 1));
    for (const entry of lines.slice(found.length)) file.append(entry);
    file.close();
    expect(readFileSync(file.path).toString()).toBe(whole.toString());
  }
});

test.each([
  'my notes',
  '{"version":1}\r{"version":1}\r',
  '{"name": "other data"}',
  `${asLines([result('a', 'b', 'true')])}my notes`,
])('a file that holds something else is left as it is: %#', async (content) => {
  const file = new ResultsFile(scratch()('precious', content));
  await expect(file.recover(() => {})).rejects.toThrow(/not a (plain file of results|result)/);
  file.close();
  expect(readFileSync(file.path, 'utf8')).toBe(content);
});

test.runIf(existsSync('/dev/full'))('a full disk ends the batch with a clear error', () => {
  const space = workspace({ 'a.cnf': scripted('true'), 'b.cnf': scripted('true') });
  const { status, stderr } = space.batch('.', ...fake(), '--out', '/dev/full');
  expect({ status, stderr }).toEqual({ status: 2, stderr: '/dev/full: cannot write: the disk is full\n' });
  expect(space.calls()).toEqual(['a.cnf']);
});

test('10,000 runs are resumed and reported in a heap of 16 MB', () => {
  const names = Array.from({ length: 10_000 }, (_, index) => `set/${index}.cnf`);
  const space = workspace(Object.fromEntries(names.map((name) => [name, scripted('true')])));
  space.batch(names[0], ...fake());
  const [first] = space.results();
  space.write('runs.jsonl', asLines(names.slice(1).map((file) => ({ ...first, file }))));
  space.env.NODE_OPTIONS = '--max-old-space-size=16';
  const { status, stdout } = space.batch('set', ...fake(), '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ instances: 10_000, solvers: [{ solved: 10_000 }] });
  expect(space.calls()).toEqual(['0.cnf', '0.cnf']);
});

test('a damaged line is named, and the file is left as it is', () => {
  const content = `${asLines([result('a', 'b', 'true')])}{"version":1}\n`;
  const space = workspace({ 'a.cnf': scripted('true'), 'runs.jsonl': content });
  expect(space.batch('.', ...fake())).toMatchObject({
    status: 4,
    stderr: expect.stringMatching(/^runs.jsonl:2: /),
  });
  expect(readFileSync(space.at('runs.jsonl'), 'utf8')).toBe(content);
});

test('a failure from before the interruption still gives its family up', () => {
  const space = workspace({ 'a.cnf': scripted('unknown', 1) });
  space.batch('.', ...fake(), '--give-up');
  space.write('b.cnf', scripted('true', 2));
  space.batch('.', ...fake(), '--give-up');
  expect(space.results().map(({ status }) => status)).toEqual(['gave-up', 'skipped']);
});
