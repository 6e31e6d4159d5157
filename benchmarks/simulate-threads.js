/**
 * Simulates many cores: the real scheduler and engines, with virtual workers on a clock of counted work.
 *
 *   npm run build && node benchmarks/simulate-threads.js [--workers 2,16,64] [--jobs N] FILE...
 *
 * It prints the seconds of counted work on one thread, and the speed-up for each number of workers. A file's folder
 * counts as its family. It takes about as long as all the virtual workers together would.
 */
import { execFile } from 'node:child_process';
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { readFormula } from '../dist/index.js';
import { conduct } from '../dist/solver/parallel/schedule.js';
import { VirtualCrew } from '../dist/solver/parallel/virtual-crew.js';
import { decide } from '../dist/solver/pipeline/decide.js';
import { TICKS_PER_SECOND as SECOND } from '../dist/work/task.js';
import { geometricMean } from './files.js';

/** A new thread must start and warm up its code, and each job waits for two messages. */
const COSTS = { startUp: 0.15 * SECOND, handOver: 0.02 * SECOND };

const { values, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    workers: { type: 'string', default: '2,16,64' },
    jobs: { type: 'string', default: '1' },
    alone: { type: 'boolean' },
  },
});
const counts = values.workers.split(',').map(Number);

async function simulate(formula, workers) {
  const stats = {};
  let seconds;
  async function raceInParallel(race, limits) {
    const before = race.work;
    const crew = new VirtualCrew(race, workers, COSTS);
    const decision = await (workers === 1 ? race.run(limits) : conduct(race, crew, limits));
    seconds = (workers === 1 ? race.work : before + crew.now()) / SECOND;
    return decision;
  }
  const { truth } = await decide(formula, { threads: Math.max(2, workers) }, {}, { stats, raceInParallel });
  if (seconds === undefined) throw new Error('the formula is decided before other threads would join');
  return { truth, seconds, decided: stats['parts.decided'] ?? 0, excluded: stats['parts.excluded'] ?? 0 };
}

/** Each run has a process of its own, since 64 workers leave much garbage. */
async function inProcess(file, workers) {
  const words = [
    '--max-old-space-size=8000',
    fileURLToPath(import.meta.url),
    '--alone',
    '--workers',
    `${workers}`,
    file,
  ];
  return JSON.parse((await promisify(execFile)(process.execPath, words)).stdout);
}

async function measure(file) {
  const runs = [];
  for (const workers of [1, ...counts]) runs.push(await inProcess(file, workers));
  const [one, ...others] = runs;
  if (others.some(({ truth }) => truth !== one.truth)) throw new Error(`the answers for ${file} differ`);
  const gains = others.map(({ seconds }) => one.seconds / seconds);
  const cells = others.map(
    ({ decided, excluded }, index) => `${gains[index].toFixed(2)} (${decided}, ${excluded})`,
  );
  console.log([one.seconds.toFixed(2), ...cells, `${basename(dirname(file))}/${basename(file)}`].join('\t'));
  return gains;
}

if (values.alone) console.log(JSON.stringify(await simulate(await readFormula(files[0]), counts[0])));
else {
  console.log(
    ['seconds', ...counts.map((count) => `${count} workers (parts decided, excluded)`), 'file'].join('\t'),
  );
  const rows = [];
  const waiting = files.values();
  const work = async () => {
    for (const file of waiting) rows.push(await measure(file));
  };
  await Promise.all(Array.from({ length: Number(values.jobs) }, work));
  for (const [index, count] of counts.entries()) {
    const gains = rows.map((row) => row[index]).sort((a, b) => a - b);
    const mean = geometricMean(gains);
    const [least, median, most] = [0, gains.length >> 1, -1].map((at) => gains.at(at).toFixed(2));
    console.log(
      `${count} workers: ${mean.toFixed(2)} times (geometric mean); least ${least}, median ${median}, most ${most}`,
    );
  }
}
