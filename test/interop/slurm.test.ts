import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  fake,
  FALSE,
  isRunning,
  jsonLines,
  scripted,
  startProgram,
  TRUE,
  until,
  workspace,
} from '../batch/support.js';
import { QBF, run } from '../support/cli.js';
import { hardText, hardWithEasyParts } from '../support/hard.js';
import { examplesIn, PAGES, readersClone, runExamples } from '../support/manual.js';

/** Both sbatch and the task's script must take this name as mere text. */
const OUT = "100%j 'runs'.jsonl";

let folder, node, nodeEnded;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'qbf-slurm-'));
  const script = fileURLToPath(new URL('slurm-node.sh', import.meta.url));
  node = spawn('unshare', ['--net', script, folder], { stdio: ['pipe', 'pipe', 'inherit'] });
  nodeEnded = once(node, 'exit');
  const [first] = await Promise.race([once(node.stdout, 'data'), nodeEnded]);
  expect(String(first), 'Slurm did not start; it needs root').toBe('ready\n');
});

afterAll(async () => {
  node.stdin.end();
  await nodeEnded;
  rmSync(folder, { recursive: true, force: true });
});

function onCluster(files) {
  const space = workspace(files);
  space.env.SLURM_CONF = join(folder, 'slurm.conf');
  const options = { cwd: space.at(), env: space.env };
  const inside = [`--net=/proc/${node.pid}/ns/net`];
  const batch = [...inside, process.execPath, QBF, 'batch', '.', '--slurm', '--out', OUT];
  return {
    ...space,
    start: (...words) => startProgram('nsenter', [...batch, ...words], options),
    solve: (...words) =>
      startProgram('nsenter', [...inside, process.execPath, QBF, 'solve', '--slurm', ...words], options),
    slurm: (...words) => run('nsenter', [...inside, ...words], options).stdout.trim(),
    answers: () =>
      jsonLines(space.at(OUT))
        .map(({ file, answer }) => `${file} ${answer}`)
        .sort(),
    isTidy: () => !existsSync(space.at(`${OUT}.slurm`)),
  };
}

const QUICK_AND_SLOW = { 'a.cnf': scripted('false', 1), 'b.cnf': scripted('gate', 2) };

test('more instances than an array may have tasks are solved and merged', async () => {
  const cluster = onCluster({ '1.cnf': TRUE, '2.cnf': FALSE, '3.cnf': TRUE, 'in/4.cnf': FALSE });
  const { status, stderr } = await cluster.start('--timeout', '100', '--sbatch', '-p long --comment="a b"')
    .ended;
  expect(stderr).toMatch(/^qbf: submitted Slurm job \d+ \(runs: 4, tasks: 3\)\n$/);
  expect(status).toBe(0);
  expect(cluster.answers()).toEqual(['1.cnf true', '2.cnf false', '3.cnf true', 'in/4.cnf false']);
  expect(cluster.slurm('squeue', '-h', '--states=all', '--format=%P %k')).toContain('long a b');
  expect(cluster.isTidy()).toBe(true);
});

test('a lost task is reported, and only its undone runs are submitted again', async () => {
  const cluster = onCluster(QUICK_AND_SLOW);
  const { ended, printed } = cluster.start(...fake(), '--tasks', '1');
  await until(() => cluster.calls().includes('b.cnf'));
  cluster.slurm('scancel', /job (\d+)/.exec(printed.stderr)[1]);
  await until(() => printed.stderr.includes('lost'));
  cluster.openGate();
  const { status, stderr } = await ended;
  expect(stderr).toMatch(/task 0 was lost with 1 of its runs undone: .*CANCELLED/);
  expect(status).toBe(0);
  expect(cluster.answers()).toEqual(['a.cnf false', 'b.cnf true']);
  expect(cluster.calls()).toEqual(['a.cnf', 'b.cnf', 'b.cnf']);
});

test('Ctrl-C cancels the jobs, and keeps what is done', async () => {
  const cluster = onCluster(QUICK_AND_SLOW);
  const { child, ended } = cluster.start(...fake(), '--tasks', '1');
  await until(() => cluster.calls().includes('b.cnf'));
  child.kill('SIGINT');
  expect((await ended).status).toBe(130);
  expect(cluster.slurm('squeue', '-h')).toBe('');
  expect(cluster.processes().filter(isRunning)).toEqual([]);
  expect(cluster.answers()).toEqual(['a.cnf false']);
  expect(cluster.isTidy()).toBe(true);
});

test('the jobs of a killed batch are taken over, not submitted twice', async () => {
  const cluster = onCluster(QUICK_AND_SLOW);
  const first = cluster.start(...fake());
  await until(() => cluster.answers().length === 1);
  first.child.kill('SIGKILL');
  await first.ended;
  const second = cluster.start(...fake());
  await until(() => second.printed.stderr.includes('taking over'));
  cluster.openGate();
  expect((await second.ended).status).toBe(0);
  expect(cluster.answers()).toEqual(['a.cnf false', 'b.cnf true']);
  expect(cluster.calls()).toHaveLength(2);
});

test('tasks that never get anywhere end the batch in 5', async () => {
  const cluster = onCluster({ 'a.cnf': TRUE });
  const { status, stderr } = await cluster.start('--sbatch', '--export=ALL,NODE_OPTIONS=--no-such-option')
    .ended;
  expect(stderr.match(/was lost .*--no-such-option/g)).toHaveLength(2);
  expect(stderr).toContain('runs not done: 1');
  expect(status).toBe(5);
});

test('the time for which a job is suspended counts against no run', async () => {
  const cluster = onCluster({ 'a.cnf': scripted('gate') });
  const { ended, printed } = cluster.start(...fake(), '--timeout', '8');
  await until(() => cluster.calls().length === 1);
  const [job, [solver]] = [/job (\d+)/.exec(printed.stderr)[1], cluster.processes()];
  cluster.slurm('scontrol', 'suspend', job);
  await until(() => /\) T /.test(readFileSync(`/proc/${solver}/stat`, 'utf8')));
  await Promise.all([sleep(8000), until(() => printed.stderr.includes('is suspended'))]);
  cluster.openGate();
  cluster.slurm('scontrol', 'resume', job);
  expect((await ended).status).toBe(0);
  expect(cluster.answers()).toEqual(['a.cnf true']);
  expect(cluster.calls()).toHaveLength(1);
});

test('a solver that the node cannot find gets no result, and the same command tries it again', async () => {
  const cluster = onCluster({ 'a.cnf': TRUE });
  chmodSync(cluster.write('.bin/local-solver', '#!/bin/sh\nexit 10\n'), 0o755);
  const onNode = `--export=ALL,PATH=${cluster.env.PATH}`;
  cluster.env.PATH = `${cluster.at('.bin')}:${cluster.env.PATH}`;
  const words = ['--solver', 'local=local-solver', '--config', 'qbf=', '--reuse'];
  const { status, stderr } = await cluster.start(...words, '--sbatch', onNode).ended;
  expect(stderr).toMatch(/1 of its runs undone: local cannot start on .*local-solver/);
  expect(status).toBe(5);
  expect(jsonLines(cluster.at(OUT))).toMatchObject([{ solver: 'qbf', answer: 'true', reused: false }]);
  expect((await cluster.start(...words).ended).status).toBe(0);
  expect(cluster.answers()).toEqual(['a.cnf true', 'a.cnf true']);
});

test("a job that can never start shows Slurm's reason", async () => {
  const cluster = onCluster({ 'a.cnf': TRUE });
  const { child, ended, printed } = cluster.start('--sbatch', '--partition=brief --time=10');
  await until(() => printed.stderr.includes('waiting (Partition'));
  child.kill('SIGINT');
  const { status, stderr } = await ended;
  expect(stderr).toMatch(/waiting \(Partition(Config|TimeLimit)\); it will not start as it is/);
  expect(status).toBe(130);
});

test("sbatch's refusal is passed on", async () => {
  const cluster = onCluster({ 'a.cnf': TRUE });
  const { status, stderr } = await cluster.start('--sbatch', '--partition=absent').ended;
  expect(stderr).toMatch(/sbatch failed: .*invalid partition/);
  expect(status).toBe(3);
  expect(cluster.isTidy()).toBe(true);
});

test.each(PAGES.filter((page) => examplesIn(page).some(({ kind }) => kind === 'slurm')))(
  'the commands in %s run on the cluster',
  (page) => {
    const clone = readersClone();
    clone.env.SLURM_CONF = join(folder, 'slurm.conf');
    const examples = examplesIn(page).filter(({ kind }) => kind === 'plain' || kind === 'slurm');
    runExamples(examples, clone, ['nsenter', `--net=/proc/${node.pid}/ns/net`]);
  },
);

const WORK = "100%j 'work'";
const runningOn = (cluster) =>
  cluster.slurm('squeue', '-h', '--states=running', '--format=%i').split('\n').filter(Boolean);

test('one formula is solved by tasks, of which one is killed on the way, and the answer ends the others', async () => {
  // The tasks wait for the gate, so that none is over before the kill.
  const gate = `while (!require('fs').existsSync('open')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);`;
  const cluster = onCluster({ 'f.cnf': hardText(250), 'gate.cjs': gate });
  const sbatch = `--export=ALL,NODE_OPTIONS=--require=${cluster.at('gate.cjs')}`;
  const { ended, printed } = cluster.solve('f.cnf', '--tasks', '3', '--sbatch', sbatch, '--verify', '--json');
  await until(() => runningOn(cluster).length === 3);
  cluster.slurm('scancel', runningOn(cluster)[1]);
  await until(() => printed.stderr.includes('was lost'));
  writeFileSync(cluster.at('open'), '');
  const { status, stdout } = await ended;
  expect([status, JSON.parse(stdout).verified]).toEqual([20, true]);
  expect(cluster.slurm('squeue', '-h')).toBe('');
  expect(existsSync(cluster.at('f.cnf.work'))).toBe(false);
});

test('a killed driver, a killed task and Ctrl-C lose no finished part of a formula', async () => {
  const cluster = onCluster({ 'f.qdimacs': hardWithEasyParts() });
  const start = () => cluster.solve('f.qdimacs', '--tasks', '3', '--work', WORK, '--verbose');
  const parts = () => readdirSync(cluster.at(`${WORK}/parts`)).filter((name) => name.endsWith('.part'));
  const first = start();
  await until(() => first.printed.stderr.includes('submitting') && parts().length > 0);
  const [keeper] = runningOn(cluster).sort((a, b) => a - b);
  cluster.slurm('scancel', '--signal=KILL', '--full', keeper);
  await until(() => first.printed.stderr.includes(`job ${keeper} was lost`));
  first.child.kill('SIGKILL');
  await first.ended;

  const second = start();
  await until(() => second.printed.stderr.includes('submitting'));
  expect(second.printed.stderr).toMatch(/of an earlier run.*going on from 1 finished part/s);
  second.child.kill('SIGINT');
  expect((await second.ended).status).toBe(130);
  expect(cluster.slurm('squeue', '-h')).toBe('');
  expect([readdirSync(cluster.at(WORK)).sort(), parts().length]).toEqual([['parts', 'work.json'], 1]);
});
