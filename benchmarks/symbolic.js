/**
 * Usage: node benchmarks/symbolic.js FOLDER [MILLION_TICKS]
 * Tries the claims of the symbolic engines' papers on QBFLIB families, found by file name under FOLDER. Each engine
 * runs alone, without preprocessing, for the same counted work. Exits 5 if two of them disagree.
 */
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ENGINES } from '../dist/engines/table.js';
import { readFormula } from '../dist/node/read-formula.js';
import { createContext } from '../dist/work/context.js';
import { GaveUp } from '../dist/work/errors.js';
import { complete, within } from '../dist/work/task.js';

const FAMILIES = {
  tree: /^tree-exa/,
  impl: /^impl\d/,
  modal: /^k_(d4|dum|grz|lin|path|poly)_/,
  adder: /^adder/i,
};
const PLAIN = { 'search.backtracking': 'chronological', 'search.blocked': false };
const RUNS = [
  ['search'],
  ['search', PLAIN],
  ['bdd'],
  ['zdd-resolution'],
  ['zdd-resolution', { 'zdd-resolution.order': 'cardinality' }],
  ['zdd-search'],
  ['zdd-search', { 'zdd-search.memo': false }],
  ['skolem'],
  ['inductive'],
  ['inductive', { 'inductive.simplify': false }],
  ['inductive', { 'inductive.shortcuts': false }],
];

const [folder, millionTicks = '10'] = process.argv.slice(2);
if (!folder || !(millionTicks > 0)) {
  console.error('usage: node benchmarks/symbolic.js FOLDER [MILLION_TICKS]');
  process.exit(3);
}

function decide(engine, formula, settings) {
  const context = createContext({ settings });
  try {
    return complete(within(engine(formula, context), context.meter, 1e6 * millionTicks))?.truth;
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

console.log('Decided, and the seconds that those took:\n');
const heads = Object.keys(FAMILIES).map((family) => `${family} (${membersOf(family).length})`);
console.log(`| engine | ${heads.join(' | ')} |\n|${' --- |'.repeat(heads.length + 1)}`);
for (const [name, settings = {}] of RUNS) {
  const engine = await ENGINES.find((row) => row.name === name).load();
  const cells = Object.keys(FAMILIES).map((family) => {
    let [decided, seconds] = [0, 0];
    for (const instance of membersOf(family)) {
      const start = performance.now();
      const truth = decide(engine, instance.formula, settings);
      if (truth === undefined) continue;
      decided++;
      seconds += (performance.now() - start) / 1000;
      if ((instance.truth ??= truth) === truth) continue;
      console.error(`${name} disagrees with an earlier engine on ${instance.file}`);
      process.exitCode = 5;
    }
    return `${decided} (${seconds.toFixed(2)} s)`;
  });
  const label = [name, ...Object.entries(settings).map((setting) => setting.join('='))].join(' ');
  console.log(`| ${label} | ${cells.join(' | ')} |`);
}
