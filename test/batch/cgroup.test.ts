import { expect, test } from 'vitest';
import { cgroupCores, limitUnder } from '../../src/node/cgroup.js';
import { fake, scripted, TRUE, workspace } from './support.js';

const JOB = 'slurm/job_7';
const VERSION_2 = {
  'proc/self/cgroup': `0::/${JOB}/step_batch/task_0\n`,
  'proc/self/mountinfo': '30 1 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n',
  [`sys/fs/cgroup/${JOB}/step_batch/task_0/memory.max`]: 'max\n',
};

test.each([
  ['a parent in version 2', { ...VERSION_2, [`sys/fs/cgroup/${JOB}/memory.max`]: '500\n' }, 500],
  [
    'the tightest of several',
    {
      ...VERSION_2,
      [`sys/fs/cgroup/${JOB}/memory.max`]: '500\n',
      'sys/fs/cgroup/slurm/memory.high': '400\n',
    },
    400,
  ],
  ['no sibling', { ...VERSION_2, 'sys/fs/cgroup/slurm/job_8/memory.max': '500\n' }, Infinity],
  [
    'a parent in version 1, beside an empty version 2',
    {
      'proc/self/cgroup': `5:cpu:/\n4:hugetlb,memory:/${JOB}/step_0\n0::/\n`,
      'proc/self/mountinfo':
        '1 1 0:1 / /unified rw - cgroup2 cgroup2 rw\n2 1 0:2 / /my\\040groups rw - cgroup cgroup rw,hugetlb,memory\n',
      [`my groups/${JOB}/step_0/memory.limit_in_bytes`]: '9223372036854771712\n',
      [`my groups/${JOB}/memory.limit_in_bytes`]: '600\n',
    },
    600,
  ],
  [
    'a parent that a container cannot see',
    {
      'proc/self/cgroup': '4:memory:/pod/box\n',
      'proc/self/mountinfo': '2 1 0:2 /pod/box /memory ro - cgroup cgroup rw,memory\n',
      'memory/memory.stat': 'cache 0\nhierarchical_memory_limit 700\n',
    },
    700,
  ],
  ['nothing without cgroups', {}, Infinity],
])('the memory limit comes from %s', (_, files, bytes) => {
  expect(limitUnder(workspace(files).at())).toBe(bytes);
});

test.each([
  [
    {
      ...VERSION_2,
      [`sys/fs/cgroup/${JOB}/cpu.max`]: '250000 100000\n',
      'sys/fs/cgroup/cpu.max': 'max 100000\n',
    },
    2.5,
  ],
  [
    {
      'proc/self/cgroup': '5:cpuset:/other\n4:cpu,cpuacct:/pod\n',
      'proc/self/mountinfo': '2 1 0:2 / /cpu rw - cgroup cgroup rw,cpu,cpuacct\n',
      'cpu/pod/cpu.cfs_quota_us': '300000\n',
      'cpu/pod/cpu.cfs_period_us': '100000\n',
      'cpu/cpu.cfs_quota_us': '-1\n',
      'cpu/cpu.cfs_period_us': '100000\n',
    },
    3,
  ],
  [VERSION_2, Infinity],
])('a quota of processor time limits the cores (%#)', (files, cores) => {
  expect(cgroupCores(workspace(files).at())).toBe(cores);
});

/** Shows a process the workspace's cgroups in place of the machine's. */
const REDIRECT = `const fs = require('node:fs');
const { readFileSync } = fs;
const isMoved = (path) => /^\\/(proc\\/self\\/(cgroup|mountinfo)$|sys\\/fs\\/cgroup)/.test(path);
fs.readFileSync = (path, ...rest) => readFileSync(isMoved(path) ? __dirname + path : path, ...rest);
require('node:module').syncBuiltinESMExports();`;

function inJobOf(megabytes, files) {
  const limit = { [`sys/fs/cgroup/${JOB}/memory.max`]: `${megabytes * 2 ** 20}\n` };
  const space = workspace({ ...VERSION_2, ...limit, ...files });
  space.env.NODE_OPTIONS = `--require ${JSON.stringify(space.write('redirect.cjs', REDIRECT))}`;
  return space;
}

test.runIf(process.platform === 'linux')("a parent's limit is the default of solve and of batch", () => {
  const { stdout } = inJobOf(10, { 'a.cnf': TRUE }).qbf('solve', 'a.cnf', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ reason: 'memory' });
  const space = inJobOf(120, { 'a.cnf': scripted('work') });
  space.batch('a.cnf', ...fake());
  expect(space.results()).toMatchObject([{ status: 'memory', memoryLimit: null }]);
});
