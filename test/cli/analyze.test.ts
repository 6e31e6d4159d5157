import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { generated } from '../generators/support.js';
import { trap } from '../structure/support.js';
import { QBF, qbf, scratch } from '../support/cli.js';

const input = toQdimacs(trap('backdoor-schemes.false'));
const analyze = (...args) => qbf(['analyze', ...args], { input });

test('it gives every part as JSON, and writes the decomposition', () => {
  const path = scratch()('out.td');
  const { status, stdout } = analyze(
    ...'--json --dependencies triangle --pairs --backdoor 2cnf --tree --decomposition'.split(' '),
    path,
  );
  const analysis = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(analysis).toMatchObject({
    version: 1,
    variables: { total: 6, existential: 3, universal: 3 },
    clauses: 6,
    prefix: { blocks: 6, shape: 'AEAEAE' },
    clauseLengths: { min: 2, max: 3, counts: { 2: 4, 3: 2 } },
    classes: { horn: false, twoCnf: false, twoBlocks: false },
    dependencies: {
      count: 3,
      onUniversals: 2,
      trivialCount: 9,
      pairs: [
        ['1', '4'],
        ['1', '6'],
        ['2', '5'],
      ],
    },
    backdoor: { scheme: 'triangle', kind: 'strong' },
    tree: { height: expect.any(Number) },
  });
  expect(analysis.backdoor.variables.length).toBe(2);
  expect(readFileSync(path, 'utf8')).toMatch(new RegExp(`^s td 7 ${analysis.width.bound + 1} 6\n`));
});

test('it gives text and drawings', () => {
  const { stdout } = qbf(['analyze', '--backdoor', 'horn', '--weak'], {
    input: toQdimacs(generated('parity', { size: 3 }).formula),
  });
  expect(stdout).toMatch(/^blocks +3 E\[3\]AE\[2\]$/m);
  expect(stdout).toMatch(/^gates +[23] in .*xor/m);
  expect(stdout).toMatch(/^backdoor +weak, into horn, under standard: none up to size 3$/m);
  expect(analyze('--dependencies', 'triangle', '--dot').stdout).toContain('"2" -> "5";');
});

test('a stopped analysis shows what is done', async () => {
  const hard = scratch()('hard', toQdimacs(generated('pigeonhole', { holes: 12 }).formula));
  const args = 'analyze --backdoor horn --weak --max-size 40 --verbose'.split(' ');
  const child = spawn(process.execPath, [QBF, ...args, hard]);
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (chunk) => (stdout += chunk));
  child.stderr.on('data', (chunk) => /backdoor/.test((stderr += chunk)) && !child.killed && child.kill());
  expect((await once(child, 'close'))[0]).toBe(30);
  expect(stderr).toMatch(/c no answer: backdoor: stopped by SIGTERM\n$/);
  expect(stdout).toMatch(/^variables +156 /);
});

test.each(['--pairs', '--dot', '--weak', '--dependencies best'])('%s is refused', (args) => {
  expect(analyze(...args.split(' ')).status).toBe(3);
});

test('generate lists its families, states the answer, and leaves no file when it refuses', () => {
  const path = scratch();
  expect(qbf(['generate']).stdout).toMatch(/kbkf.*\n(.*\n)*.*compress-treewidth/);
  expect(qbf(['generate', 'kbkf', '2']).stdout).toMatch(
    /^c qbf generate kbkf --size 2\nc answer: false\np cnf 8 9\n/,
  );
  expect(
    qbf(['generate', 'pathwidth', '-', '--decomposition', path('a.td'), '-o', path('a')], { input }).status,
  ).toBe(0);
  expect(readFileSync(path('a.td'), 'utf8')).toMatch(/^s td 15 /);
  expect(qbf(['generate', 'pigeonhole', '9999', '-o', path('b')]).status).toBe(4);
  expect(existsSync(path('b'))).toBe(false);
  expect(qbf(['generate', 'nothing']).status).toBe(3);
});
