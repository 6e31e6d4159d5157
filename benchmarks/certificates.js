/**
 * Usage: node benchmarks/certificates.js SET RUNS [--name NAME] [--jobs N] [--every N] [--against FOLDER]
 * How much of what plain solving decides in 10 s does `--verify` confirm in 20 s, and at what price?
 * RUNS has the plain times, one run a line with tabs between: a file under SET, the solver's name, its answer, seconds.
 * With `--against`, the quick files are also certified by the build in FOLDER, and the sizes are compared.
 * Exits 5 if a certificate is invalid or the answers differ.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const PLAIN_SECONDS = 10;
const VERIFY_SECONDS = 20;
const QUICK_SECONDS = 1.5;
const ROOT = fileURLToPath(new URL('..', import.meta.url));
const OUTCOMES = { 10: 'true', 20: 'false', 30: 'unknown' };

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    name: { type: 'string', default: 'qbf' },
    jobs: { type: 'string', default: '1' },
    every: { type: 'string', default: '1' },
    against: { type: 'string' },
  },
});
const [set, runs] = positionals;
const rows = readFileSync(runs, 'utf8')
  .split('\n')
  .map((line) => line.split('\t'))
  .filter(
    ([, name, answer, seconds]) =>
      name === flags.name && /^(true|false)$/.test(answer) && +seconds <= PLAIN_SECONDS,
  )
  .filter((_, index) => index % +flags.every === 0)
  .map(([file, , answer, seconds]) => ({ file, answer, plain: +seconds }));
if (rows.length === 0) throw new Error(`${runs} has no answer by '${flags.name}'`);

async function solve(root, file, seconds, ...more) {
  const words = [
    join(root, 'bin/qbf.js'),
    'solve',
    join(set, file),
    '--threads',
    '1',
    '--timeout',
    `${seconds}`,
  ];
  const started = performance.now();
  const [code, signal] = await once(
    spawn(process.execPath, [...words, ...more], { stdio: 'ignore' }),
    'exit',
  );
  return {
    outcome: OUTCOMES[code] ?? `exit ${code ?? signal}`,
    seconds: (performance.now() - started) / 1000,
  };
}

/** The number of gates in the build's certificate, if it gives one in time. */
async function gatesBy(root, { file, answer }, path) {
  const { outcome } = await solve(root, file, 3 * QUICK_SECONDS, '--certificate', path);
  return outcome === answer ? +readFileSync(path, 'latin1').split(/\s/, 6)[5] : undefined;
}

const folder = mkdtempSync(join(tmpdir(), 'qbf-certificates-'));
const queue = rows.values();
await Promise.all(
  Array.from({ length: +flags.jobs }, async (_, job) => {
    for (const row of queue) {
      Object.assign(row, await solve(ROOT, row.file, VERIFY_SECONDS, '--verify'));
      if (flags.against && row.plain <= QUICK_SECONDS) {
        row.ours = await gatesBy(ROOT, row, join(folder, `${job}.aig`));
        row.theirs = await gatesBy(flags.against, row, join(folder, `${job}.aig`));
      }
      console.log(
        [row.file, row.answer, row.plain, row.outcome, row.seconds.toFixed(3), row.ours, row.theirs].join(
          '\t',
        ),
      );
    }
  }),
).finally(() => rmSync(folder, { recursive: true }));

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const confirmed = rows.filter(({ outcome, answer }) => outcome === answer);
const ratios = rows.map((row) => (row.outcome === row.answer ? row.seconds / row.plain : Infinity));
console.log(
  `\nconfirmed: ${confirmed.length} of ${rows.length} (${((100 * confirmed.length) / rows.length).toFixed(1)}%)`,
);
console.log(`median time against plain solving: ${median(ratios).toFixed(2)}`);
// A certificate of constants alone cannot shrink.
const sized = rows.filter(
  ({ ours, theirs }) => ours !== undefined && theirs !== undefined && ours + theirs > 0,
);
if (sized.length > 0) {
  const [ours, theirs] = ['ours', 'theirs'].map((key) => median(sized.map((row) => row[key])));
  const ratio = median(sized.map((row) => row.ours / row.theirs)).toFixed(2);
  console.log(
    `median gates of ${sized.length} certificates: ${ours} against ${theirs}; median ratio ${ratio}`,
  );
}
for (const { file, outcome, answer } of rows) {
  if (outcome === answer) continue;
  console.log(`${outcome === 'unknown' ? 'unconfirmed' : `FAILED (${outcome})`}: ${file}`);
  if (outcome !== 'unknown') process.exitCode = 5;
}
