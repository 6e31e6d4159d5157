/**
 * A long fuzz campaign: random and structured formulas, engines, options and goals. DepQBF judges the answer,
 * and the checkers the evidence. A failure is shrunk and printed.
 *
 *   npm run fuzz -- [--count 1000] [--from SEED] [--least 10] [--most 200] [--source random|circuit|game|family|gates]
 *                   [--engine E] [--set key=value] [--no-preprocess] [--each-pass] [--timeout 0.3]
 *
 * With `--each-pass`, the passes take turns at being forced on, and every witness and certificate is checked.
 * That suits `--source gates`: tiny formulas, rich in gates, with blocks that drop out.
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Random } from '../../src/collections/random.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { PASSES } from '../../src/preprocess/table.js';
import { run } from '../support/cli.js';
import { depqbf } from '../support/depqbf.js';
import { randomWishes, shrink, trial } from '../support/trials.js';
import { drawFormula } from './formulas.js';

const BATCH = 500;
const { values: flags } = parseArgs({
  options: {
    count: { type: 'string', default: '1000' },
    from: { type: 'string', default: '0' },
    least: { type: 'string', default: '10' },
    most: { type: 'string', default: '200' },
    engine: { type: 'string' },
    source: { type: 'string' },
    set: { type: 'string', multiple: true, default: [] },
    'no-preprocess': { type: 'boolean' },
    'each-pass': { type: 'boolean' },
    timeout: { type: 'string', default: '0.3' },
  },
});

/** One shell runs DepQBF on a whole batch, which is far cheaper than starting it from here each time. */
function judgeAll(formulas) {
  const folder = mkdtempSync(join(tmpdir(), 'qbf-fuzz-'));
  try {
    formulas.forEach((formula, index) => writeFileSync(join(folder, `f${1e6 + index}`), toQdimacs(formula)));
    const script = 'for f in *; do depqbf --max-btracks=5000 "$f" >/dev/null 2>&1; echo $?; done';
    const codes = run('sh', ['-c', script], { cwd: folder }).stdout.trim().split('\n');
    if (codes.includes('127')) throw new Error('depqbf is not installed');
    return codes.map((code) => ({ 10: true, 20: false })[code]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function forcePass(wishes, name, random) {
  const others = random.shuffle(PASSES.map((pass) => pass.name)).slice(0, random.below(3));
  const evidence = { witness: true, proof: false, verify: random.chance(0.5) };
  Object.assign(wishes, evidence, { preprocess: true, passes: [...others, name] });
}

const tally = { true: 0, false: 0, unjudged: 0, undecided: 0, failed: 0 };
const end = +flags.from + +flags.count;
for (let first = +flags.from; first < end; first += BATCH) {
  const randoms = Array.from(
    { length: Math.min(BATCH, end - first) },
    (_, index) => new Random(first + index),
  );
  const formulas = await Promise.all(
    randoms.map((random) => drawFormula(random, +flags.least, +flags.most, flags.source)),
  );
  for (const [index, truth] of judgeAll(formulas).entries()) {
    const wishes = randomWishes(randoms[index], flags.engine ?? (flags['each-pass'] ? 'search' : undefined));
    Object.assign(wishes.set, Object.fromEntries(flags.set.map((setting) => setting.split('='))));
    if (flags['each-pass']) forcePass(wishes, PASSES[(first + index) % PASSES.length].name, randoms[index]);
    if (flags['no-preprocess']) Object.assign(wishes, { preprocess: false, passes: undefined });
    const outcome =
      truth === undefined ? 'unjudged' : await trial(formulas[index], wishes, truth, +flags.timeout);
    if (typeof outcome === 'string') {
      tally[outcome]++;
      continue;
    }
    tally.failed++;
    const fails = async (formula) =>
      typeof (await trial(formula, wishes, depqbf(formula), +flags.timeout)) !== 'string';
    const comments = [`seed ${first + index}`, JSON.stringify(wishes), outcome.stack];
    console.log(toQdimacs(await shrink(formulas[index], fails), comments));
  }
  console.error(`${first + randoms.length - +flags.from} formulas:`, JSON.stringify(tally));
}
process.exitCode = tally.failed > 0 || tally.true + tally.false === 0 ? 1 : 0;
