import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { qbf } from '../support/cli.js';
import { asLines, fake, FALSE, isRunning, jsonLines, TRUE, until, workspace } from './support.js';

/** Loaded into every process. In a worker it logs each order, and does what the file's name says. */
const MISCHIEF = `const { appendFileSync } = require('node:fs');
const { emit } = process;
let isPoisoned = false;
const suspend = () => [process.ppid, process.pid].forEach((id) => process.kill(id, 'SIGSTOP'));
process.emit = function (event, order) {
  if (event !== 'message') return emit.apply(this, arguments);
  appendFileSync(process.env.FAKE_SOLVER_LOG, JSON.stringify({ pid: process.pid, file: order.file }) + '\\n');
  if (isPoisoned || order.file.includes('crash')) process.kill(process.pid, 'SIGUSR2');
  if (order.file.includes('poison')) isPoisoned = true;
  if (order.file.includes('hang')) for (;;);
  if (order.file.includes('hog')) for (globalThis.held = Buffer.alloc(300 * 2 ** 20, 1); ; );
  if (order.file.includes('litter')) globalThis.held = Buffer.alloc(100 * 2 ** 20, 1);
  emit.apply(this, arguments);
  if (order.file.includes('suspend') && order.timeout) suspend();
};`;

/** The files run in the order of their names. */
function troubled(names, files = {}) {
  const space = workspace({ ...Object.fromEntries(names.map((name) => [`${name}.cnf`, TRUE])), ...files });
  space.env.NODE_OPTIONS = `--require ${JSON.stringify(space.write('.mischief.cjs', MISCHIEF))}`;
  return { ...space, summary: () => space.results().map(({ status, reused }) => `${status} ${reused}`) };
}

test('a worker gives what a process of its own gives, in whichever order the files come', () => {
  const generated = (...words) => qbf(['generate', ...words]).stdout;
  const files = {
    'true.cnf': TRUE,
    'false.cnf.gz': gzipSync(FALSE),
    'parity.cnf': generated('parity', '14'),
    'machine.cnf': generated('machine', '--steps', '6'),
    'circuit.qcir': '#QCIR-G14\nexists(x)\nforall(y)\noutput(g)\ng = or(x, y)\n',
    'prefix.boole': '?x #y (x | y)\n',
    'damaged.cnf': 'p cnf 2 1\ne 1 0\n1 x 0\n',
  };
  // A folder's files run by size, but folders run in the order given.
  const folders = Object.keys(files).map((_, index) => `${index}`);
  const space = workspace(
    Object.fromEntries(Object.entries(files).map(([name, text], i) => [`${i}/${name}`, text])),
  );
  const facts = (out, ...words) => {
    space.qbf('batch', '--threads', '1', '--stats', '--witness', '--out', out, ...words);
    const varying = { seconds: 0, cpuSeconds: 0, memoryMb: 0, reused: 0 };
    return Object.fromEntries(
      jsonLines(space.at(out)).map((entry) => [entry.file, { ...entry, ...varying }]),
    );
  };
  const apart = facts('apart.jsonl', ...folders);
  expect(Object.values(apart).map(({ status }) => status)).toEqual([
    ...Array(6).fill('solved'),
    'unreadable',
  ]);
  expect(facts('forth.jsonl', '--reuse', ...folders)).toEqual(apart);
  expect(facts('back.jsonl', '--reuse', ...folders.toReversed())).toEqual(apart);
  const marks = (out) => jsonLines(space.at(out)).map(({ reused }) => reused);
  expect(marks('apart.jsonl')).toEqual(Array(7).fill(undefined));
  expect(marks('forth.jsonl')).toEqual([false, ...Array(6).fill(true)]);
});

test('each run has its own options and evidence, and outside programs their own processes', () => {
  const space = workspace({ 'a.cnf': TRUE, 'b.cnf': 'p cnf 2 1\ne 1 2 0\n1 2 0\n' });
  const configs = ['--config', 'all=--all-witnesses', '--config', 'sure=--verify --format qdimacs'];
  expect(space.batch('.', '--reuse', ...configs, ...fake('fake', '--do=true')).status).toBe(0);
  const [all, sure, outside] = space.results();
  expect([all.witnesses.length, all.verified, sure.witnesses, sure.verified]).toEqual([
    3,
    undefined,
    undefined,
    true,
  ]);
  expect(outside).not.toHaveProperty('reused');
  expect(space.batch('.', '--reuse', '--certificate', 'out', '--jobs', '2').status).toBe(0);
  expect(space.qbf('check', 'b.cnf', 'out/qbf/b.cnf.aig').stdout).toMatch(/^valid/);
});

test('results of either kind resume a batch of the other, with a warning', () => {
  const space = workspace({ 'a.cnf': TRUE });
  space.batch('.');
  space.write('runs.jsonl', asLines([{ ...space.results()[0], options: '--threads 3' }]));
  const before = readFileSync(space.at('runs.jsonl'), 'utf8');
  space.write('b.cnf', FALSE);
  expect(space.batch('.', '--reuse', '--threads', '1').status).toBe(3);
  const { status, stderr } = space.batch('.', '--reuse');
  expect(stderr).toMatch(/resuming: 1 of 2[^]*qbf ran with --reuse only in part/);
  expect(status).toBe(0);
  expect(readFileSync(space.at('runs.jsonl'), 'utf8').startsWith(before)).toBe(true);
  expect(space.batch('b.cnf').stderr).toContain('resuming: 1 of 1');
});

test.runIf(process.platform === 'linux')(
  'a run whose own clock ran out during a suspension is repeated',
  async () => {
    const space = troubled(['1', '2-suspend']);
    const { child, ended } = space.start('.', '--reuse', '--timeout', '4');
    await until(() => space.calls().length === 2);
    const worker = space.processes()[1];
    await until(() => /\) T /.test(readFileSync(`/proc/${worker}/stat`, 'utf8')));
    await sleep(4000);
    for (const id of [worker, child.pid]) process.kill(id, 'SIGCONT');
    expect((await ended).status).toBe(0);
    expect(space.results().map(({ status }) => status)).toEqual(['solved', 'solved']);
    expect(space.calls()).toEqual(['1.cnf', '2-suspend.cnf', '2-suspend.cnf']);
  },
);

describe.runIf(process.platform === 'linux')('a run costs only itself', () => {
  test('if it crashes, and is not blamed for the run before it', () => {
    const space = troubled(['1', '2-crash', '3-poison', '4', '5']);
    expect(space.batch('.', '--reuse').status).toBe(5);
    expect(space.summary()).toEqual([
      'solved false',
      'crashed false',
      'solved false',
      'solved false',
      'solved true',
    ]);
    expect(space.processes().filter(isRunning)).toEqual([]);
  });

  test('if it hangs, or stops by itself at the time limit', () => {
    const space = troubled(['hang/1', 'later/1'], {
      'hang/qbf.conf': '--timeout 0.1',
      'hard/qbf.conf': '--timeout 0.3 --engine search --no-preprocess',
      'hard/1.cnf': qbf(['generate', 'parity', '60']).stdout,
    });
    expect(space.batch('.', '--reuse').status).toBe(0);
    expect(space.results().map(({ status }) => status)).toEqual(['timeout', 'timeout', 'solved']);
  });

  test('if it passes the memory limit', () => {
    const space = troubled(['1-hog', '2']);
    expect(space.batch('.', '--reuse', '--memory-limit', '200').status).toBe(0);
    expect(space.summary()).toEqual(['memory false', 'solved false']);
  });

  test('if it leaves memory behind', () => {
    const space = troubled(['a/litter', 'b/1', 'b/2'], { 'b/qbf.conf': '--memory-limit 130' });
    expect(space.batch('.', '--reuse', '--memory-limit', '2000').status).toBe(0);
    expect(space.summary()).toEqual(['solved false', 'solved false', 'solved true']);
    expect(space.results().map(({ memoryMb }) => memoryMb > 130)).toEqual([true, false, false]);
  });

  test.each([
    ['SIGINT', 130],
    ['SIGKILL', null],
  ])('and no worker outlives a batch that gets %s', async (signal, code) => {
    const space = troubled(['1', '2-hang']);
    const { child, ended } = space.start('.', '--reuse', '--jobs', '2');
    await until(() => space.results().length === 1 && space.calls().length === 2);
    child.kill(signal);
    expect((await ended).status).toBe(code);
    await until(() => !space.processes().some(isRunning));
    expect(space.results()).toHaveLength(1);
  });
});
