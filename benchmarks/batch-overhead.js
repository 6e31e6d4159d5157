// What `qbf batch` costs beyond its runs, on tiny formulas. Linux only, after `npm run build`:
//
//   node benchmarks/batch-overhead.js [--jobs N] [--sample FILES] [--stub] [FILES...]
//
// It runs a batch of each size (default: 1,000 and 10,000 files), and then resumes the finished batch. A bare process
// costs the same however many follow it, so xargs runs only a sample of them, half before the batches and half after.
// `--stub` puts a shell that exits at once in the solver's place. That shows the same memory in a fraction of the time,
// and the batch's own cost for each file; its ratio means little.
//
// Two other forms time `qbf batch --reuse` against a rival batch, one after the other:
//
//   node benchmarks/batch-overhead.js --baseline FOLDER [FILES]     a plain batch of the qbf that is built in FOLDER,
//                                                                   on tiny formulas (default: 2,000)
//   node benchmarks/batch-overhead.js --set FOLDER [--solver 'depqbf {}'] [--timeout 2]     an outside solver
//
// A set's index.tsv, if it has one, gives the expected answers.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const QBF = fileURLToPath(new URL('../bin/qbf.js', import.meta.url));
const SOLVING = ['--threads', '1', '--timeout', '60'];
const TICKS_PER_SECOND = 100;

/** Loaded into the batch, it leaves the peak memory of that process alone, in kilobytes. */
const PROBE = `process.on('exit', () => {
  const fs = require('node:fs');
  fs.writeFileSync('peak', /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]);
});`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    jobs: { type: 'string', default: '1' },
    sample: { type: 'string', default: '500' },
    stub: { type: 'boolean', default: false },
    baseline: { type: 'string' },
    set: { type: 'string' },
    solver: { type: 'string', default: 'depqbf {}' },
    timeout: { type: 'string', default: '2' },
  },
});
const sizes = positionals.length > 0 ? positionals.map(Number) : values.baseline ? [2000] : [1000, 10_000];
if (![...sizes, +values.jobs, +values.sample].every((count) => Number.isInteger(count) && count > 0)) {
  throw new Error('expected positive whole numbers');
}
const root = mkdtempSync(join(tmpdir(), 'qbf-overhead-'));

/** Gives the files' paths from the root. */
function makeFolder(folder, count) {
  mkdirSync(join(root, folder));
  return Array.from({ length: count }, (_, index) => {
    const file = join(folder, `${index}.qdimacs`);
    writeFileSync(join(root, file), `c ${index}\np cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n`);
    return file;
  });
}

/** Of all the children that have ended, and of theirs. */
function childCpuSeconds() {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1).split(' ');
  return (Number(fields[13]) + Number(fields[14])) / TICKS_PER_SECOND;
}

/** Milliseconds for each of `count` files. */
async function timeEach(count, [program, ...words], input = '', goodExits = [0]) {
  const [started, cpuBefore] = [performance.now(), childCpuSeconds()];
  const child = spawn(program, words, { cwd: root, stdio: ['pipe', 'ignore', 'inherit'] });
  child.stdin.end(input);
  const [code] = await once(child, 'exit');
  if (!goodExits.includes(code)) throw new Error(`${program} ended with ${code}`);
  return {
    wall: (performance.now() - started) / count,
    cpu: (1000 * (childCpuSeconds() - cpuBefore)) / count,
  };
}

function runBare(files) {
  const solve = [process.execPath, QBF, 'solve', '--json', '--expect', 'true', ...SOLVING];
  const command = values.stub ? ['sh', '-c', 'exit 0'] : solve;
  return timeEach(files.length, ['xargs', '-n', '1', '-P', values.jobs, ...command], files.join('\n'));
}

async function runBatch(folder, count) {
  const contestant = values.stub ? ['--solver', "stub=sh -c 'exit 10'"] : [];
  const options = [
    ...contestant,
    ...SOLVING,
    '--jobs',
    values.jobs,
    '--expect',
    'true',
    '--out',
    `${folder}.jsonl`,
  ];
  const times = await timeEach(count, [
    process.execPath,
    '-r',
    './probe.cjs',
    QBF,
    'batch',
    folder,
    ...options,
  ]);
  return { ...times, megabytes: Math.round(Number(readFileSync(join(root, 'peak'), 'utf8')) / 1024) };
}

const rounded = (value, digits) => Number(value.toFixed(digits));

/** `words` are for both batches. The rival may crash on some files; ours may not, nor give a wrong answer. */
async function raceReuse(words, rivalName, rivalProgram, rivalWords) {
  const timeBatch = async (out, program, own, goodExits) => {
    const batch = [program, 'batch', ...words, ...own, '--jobs', values.jobs, '--out', out];
    const { wall, cpu } = await timeEach(1000, [process.execPath, ...batch], '', goodExits);
    const results = readFileSync(join(root, out), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    return {
      runs: results.length,
      solved: results.filter(({ status }) => status === 'solved').length,
      'wall s': rounded(wall, 2),
      'CPU s': rounded(cpu, 2),
      'wall s within runs': rounded(
        results.reduce((sum, { seconds }) => sum + seconds, 0),
        2,
      ),
    };
  };
  const ours = await timeBatch('reuse.jsonl', QBF, ['--reuse']);
  const rival = await timeBatch('rival.jsonl', rivalProgram, rivalWords, [0, 5]);
  console.table({ 'qbf batch --reuse': ours, [rivalName]: rival });
  console.log(`--reuse takes ${(ours['wall s'] / rival['wall s']).toFixed(3)} of the wall time`);
}

function raceSolver() {
  const table = resolve(values.set, 'index.tsv');
  const words = [
    resolve(values.set),
    '--timeout',
    values.timeout,
    ...(existsSync(table) ? ['--expected', table] : []),
  ];
  return raceReuse(words, values.solver, QBF, ['--solver', `rival=${values.solver}`]);
}

function raceBaseline() {
  makeFolder('tiny', sizes[0]);
  return raceReuse(['tiny', '--expect', 'true'], 'baseline', resolve(values.baseline, 'bin/qbf.js'), []);
}

async function compareWithBare() {
  writeFileSync(join(root, 'probe.cjs'), PROBE);
  const sample = makeFolder('bare', Math.ceil(values.sample / 2));
  const before = await runBare(sample);
  const batches = [];
  for (const [index, count] of sizes.entries()) {
    const folder = `batch-${index}`;
    makeFolder(folder, count);
    batches.push({ count, first: await runBatch(folder, count), resumed: await runBatch(folder, count) });
  }
  const after = await runBare(sample);

  const ratio = (times, clock) => rounded((2 * times[clock]) / (before[clock] + after[clock]), 2);
  const columns = (times) => ({
    'ms a file': rounded(times.wall, 1),
    'against bare': ratio(times, 'wall'),
    'CPU ms a file': rounded(times.cpu, 1),
    'CPU against bare': ratio(times, 'cpu'),
  });
  const rows = batches.map(({ count, first, resumed }) => [
    `batch of ${count}`,
    { ...columns(first), 'peak MB': first.megabytes, 'MB on resuming': resumed.megabytes },
  ]);
  console.table({
    'bare, before': columns(before),
    'bare, after': columns(after),
    ...Object.fromEntries(rows),
  });
}

try {
  await (values.set ? raceSolver : values.baseline ? raceBaseline : compareWithBare)();
} finally {
  rmSync(root, { recursive: true, force: true });
}
