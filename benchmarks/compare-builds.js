/**
 * Compares two builds of qbf, one fresh process a run, and prints the ratios of their times.
 *
 *     node benchmarks/compare-builds.js OLD NEW [--timeout 10] [--threads 1] [--jobs 1] [--out runs.tsv] FOLDER...
 *     node benchmarks/compare-builds.js --runs runs.tsv...
 *
 * OLD and NEW are folders with a built bin/qbf.js. Runs use the Node that runs this script. The second form reads
 * earlier runs: lines of file, solver, answer and seconds, where the solver named first is the old one.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { formulasIn, geometricMean, readUnpacked } from './files.js';

const ANSWERS = { 10: 'true', 20: 'false' };

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    timeout: { type: 'string', default: '10' },
    threads: { type: 'string', default: '1' },
    jobs: { type: 'string', default: '1' },
    out: { type: 'string' },
    runs: { type: 'boolean' },
  },
});
const limit = +options.timeout;

async function run(build, path) {
  const start = performance.now();
  const words = [join(build, 'bin/qbf.js'), 'solve', '--threads', options.threads, path];
  const child = spawn(process.execPath, words, {
    stdio: 'ignore',
    timeout: 1000 * limit,
    killSignal: 'SIGKILL',
  });
  const [code, signal] = await once(child, 'exit');
  const answer =
    ANSWERS[code] ?? (code === 30 || signal === 'SIGKILL' ? 'unsolved' : `exit ${code ?? signal}`);
  return [answer, ((performance.now() - start) / 1000).toFixed(3)];
}

async function measure([oldBuild, newBuild, ...folders]) {
  const files = formulasIn(folders);
  const rows = [];
  const work = async () => {
    const scratch = mkdtempSync(join(tmpdir(), 'qbf-compare-'));
    for (let file; (file = files.shift());) {
      const path = join(scratch, basename(file, '.gz'));
      writeFileSync(path, readUnpacked(file));
      rows.push([file, 'old', ...(await run(oldBuild, path))], [file, 'new', ...(await run(newBuild, path))]);
      rmSync(path);
    }
    rmSync(scratch, { recursive: true });
  };
  await Promise.all(Array.from({ length: +options.jobs }, work));
  if (options.out) writeFileSync(options.out, rows.map((row) => `${row.join('\t')}\n`).join(''));
  return rows;
}

const readRuns = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
const rows = options.runs ? positionals.flatMap(readRuns) : await measure(positionals);
const solvers = [...new Set(rows.map(([, solver]) => solver))].slice(0, 2);
const [olds, news] = solvers.map((name) => rows.filter(([, solver]) => solver === name));
const isAnswer = (answer) => Object.values(ANSWERS).includes(answer);
const pairs = olds.map((old, index) => {
  const both = [old, news[index]];
  const answers = both.map(([, , answer]) => answer);
  const disagree = answers.every(isAnswer) && answers[0] !== answers[1];
  if (disagree || answers.some((answer) => answer.startsWith('exit'))) {
    console.log(`FAULT ${old[0]}: ${answers.join(' against ')}`);
    process.exitCode = 1;
  }
  return both.map(([, , answer, seconds]) => (isAnswer(answer) ? +seconds : Infinity));
});

for (const seconds of [1, limit]) {
  const [before, now] = [0, 1].map((side) => pairs.filter((pair) => pair[side] < seconds).length);
  console.log(`solved of ${pairs.length} in ${seconds} s: ${before} old, ${now} new`);
}
for (const [least, most] of [
  [0, 0.5],
  [0.5, limit],
]) {
  const band = pairs.filter(([old]) => old >= least && old < most);
  if (band.length === 0) continue;
  // A file that the new build leaves open counts as twice the limit.
  const ratio = geometricMean(band.map(([old, now]) => Math.min(now, 2 * limit) / old));
  const lost = band.filter(([, now]) => now === Infinity).length;
  console.log(
    `old takes ${least} to ${most} s on ${band.length}: new takes ${ratio.toFixed(2)} times that, loses ${lost}`,
  );
}
