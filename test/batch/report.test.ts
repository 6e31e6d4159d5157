import { readFileSync } from 'node:fs';
import { Chalk } from 'chalk';
import { describe, expect, test } from 'vitest';
import { compare, compareInOrder } from '../../src/batch/report/comparison.js';
import { csvRuns } from '../../src/batch/report/data.js';
import { FORMATS } from '../../src/batch/report/report.js';
import { familyScores, totalScores } from '../../src/batch/report/scores.js';
import { resultsReader } from '../../src/batch/results.js';
import { Random } from '../../src/collections/random.js';
import { InputError } from '../../src/work/errors.js';
import { asLines, result, VERSION_1, workspace } from './support.js';

const compared = (...files) => compare(files.map((results, index) => ({ name: `file${index}`, results })));
const written = (format, comparison) =>
  [...FORMATS[format].write(comparison, new Chalk({ level: 0 }))].join('\n');

const CONTEST = [
  ...[result('a', 'x/1', 'true', 1), result('b', 'x/1', 'true', 3)],
  ...[result('a', 'x/2', 'false', 4), result('b', 'x/2', 'timeout', 10)],
  ...[result('a', 'y/3', 'crashed', 0), result('b', 'y/3', 'false', 2)],
  ...[result('a', 'y/4', 'memory', 5), result('b', 'y/4', 'true', 1, { expected: 'false' })],
];

test('scores count right answers alone', () => {
  const comparison = compared(CONTEST);
  expect(totalScores(comparison)).toMatchObject({
    solvers: [
      { solver: 'a', runs: 4, solved: 2, true: 1, false: 1, unique: 1, open: 1, failed: 1, par2: 45 / 4 },
      { solver: 'b', runs: 4, solved: 2, true: 1, false: 1, unique: 1, open: 1, failed: 1, par2: 45 / 4 },
    ],
    virtualBest: { solved: 3, true: 1, false: 2, open: 1, failed: 0, par2: 27 / 4 },
  });
  expect(familyScores(comparison).map(({ solvers }) => solvers.map(({ solved }) => solved))).toEqual([
    [2, 1],
    [0, 1],
  ]);
});

test.each([
  [{}, ['disputed', 'disputed']],
  [{ verified: true }, ['solved', 'wrong']],
  [{ expected: 'false' }, ['wrong', 'solved']],
])('a true answer with %j and a false one are %j', (more, verdicts) => {
  const { rows } = compared([result('a', 'x/1', 'true', 1, more)], [result('b', 'x/1', 'false')]);
  expect(rows[0].runs.map(({ verdict }) => verdict)).toEqual(verdicts);
});

test("a batch's closing report, which stores no rows, is that of its results", () => {
  const results = [...CONTEST, result('c', 'y/4', 'false', 1, { timeout: 5 }), result('b', 'z/5', 'skipped')];
  const streamed = compareInOrder(() => results);
  expect({ ...streamed, rows: [...streamed.rows] }).toEqual(compared(results));
  expect(written('json', streamed)).toBe(written('json', compared(results)));
});

describe('merging', () => {
  const [first, second] = [result('a', 'x/1', 'true'), result('a', 'x/2', 'true')];

  test('adds shards up, and counts a copied line once', () => {
    expect(totalScores(compared([first], [second], [first, second])).solvers).toMatchObject([
      { solver: 'a', runs: 2 },
    ]);
  });

  test('keeps two measurements under one label apart', () => {
    const { solvers, warnings } = compared([first, second], [{ ...first, timeout: 20 }]);
    expect(solvers).toEqual(['a (file0)', 'a (file1)']);
    expect(warnings).toEqual([
      'a (file1) has not run on 1 of 2 instances',
      'the solvers had different limits on 1 of 2 instances',
    ]);
  });

  test('knows an instance under another root, but not with other content', () => {
    expect(compared([first], [result('b', '/mnt/x/1', 'true')]).rows).toHaveLength(1);
    expect(compared([first], [result('b', 'x/1', 'false', 1, { digest: 'other' })]).rows).toHaveLength(2);
    expect(compared([result('a', 'p/x/1', 'true'), result('a', 'q/x/1', 'true')]).rows).toHaveLength(2);
  });
});

describe('formats', () => {
  test('CSV has the totals, then the families', () => {
    expect(written('csv', compared(CONTEST)).split('\n').slice(0, 5)).toEqual([
      'solver,family,runs,solved,true,false,unique,open,failed,par2',
      'a,,4,2,1,1,1,1,1,11.25',
      'b,,4,2,1,1,1,1,1,11.25',
      'virtual best,,4,3,1,2,,1,0,6.75',
      'a,x,2,2,1,1,1,0,0,2.5',
    ]);
  });

  test('JUnit tells wrong answers, crashes and open runs apart', () => {
    const xml = written('junit', compared(CONTEST));
    expect(xml).toContain('<testsuites name="qbf" tests="8" failures="1" errors="1" skipped="2"');
    expect(xml).toContain(
      'name="y/4" time="1.000"><failure message="wrong: answered true, but false is expected">' +
        'wrong: answered true, but false is expected</failure>',
    );
  });

  test('names stay text', () => {
    const comparison = compared([
      result('=1+1', '@f/<b>"\x1b[2J\n,.cnf', 'crashed'),
      result('\x1b[31m', 'g/1', 'true'),
    ]);
    expect([...csvRuns(comparison)][1]).toMatch(/^"'@f\/<b>"".*\n,.cnf",'@f,'=1\+1,/);
    for (const format of ['table', 'json', 'junit', 'html'])
      expect(written(format, comparison)).not.toContain('\x1b');
    for (const format of ['junit', 'html']) {
      expect(written(format, comparison)).toContain('&#60;b&#62;&#34;\\u001b[2J\\u000a,.cnf');
    }
  });

  test.each(Object.keys(FORMATS))('%s copes with no results, and with none solved', (format) => {
    for (const results of [[], [result('a', 'x/1', 'gave-up', 0, { timeout: null })]]) {
      expect(written(format, compared(results))).not.toMatch(/NaN|undefined|^$/);
    }
  });
});

describe('qbf report', () => {
  test('reads version 1', () => {
    const { status, stdout, stderr } = workspace().qbf('report', VERSION_1);
    expect(status).toBe(0);
    expect(stdout).toMatch(/│ qbf +│ +4 │ +2 │ +1 │ +1 │ +1 │ +1 │ +1 │/);
    expect(stderr).toMatch(/^UNREADABLE qbf on/m);
  });

  test('takes the format from the output, leaves a torn line out, and checks on request', () => {
    const space = workspace({
      'runs.jsonl': `${asLines([result('a', 'x/1', 'true')])}{"vers`,
      'known.csv': 'file,answer\nx/1,false\n',
    });
    const { status, stderr } = space.qbf(
      'report',
      'runs.jsonl',
      '-o',
      'out.xml',
      '--expected',
      'known.csv',
      '--check',
    );
    expect(status).toBe(5);
    expect(stderr).toMatch(/last line of runs.jsonl is incomplete.*\nWRONG a on x\/1/);
    expect(readFileSync(space.at('out.xml'), 'utf8')).toContain('failures="1"');
    expect(space.qbf('report', 'runs.jsonl', '-o', 'runs.jsonl').status).toBe(3);
  });

  test('refuses a later version', () => {
    const { status, stderr } = workspace({ new: '\n{"version":2}\n' }).qbf('report', 'new');
    expect({ status, stderr }).toEqual({
      status: 4,
      stderr: 'new:2: results of version 2; this qbf reads version 1\n',
    });
  });
});

test('damaged results give a report or a clear error', () => {
  const random = new Random(3);
  const values = [null, -1, 1e300, 'true', 'solved', '', [], {}, undefined];
  let reports = 0;
  for (let round = 0; round < 400; round++) {
    const lines = CONTEST.slice(0, 2).map((entry) => ({ ...entry, clauses: 1 }));
    const fields = Object.keys(lines[0]);
    lines[0][fields[random.below(fields.length)]] = values[random.below(values.length)];
    const bytes = Buffer.from(asLines(lines));
    if (round % 3 === 0) bytes[random.below(bytes.length)] = random.below(256);
    const results = [];
    try {
      const reader = resultsReader((entry) => results.push(entry));
      reader.push(bytes);
      reader.finish();
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      continue;
    }
    for (const format of ['csv', 'html']) expect(written(format, compared(results))).not.toContain('NaN');
    reports++;
  }
  expect(reports).toBeGreaterThan(20);
});
