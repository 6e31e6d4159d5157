/** What one real node cannot show: several clusters need an accounting database. */
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { describe, expect, test } from 'vitest';
import { clustersIn } from '../../src/batch/slurm/client.js';
import { Hindrances } from '../../src/batch/slurm/hindrances.js';
import { fake, scripted, until, workspace } from './support.js';

/** Every job goes to the cluster `far`, and only a command that names it sees the job. */
const FAR = 'echo "$(basename "$0") $*" >> .commands; case "$*" in *--clusters=*far*) ;; *) exit 0 ;; esac';
const COMMANDS = {
  sbatch: `for script; do :; done; touch .queued
    (SLURM_ARRAY_TASK_ID=0 sh "$script" & echo $! > .task; wait; rm .queued) > /dev/null 2>&1 &
    echo '7;far'`,
  squeue: `${FAR}; echo 'CLUSTER: far'; if [ -e .queued ]; then echo '7_0|RUNNING|None'; fi`,
  scancel: `${FAR}; kill $(cat .task)`,
  scontrol: `${FAR}; echo 'MaxArraySize = 1'`,
};

function twoClusters() {
  const space = workspace({ 'a.cnf': scripted('false', 1), 'b.cnf': scripted('gate', 2) });
  for (const [name, script] of Object.entries(COMMANDS))
    chmodSync(space.write(`.bin/${name}`, `#!/bin/sh\n${script}\n`), 0o755);
  space.env.PATH = space.at('.bin') + delimiter + space.env.PATH;
  const start = (...words) => space.start('.', ...fake(), '--slurm', ...words);
  return { ...space, start, isTidy: () => !existsSync(space.at('runs.jsonl.slurm')) };
}

describe.runIf(process.platform !== 'win32')('a job on another cluster', () => {
  test('is followed there, also by a batch that takes it over without naming the cluster', async () => {
    const space = twoClusters();
    const first = space.start('--sbatch', '-M near,far');
    await until(() => space.results().length === 1);
    expect(first.printed.stderr).toBe('qbf: submitted Slurm job 7 on cluster far (runs: 2, tasks: 1)\n');
    first.child.kill('SIGKILL');
    await first.ended;
    const second = space.start();
    await until(() => second.printed.stderr.includes('taking over'));
    space.openGate();
    expect((await second.ended).status).toBe(0);
    expect(space.calls()).toEqual(['a.cnf', 'b.cnf']);
    expect(readFileSync(space.at('.commands'), 'utf8')).not.toMatch(/^squeue (?!.*--clusters=far )/m);
    expect(space.isTidy()).toBe(true);
  });

  test('is cancelled there', async () => {
    const space = twoClusters();
    const { child, ended } = space.start('--sbatch', '--clusters=far');
    await until(() => space.calls().includes('b.cnf'));
    child.kill('SIGINT');
    expect((await ended).status).toBe(130);
    expect(existsSync(space.at('.queued'))).toBe(false);
    expect(space.isTidy()).toBe(true);
  });
});

test.each([
  ['-M a,b', 'a,b'],
  ['-Ma', 'a'],
  ['--clusters a -p long', 'a'],
  ['--cluster=a --clusters=b', 'b'],
  ['--cluster-constraint=a --mem=8M', undefined],
])('the clusters of %s', (options, clusters) => {
  expect(clustersIn(options.split(' '))).toBe(clusters);
});

test('an ordinary wait is told after a while, any other at once, and none while a task runs', () => {
  const told = [];
  const hindrances = new Hindrances((message) => told.push(message));
  const waiting = (reason) => ({ state: 'PENDING', reason });
  hindrances.note([waiting('Priority')], 0);
  hindrances.note([waiting('QOSMaxJobsPerUserLimit'), { state: 'RUNNING', reason: 'None' }], 50);
  hindrances.note([waiting('Priority')], 60);
  expect(told).toEqual([]);
  for (const now of [61, 62]) hindrances.note([waiting('PartitionTimeLimit')], now);
  hindrances.note([waiting('Priority')], 100);
  expect(told).toEqual([
    'the Slurm job is waiting (PartitionTimeLimit); it will not start as it is, and Ctrl-C cancels it',
    'the Slurm job is waiting (Priority)',
  ]);
});
