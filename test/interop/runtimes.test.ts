/** One packed build under the oldest Node that we support, the long-term releases and the newest, all from npm. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { run, scratch } from '../support/cli.js';
import { hardText } from '../support/hard.js';
import { expectWorkingCommand, gitUrl, INSTALL, succeed, tarball, withOnPath } from '../support/package.js';

const NODES = { oldest: '20.19.0', 22: '22', 24: '24', newest: '>=25' };
const EASY = resolve('docs/examples/match.qdimacs');
/** False, and too hard for the opening search. */
const HARDER = resolve('benchmarks/instances/parity-60.qdimacs');

const folder = mkdtempSync(join(tmpdir(), 'qbf-runtimes-'));
const QBF = join(folder, 'node_modules/qbf/bin/qbf.js');
const binOf = (name) => join(folder, `node_modules/node-${name}/bin`);

beforeAll(() => {
  const nodes = Object.entries(NODES).map(
    ([name, range]) => `node-${name}@npm:node-${process.platform}-${process.arch}@${range}`,
  );
  writeFileSync(join(folder, 'package.json'), '{}');
  succeed('npm', [...INSTALL, '--no-bin-links', tarball(folder), 'npm@>=12', ...nodes], folder);
}, 600_000);
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(Object.keys(NODES))('Node %s', (name) => {
  const node = join(binOf(name), 'node');
  const env = { ...withOnPath(binOf(name)), XDG_CACHE_HOME: join(folder, 'cache') };

  /** Standard error must stay empty. */
  function outputOf(status, args, { before = '', ...options } = {}) {
    const outcome = run('sh', ['-c', `${before}\nexec "$@"`, 'sh', node, ...args], {
      cwd: folder,
      env,
      ...options,
    });
    expect(outcome, args.join(' ')).toMatchObject({ status, stderr: '' });
    return outcome.stdout;
  }

  test('solves on one thread and on two, first without saved bytecode and then with it', () => {
    for (const threads of ['1', '2', '2']) outputOf(20, [QBF, HARDER, '--threads', threads]);
    expect(outputOf(10, [QBF, EASY, '--verify'])).toContain('verified');
  });

  test('keeps the limits of time, memory, the heap and the address space', () => {
    const input = hardText();
    const limited = [QBF, '-', '--threads', '2', '--timeout', '1.2'];
    expect(outputOf(30, limited, { input, before: 'ulimit -v 2000000' })).toContain('time limit');
    const gates = Array.from({ length: 1_500_000 }, (_, index) => `gate_${index} = and(a, b)\n`);
    const large = { input: `#QCIR-G14\nexists(a, b)\noutput(gate_0)\n${gates.join('')}` };
    expect(outputOf(30, [QBF, '-', '--memory-limit', '100'], large)).toContain('memory limit');
    expect(outputOf(30, ['--max-old-space-size=50', QBF, '-'], large)).toContain('memory limit');
  });

  test.each(['gzip', 'xz', 'bzip2', 'zstd'])('reads %s, also under ulimit -v', (packer) => {
    const packed = run(packer, ['-c', EASY], { encoding: 'buffer' }).stdout;
    outputOf(10, [QBF, '-'], {
      input: Buffer.concat([packed, Buffer.alloc(4)]),
      before: 'ulimit -v 2000000',
    });
    const cut = run(node, [QBF, '-'], { input: packed.subarray(0, -5), env });
    expect(cut).toMatchObject({ status: 4, stderr: expect.stringContaining('truncated') });
  });

  test('runs a batch', () => {
    const path = scratch();
    mkdirSync(path('set'));
    path('set/easy.qdimacs', readFileSync(EASY));
    path('set/frames.qdimacs.zst', readFileSync('test/cases/packed/pzstd.qdimacs.zst'));
    outputOf(0, [QBF, 'batch', path('set'), '--quiet', '--require-solved', '--out', path('runs.jsonl')]);
    expect(readFileSync(path('runs.jsonl'), 'utf8').match(/"answer":"true"/g)).toHaveLength(2);
  });

  test('serves as a library, with threads', () => {
    const program = `
      import { readFormula, solve } from 'qbf';
      console.log((await solve(await readFormula(process.argv[1]), { threads: 2 })).answer);`;
    expect(outputOf(0, ['--input-type=module', '-e', program, HARDER])).toBe('false\n');
  });
});

test('npm 12 or later installs the command from a git URL', () => {
  const path = scratch();
  const env = { ...withOnPath(binOf('newest')), npm_config_prefix: path('global') };
  const npm = join(folder, 'node_modules/npm/bin/npm-cli.js');
  succeed('node', [npm, ...INSTALL, '-g', '--allow-git=all', gitUrl(path('repository'))], path(), env);
  expectWorkingCommand(path('global/bin/qbf'), env);
}, 600_000);
