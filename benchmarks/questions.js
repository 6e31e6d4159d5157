/**
 * Usage: node benchmarks/questions.js FOLDER [minimize|core] [COUNT]
 * Times `qbf solve --minimize` and `qbf core --minimal` against the loops that a user would write around `qbf solve`.
 * FOLDER holds QDIMACS files and an index.tsv with the columns file, family and answer. Families give their smallest
 * fitting file in turn until there are COUNT (32). Two runs go side by side, each on one thread. A side that has not
 * ended after CAP seconds counts as CAP. Exits 5 if the sides disagree.
 */
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Random } from '../dist/collections/random.js';
import { readFormula, toQdimacs } from '../dist/index.js';

const QBF = fileURLToPath(new URL('../bin/qbf.js', import.meta.url));
const CAP = Number(process.env.CAP ?? 4);
/** The objective gives seeded weights from 1 to 9, and signs, to so many of the outermost variables. */
const [FEWEST_TERMS, MOST_TERMS] = [10, 40];
const FEWEST_CLAUSES = 20;

const [folder, only, count = '32'] = process.argv.slice(2);
if (!folder) {
  console.error('usage: node benchmarks/questions.js FOLDER [minimize|core] [COUNT]');
  process.exit(3);
}
// It adds 80 ms to every start of Node, which would count against the loops.
delete process.env.NODE_EXTRA_CA_CERTS;
const scratch = mkdtempSync(join(tmpdir(), 'qbf-questions-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

/** The JSON that a command prints for the formula, by the deadline. */
function qbf(words, { name, prefix }, clauses, deadline = performance.now() + 1000 * CAP) {
  const largest = [...prefix.map((line) => line.slice(2).split(' ').map(Number)), ...clauses]
    .flat()
    .reduce((most, literal) => Math.max(most, Math.abs(literal)), 0);
  const lines = [
    `p cnf ${largest} ${clauses.length}`,
    ...prefix,
    ...clauses.map((each) => [...each, 0].join(' ')),
  ];
  const file = join(scratch, name.replaceAll('/', '-'));
  writeFileSync(file, `${lines.join('\n')}\n`);
  const timeout = `${Math.max(1, Math.ceil(deadline - performance.now()))}ms`;
  const args = [QBF, ...words, file, '--json', '--threads', '1', '--timeout', timeout];
  return new Promise((resolve, reject) =>
    execFile(process.execPath, args, { maxBuffer: 2 ** 28 }, (error, stdout) =>
      [10, 20, 30].includes(error?.code) ? resolve(JSON.parse(stdout)) : reject(error),
    ),
  );
}

/** Solves, demands a cheaper move through a weighted sequential counter, and repeats until there is none. */
async function minimizeByLoop(instance, deadline) {
  const { terms, clauses, largest } = instance;
  for (let cost = Infinity, calls = 1; ; calls++) {
    const bound = [];
    const reaches = (index, sum) => largest + index * cost + sum;
    for (const [index, [weight, literal]] of cost < Infinity ? terms.entries() : []) {
      bound.push(weight >= cost ? [-literal] : [-literal, reaches(index, weight)]);
      for (let sum = 1; sum < cost && index > 0; sum++) {
        const before = -reaches(index - 1, sum);
        bound.push([before, reaches(index, sum)]);
        bound.push(
          sum + weight >= cost ? [before, -literal] : [before, -literal, reaches(index, sum + weight)],
        );
      }
    }
    const counter = Array.from(
      { length: cost < Infinity ? terms.length * cost : 0 },
      (_, at) => largest + 1 + at,
    );
    const prefix = counter.length > 0 ? [...instance.prefix, `e ${counter.join(' ')} 0`] : instance.prefix;
    const { truth, witness } = await qbf(
      ['solve', '--witness'],
      { ...instance, prefix },
      [...clauses, ...bound],
      deadline,
    );
    if (!truth) return { isDone: truth === false, value: cost, calls };
    cost = terms.reduce((sum, [weight, literal]) => sum + (witness.includes(literal) ? weight : 0), 0);
    if (cost === 0) return { isDone: true, value: cost, calls };
  }
}

/** Tries to drop halves of the clauses, then quarters, and so on down to single ones. */
async function coreByLoop(instance, deadline) {
  let core = instance.clauses;
  let calls = 0;
  for (let stride = core.length; stride > 1;) {
    stride = Math.ceil(stride / 2);
    for (let at = 0; at < core.length; calls++) {
      const rest = core.toSpliced(at, stride);
      const { truth } = await qbf(['solve'], instance, rest, deadline);
      if (truth === undefined) return { isDone: false, value: core.length, calls };
      if (truth) at += stride;
      else core = rest;
    }
  }
  return { isDone: true, value: core.length, core, calls };
}

const QUESTIONS = {
  minimize: {
    answer: 'true',
    fits: ({ terms }) => terms.length >= FEWEST_TERMS,
    byLoop: minimizeByLoop,
    async byCommand(instance) {
      const terms = instance.terms.map((term) => term.join('*')).join(' ');
      const {
        optimal,
        cost = Infinity,
        witness,
      } = await qbf(['solve', '--minimize', terms], instance, instance.clauses);
      return { isDone: optimal, value: cost, witness };
    },
    /** A proved optimum is no worse than the other side's move, and our move wins. */
    async agree(instance, ours, loop) {
      if ((ours.isDone && ours.value > loop.value) || (loop.isDone && loop.value > ours.value)) return false;
      const played = (ours.witness ?? []).map((literal) => [literal]);
      return (await qbf(['solve'], instance, [...instance.clauses, ...played])).truth !== false;
    },
  },
  core: {
    answer: 'false',
    fits: ({ clauses }) => clauses.length >= FEWEST_CLAUSES,
    byLoop: coreByLoop,
    async byCommand(instance) {
      const {
        minimal,
        truth,
        core = instance.clauses,
      } = await qbf(['core', '--minimal'], instance, instance.clauses);
      return { isDone: !!minimal, value: core.length, core, truth };
    },
    /** Minimal cores may differ, so each side tests the other's: ours without its first, middle or last clause too. */
    async agree(instance, { core, isDone, truth }, loop) {
      if (truth || (await qbf(['solve'], instance, core)).truth) return false;
      for (const at of isDone ? [0, core.length >> 1, core.length - 1] : [])
        if ((await qbf(['solve'], instance, core.toSpliced(at, 1))).truth === false) return false;
      return (
        !loop.isDone || (await qbf(['core', '--minimal'], instance, loop.core)).core?.length === loop.value
      );
    },
  },
};

async function load(name) {
  const formula = await readFormula(join(folder, name));
  const lines = toQdimacs(formula).trim().split('\n').slice(1);
  const prefix = lines.splice(0, formula.blocks.length);
  const random = new Random(1);
  const outer = prefix[0]?.startsWith('e') ? prefix[0].split(' ').slice(1, -1) : [];
  return {
    name,
    prefix,
    clauses: lines.map((line) => line.split(' ').slice(0, -1).map(Number)),
    largest: formula.numbers.reduce((a, b) => Math.max(a, b)),
    terms: outer.slice(0, MOST_TERMS).map((number) => [random.between(1, 9), random.pick([1, -1]) * number]),
  };
}

async function draw({ answer, fits }) {
  const [header, ...rows] = readFileSync(join(folder, 'index.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const field = (row, column) => row[header.indexOf(column)];
  const sizeOf = (row) => statSync(join(folder, field(row, 'file'))).size;
  const families = new Map();
  for (const row of rows
    .filter((each) => field(each, 'answer') === answer)
    .sort((a, b) => sizeOf(a) - sizeOf(b)))
    families.set(field(row, 'family'), [...(families.get(field(row, 'family')) ?? []), field(row, 'file')]);
  const drawn = [];
  for (const queue = [...families.values()]; queue.length > 0 && drawn.length < count;) {
    const files = queue.shift();
    let instance;
    while (files.length > 0 && !(instance && fits(instance))) instance = await load(files.shift());
    if (fits(instance)) drawn.push(instance);
    if (files.length > 0) queue.push(files);
  }
  return drawn;
}

async function timed(side, instance) {
  const start = performance.now();
  const result = await side(instance, start + 1000 * CAP);
  return { ...result, seconds: result.isDone ? Math.min(CAP, (performance.now() - start) / 1000) : CAP };
}

for (const [title, question] of Object.entries(QUESTIONS).filter(([name]) => !only || name === only)) {
  const waiting = await draw(question);
  const results = [];
  const shown = ({ isDone, seconds, value }) => `${isDone ? seconds.toFixed(2) : `>${CAP}`}\t${value}`;
  console.log(`${title}\tseconds\tvalue\tloop seconds\tloop value\tloop calls`);
  const work = async () => {
    for (let instance; (instance = waiting.shift());) {
      const ours = await timed(question.byCommand, instance);
      const loop = await timed(question.byLoop, instance);
      const agree = await question.agree(instance, ours, loop);
      if (!agree) process.exitCode = 5;
      results.push({ ours, loop });
      console.log(
        `${instance.name}\t${shown(ours)}\t${shown(loop)}\t${loop.calls}${agree ? '' : '\tDISAGREE'}`,
      );
    }
  };
  await Promise.all([work(), work()]);
  const logs = results.map(({ ours, loop }) => Math.log(loop.seconds / ours.seconds));
  const ratio = Math.exp(logs.reduce((sum, log) => sum + log, 0) / logs.length);
  const ended = (side) => results.filter((result) => result[side].isDone).length;
  console.log(
    `${title}: ${ratio.toFixed(1)} times quicker in the geometric mean of ${results.length}; the command ended on ${ended('ours')}, the loop on ${ended('loop')}\n`,
  );
}
