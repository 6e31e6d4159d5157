/**
 * Times the SAT solver beside `minisat` and `cadical`, on generated CNF and on the matrices of QDIMACS files.
 *
 *   npm run build && node benchmarks/sat.js [--least SECONDS] [--limit SECONDS] [--match PATTERN] [--peers a,b] [FOLDER...]
 *
 * Times are CPU seconds of a whole process, reading included. An instance counts if MiniSat needs between `--least`
 * and the limit for it. The other solvers get four times the limit, and are charged that if they fail.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { generatedCnfs } from './sat-instances.js';

const COMMANDS = {
  minisat: ['minisat', '-verb=0'],
  cadical: ['cadical', '-q', '-n', '-f'],
  qbf: [process.execPath, fileURLToPath(new URL('sat-solve.js', import.meta.url))],
};

const { values, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    least: { type: 'string', default: '2' },
    limit: { type: 'string', default: '60' },
    match: { type: 'string', default: '' },
    peers: { type: 'string', default: 'cadical' },
  },
});
const limit = Math.ceil(Number(values.limit));
const rivals = ['qbf', ...values.peers.split(',').filter(Boolean)];

/** Pairs of a name and a function that gives the DIMACS text. */
function* instances() {
  yield* generatedCnfs();
  for (const folder of folders) {
    for (const name of readdirSync(folder, { recursive: true }).sort()) {
      if (!/\.(qdimacs|cnf)(\.gz)?$/.test(name)) continue;
      const unpack = name.endsWith('.gz') ? gunzipSync : (bytes) => bytes;
      yield [name, () => String(unpack(readFileSync(join(folder, name)))).replace(/^[ace].*\n/gm, '')];
    }
  }
}

function measure(solver, file, seconds) {
  const script = `TIMEFORMAT='%U %S'; ulimit -t ${seconds}; time "$@" >/dev/null 2>&1`;
  const { status, stderr } = spawnSync('bash', ['-c', script, 'bash', ...COMMANDS[solver], file], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
  if (status === 127) throw new Error(`${solver} is not installed`);
  const [user, system] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  return status === 10 || status === 20 ? { status, seconds: user + system } : { seconds };
}

const scratch = mkdtempSync(join(tmpdir(), 'qbf-sat-'));
const file = join(scratch, 'instance.cnf');
const ratios = Object.fromEntries(rivals.map((solver) => [solver, []]));
try {
  console.log(['minisat', ...rivals, 'instance'].join('\t'));
  for (const [name, text] of instances()) {
    if (!new RegExp(values.match).test(name)) continue;
    writeFileSync(file, text());
    const base = measure('minisat', file, limit);
    if (!base.status || base.seconds < Number(values.least)) continue;
    const cells = rivals.map((solver) => {
      const { status, seconds } = measure(solver, file, 4 * limit);
      if (status && status !== base.status) throw new Error(`${solver} and minisat disagree on ${name}`);
      ratios[solver].push(seconds / base.seconds);
      return status ? seconds.toFixed(2) : 'failed';
    });
    console.log([base.seconds.toFixed(2), ...cells, name].join('\t'));
  }
} finally {
  rmSync(scratch, { recursive: true });
}
for (const [solver, list] of Object.entries(ratios)) {
  const mean = Math.exp(list.reduce((sum, ratio) => sum + Math.log(ratio), 0) / list.length);
  console.log(`${solver}: ${mean.toFixed(2)} times MiniSat's time (geometric mean of ${list.length})`);
}
