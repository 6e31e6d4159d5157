/**
 * Usage: node benchmarks/symbolic.js FOLDER [MILLION_TICKS]
 * Tries the claims of the symbolic engines' papers on QBFLIB families, found by file name under FOLDER. Each engine
 * runs alone, without preprocessing, for the same counted work. A count depends on its cut-off, so each is also
 * given at a tenth of the budget. Exits 5 if two engines disagree.
 */
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readFormula } from '../dist/node/read-formula.js';
import { engineNamed } from '../dist/solver/pipeline/request.js';
import { createContext } from '../dist/work/context.js';
import { GaveUp } from '../dist/work/errors.js';
import { complete, within } from '../dist/work/task.js';

const FAMILIES = {
  tree: /^tree-exa/,
  impl: /^impl\d/,
  modal: /^k_(d4|dum|grz|lin|path|poly)_/,
  adder: /^adder/i,
};
const RUNS = [
  ['search'],
  ['qube'],
  ['quaffle'],
  ['bdd'],
  ['qbdd'],
  ['qmres'],
  ['fzqsat'],
  ['fzqsat', { 'zdd-search.memo': false }],
  ['skizzo'],
  ['inductive'],
  ['inductive', { 'inductive.simplify': false }],
  ['inductive', { 'inductive.shortcuts': false }],
];

const [folder, millionTicks = '100'] = process.argv.slice(2);
if (!folder || !(millionTicks > 0)) {
  console.error('usage: node benchmarks/symbolic.js FOLDER [MILLION_TICKS]');
  process.exit(3);
}

function decide(engine, formula, settings) {
  const context = createContext({ settings });
  try {
    const verdict = complete(within(engine(formula, context), context.meter, 1e6 * millionTicks));
    return verdict && { truth: verdict.truth, ticks: context.meter.ticks };
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
  }
}

const instances = [];
for (const file of readdirSync(folder, { recursive: true }).filter((name) => name.includes('.qdimacs'))) {
  const family = Object.keys(FAMILIES).find((name) => FAMILIES[name].test(basename(file)));
  if (family) instances.push({ file, family, formula: await readFormula(join(folder, file)) });
}
const membersOf = (family) => instances.filter((instance) => instance.family === family);

console.log(`Decided within ${millionTicks} million ticks (and within a tenth of that):\n`);
const heads = Object.keys(FAMILIES).map((family) => `${family} (${membersOf(family).length})`);
console.log(`| engine | ${heads.join(' | ')} |\n|${' --- |'.repeat(heads.length + 1)}`);
for (const [name, settings = {}] of RUNS) {
  const engine = await engineNamed(name).load();
  const cells = Object.keys(FAMILIES).map((family) => {
    let [decided, early] = [0, 0];
    for (const instance of membersOf(family)) {
      const { truth, ticks } = decide(engine, instance.formula, settings) ?? {};
      if (truth === undefined) continue;
      decided++;
      if (ticks <= 1e5 * millionTicks) early++;
      if ((instance.truth ??= truth) === truth) continue;
      console.error(`${name} disagrees with an earlier engine on ${instance.file}`);
      process.exitCode = 5;
    }
    return `${decided} (${early})`;
  });
  const label = [name, ...Object.entries(settings).map((setting) => setting.join('='))].join(' ');
  console.log(`| ${label} | ${cells.join(' | ')} |`);
}
