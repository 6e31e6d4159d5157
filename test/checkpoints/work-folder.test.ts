import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { WorkFolder } from '../../src/checkpoints/work-folder.js';
import { Random } from '../../src/collections/random.js';
import { parse } from '../../src/portable.js';
import { Stopped } from '../../src/work/errors.js';
import { FALSE, TRUE, until } from '../batch/support.js';
import { QBF, qbf, scratch } from '../support/cli.js';
import { expectSound } from '../support/engine-suite.js';
import { damaged } from '../support/evidence.js';
import { hardWithEasyParts } from '../support/hard.js';
import { randomFormula } from '../support/random-formulas.js';
import { decideByParts } from '../support/splitting.js';

const VERSION_1 = fileURLToPath(new URL('version-1', import.meta.url));

async function inFolder(path, formula, goal, use, notices = []) {
  const folder = await WorkFolder.open(path, formula, {}, (notice) => notices.push(notice));
  try {
    return await use(folder.partsFor(goal));
  } finally {
    folder.close();
  }
}

test('runs that are cut off after each finished part reach the right answer, whatever their goals', async () => {
  const at = scratch();
  let restored = 0;
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 8, 12);
    for (let outcome; !outcome;) {
      const goal = random.pick(['truth', 'move', 'strategy']);
      outcome = await inFolder(at(`${seed}`), formula, goal, (parts) => {
        const keep = async (part) => {
          await parts.keep(part);
          throw new Stopped('interrupted', 'cut off');
        };
        const checkpoints = { restore: () => parts.restore(), keep };
        return decideByParts(formula, goal, random, { checkpoints });
      }).catch((error) => expect(error.message).toBe('cut off') && undefined);
      if (outcome) expectSound(formula, outcome.decision, goal, `seed ${seed}`);
      restored += outcome?.stats['parts.restored'] ?? 0;
    }
  }
  expect(restored).toBeGreaterThan(90);
});

test('a folder of version 1 gives its answer and its strategy with no further work', async () => {
  const path = scratch()('work');
  cpSync(`${VERSION_1}/work`, path, { recursive: true });
  const formula = parse(readFileSync(`${VERSION_1}/formula.qdimacs`));
  const { decision, stats } = await inFolder(path, formula, 'strategy', (checkpoints) =>
    decideByParts(formula, 'strategy', new Random(0), { checkpoints }),
  );
  expectSound(formula, decision, 'strategy');
  expect(stats).toEqual({ 'parts.restored': readdirSync(`${path}/parts`).length });
});

test('a damaged part is named and never believed', async () => {
  const path = scratch()('work');
  cpSync(`${VERSION_1}/work`, path, { recursive: true });
  const formula = parse(readFileSync(`${VERSION_1}/formula.qdimacs`));
  const names = readdirSync(`${path}/parts`);
  const file = `${path}/parts/${names[0]}`;
  const bytes = readFileSync(file);
  const random = new Random(1);
  for (let round = 0; round < 100; round++) {
    const changed = Buffer.from(damaged(random, bytes));
    if (`${changed}\n`.startsWith(String(bytes))) continue;
    writeFileSync(file, changed);
    const notices = [];
    const parts = await inFolder(path, formula, 'truth', (own) => [...own.restore()], notices);
    expect([parts.length, notices]).toEqual([names.length - 1, [expect.stringContaining(names[0])]]);
  }
});

test('a folder is refused, and left alone, unless it is free and belongs to the formula', async () => {
  const at = scratch();
  const [one, other] = [at('true.cnf', TRUE), at('false.cnf', FALSE)];
  const refusal = (status, text) => ({ status, stderr: expect.stringContaining(text) });
  expect(qbf([one, '--work', at('work')]).status).toBe(10);
  expect(qbf([at('copy.cnf', `c a comment\n${TRUE}`), '--work', at('work')]).status).toBe(10);
  expect(qbf([other, '--work', at('work')])).toMatchObject(refusal(3, 'belongs to another formula'));
  expect(qbf([one, '--work', at()])).toMatchObject(refusal(3, 'holds other files'));
  await inFolder(at('work'), parse(TRUE), 'truth', () =>
    expect(qbf([one, '--work', at('work')]).stderr).toContain(`in use by process ${process.pid}`),
  );
  at('work/work.json', readFileSync(at('work/work.json'), 'utf8').replace('"version":1', '"version":2'));
  expect(qbf([one, '--work', at('work')])).toMatchObject(refusal(3, 'a later release'));
  expect(readdirSync(at('work')).sort()).toEqual(['parts', 'work.json']);
});

test.each([
  [['--tasks', '2'], 'need --slurm'],
  [['--slurm', '--threads', '2'], 'use --tasks'],
  [['--work', 'w', '--engine', 'search'], 'only engine auto'],
  [['--work', 'w', '--proof', 'p'], 'cannot be used with'],
])('%j is a usage error', (flags, message) => {
  const at = scratch();
  const outcome = qbf([at('f.cnf', TRUE), ...flags], { cwd: at() });
  expect(outcome).toMatchObject({ status: 3, stderr: expect.stringContaining(message) });
});

test.each(['1', '3'])(
  'a run on %s thread(s) that is killed goes on from its finished parts',
  async (threads) => {
    const at = scratch();
    const file = at('f.qdimacs', hardWithEasyParts());
    const start = () =>
      spawn(process.execPath, [QBF, file, '--work', at('work'), '--threads', threads, '-v']);
    const first = start();
    await until(
      () =>
        existsSync(at('work/parts')) && readdirSync(at('work/parts')).some((name) => name.endsWith('.part')),
    );
    first.kill('SIGKILL');
    await once(first, 'close');
    const second = start();
    let log = '';
    second.stderr.on(
      'data',
      (chunk) => /keep the whole formula/.test((log += chunk)) && second.kill('SIGINT'),
    );
    expect((await once(second, 'close'))[0]).toBe(130);
    expect(log).toMatch(/going on from \d+ finished part/);
  },
);

test("the folder of --slurm goes with the answer, but not a file of the user's in it", () => {
  const at = scratch();
  const solve = (...flags) => qbf([at('f.cnf', TRUE), ...flags], { cwd: at() }).status;
  expect([solve('--slurm'), readdirSync(at())]).toEqual([10, ['f.cnf']]);
  solve('--work', 'f.cnf.work');
  expect(solve('--slurm', '--certificate', 'f.cnf.work/s.aag')).toBe(10);
  expect(readdirSync(at('f.cnf.work'))).toEqual(['s.aag']);
});

test('parts that cannot be written cost a notice, and not the answer', async () => {
  const path = scratch()('work');
  const notices = [];
  const solve = (parts) => {
    rmSync(`${path}/parts`, { recursive: true });
    const checkpoints = { restore: () => [], keep: (part) => parts.keep(part) };
    return decideByParts(parse(TRUE), 'truth', new Random(0), { checkpoints });
  };
  expect((await inFolder(path, parse(TRUE), 'truth', solve, notices)).decision.truth).toBe(true);
  expect(notices[0]).toContain('could not be kept');
});
