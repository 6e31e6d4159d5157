/** What differs between Nodes and machines: saved bytecode, the heap, address space, and bundlers. */
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { QBF, qbf, run, scratch } from '../support/cli.js';

const EASY = 'docs/examples/match.qdimacs';
/** False, and too hard for the opening search. */
const HARDER = 'benchmarks/instances/parity-60.qdimacs';

/** The build has no bytecode for this flag, just as it has none for another Node. */
function solveUnderOtherFlags(cache) {
  const env = { ...process.env, XDG_CACHE_HOME: cache, NODE_DISABLE_COMPILE_CACHE: '' };
  const { status, stderr } = run(process.execPath, ['--no-opt', QBF, EASY], { env });
  expect({ status, stderr }).toEqual({ status: 10, stderr: '' });
}

const bytecodeIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.bytecode'))
    .map((name) => `${folder}/${name}`);

test('bytecode is saved on first use, used again, and replaced when it is damaged', () => {
  const cache = scratch()();
  solveUnderOtherFlags(cache);
  // It is loaded before any timer can change the flags.
  const file = bytecodeIn(cache).find((name) => name.endsWith('/solve.js.bytecode'));
  const saved = readFileSync(file);
  chmodSync(file, 0o400);
  solveUnderOtherFlags(cache);
  expect(statSync(file).mode & 0o777).toBe(0o400);
  chmodSync(file, 0o600);
  for (const damaged of [saved.subarray(0, 2), Buffer.from(saved).fill(0x55, 100, 9000)]) {
    writeFileSync(file, damaged);
    solveUnderOtherFlags(cache);
    expect(readFileSync(file).equals(damaged)).toBe(false);
  }
});

test('a cache that others can write to, or that cannot be made, is left alone', () => {
  const path = scratch();
  mkdirSync(path('qbf'));
  chmodSync(path('qbf'), 0o777);
  solveUnderOtherFlags(path());
  solveUnderOtherFlags(path('file', ''));
  expect(bytecodeIn(path())).toEqual([]);
});

test('a small heap ends a run with the memory limit, not with an abort', () => {
  const gates = Array.from({ length: 1_000_000 }, (_, index) => `gate_${index} = and(a, b)\n`);
  const input = `#QCIR-G14\nexists(a, b)\noutput(gate_0)\n${gates.join('')}`;
  const { status, stdout } = qbf(['-'], {
    input,
    env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=40' },
  });
  expect(stdout).toContain('memory limit reached');
  expect(status).toBe(30);
});

test.runIf(process.platform === 'linux').each([500, 1200])(
  'threads are left out where ulimit -v leaves %i MB',
  (megabytes) => {
    const { stdout } = run(process.execPath, ['-p', "fs.readFileSync('/proc/self/status', 'utf8')"]);
    const kilobytes = Number(/VmSize:\s*(\d+)/.exec(stdout)[1]) + 1024 * megabytes;
    const command = [process.execPath, QBF, HARDER, '--threads', '4'];
    const outcome = run('sh', ['-c', `ulimit -v ${kilobytes} && exec "$@"`, 'sh', ...command]);
    expect(outcome).toMatchObject({ status: 20, stderr: '' });
  },
);

test.each([
  ['esm', 'program.mjs'],
  ['cjs', 'program.cjs'],
])('a program bundled as %s solves on one thread, and leaves its own worker.js alone', (format, name) => {
  const path = scratch();
  path('worker.js', 'console.log("somebody else")');
  const contents = `
    import { readFormula, solve } from './dist/index.js';
    readFormula('${HARDER}').then((formula) => solve(formula, { threads: 2 })).then(({ answer }) => console.log(answer));`;
  const options = { bundle: true, platform: 'node', format, logLevel: 'error' };
  buildSync({ ...options, stdin: { contents, resolveDir: '.' }, outfile: path(name) });
  expect(run(process.execPath, [path(name)])).toEqual({ status: 0, stdout: 'false\n', stderr: '' });
});
