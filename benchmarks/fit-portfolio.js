/**
 * Fits the odds of `auto` to the records of record-lanes.js, and judges the fit on families that it has not seen.
 *
 *     node benchmarks/fit-portfolio.js [--price 0.5] [--folds 8] [--write] lanes.jsonl...
 *
 * It doubles and halves one number at a time while that lowers the sum of the logarithms of the predicted times.
 * A trait's factor must gain more than its price even without the family that gains most from it.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { Random } from '../dist/collections/random.js';
import { LEAST_SHARE, MOST_SHARE } from '../dist/solver/portfolio/odds.js';
import { TRAITS } from '../dist/solver/portfolio/traits.js';
import { geometricMean } from './files.js';
import { NAMES, simulate, TICKS_PER_MILLISECOND, TIME_LIMIT } from './simulate-race.js';

const TABLE = new URL('../src/solver/portfolio/fitted.ts', import.meta.url).pathname;
/** A lane's work changes with any detail, so each record is fitted in copies, scattered by this much. */
const [COPIES, SCATTER] = [3, 0.4];
/** The price of moving a share or a wait, which only breaks ties. */
const SMALL_PRICE = 0.1;
const START = { share: 1, wait: 80 };

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    price: { type: 'string', default: '0.5' },
    folds: { type: 'string', default: '8' },
    write: { type: 'boolean' },
  },
});
const lines = positionals.flatMap((path) => readFileSync(path, 'utf8').trim().split('\n').map(JSON.parse));

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const timePerTick = (lane) => (lane?.ticks > 4e6 ? lane.ms / lane.ticks : undefined);
const typical = NAMES.map((name) =>
  median(lines.map(({ lanes }) => timePerTick(lanes[name])).filter(Boolean)),
);
const nominal = median(typical.filter(Boolean));
const tickCosts = typical.map((time = nominal) => Math.round((10 * time) / nominal) / 10);

function recordOf(line) {
  const lanes = NAMES.map((name) => line.lanes[name]);
  const workOf = (ticks, index) => (ticks * tickCosts[index]) / TICKS_PER_MILLISECOND;
  return {
    ...line,
    // Related encodings, such as hex-hein and hex-random, count as one family.
    family: line.family.split('-')[0],
    needs: lanes.map((lane, index) =>
      !lane ? 0 : lane.end === 'open' ? Infinity : workOf(lane.ticks + 1, index),
    ),
    answers: lanes.map((lane) => lane?.end === 'answer'),
    breakthrough: lanes.map((lane, index) => workOf(lane?.breakthrough ?? Infinity, index)),
    // One reading is noisy, so it is met half way.
    pace: lanes.map((lane, index) => Math.sqrt(Math.min(3, timePerTick(lane) / typical[index] || 1))),
  };
}

const records = lines.map(recordOf).filter(({ answers }) => answers.includes(true));
const families = [...new Set(records.map(({ family }) => family))].sort();
const evenOdds = () => NAMES.slice(0, -1).map(() => ({ ...START, factors: {} }));
const penalised = (time) => (time < TIME_LIMIT ? time : 3 * TIME_LIMIT);

function scatteredCopies(given) {
  const random = new Random(1);
  const scatter = () => Math.exp((SCATTER * Math.sqrt(3) * (random.below(2001) - 1000)) / 1000);
  return given.flatMap((record) => {
    const relatives = given.filter(({ family }) => family === record.family).length;
    const weight = Math.min(1, Math.sqrt(5 / relatives)) / COPIES;
    return Array.from({ length: COPIES }, () => {
      const common = scatter();
      const factors = NAMES.map(() => common * scatter());
      const scaled = (values) => values.map((value, index) => value * factors[index]);
      return { ...record, weight, needs: scaled(record.needs), breakthrough: scaled(record.breakthrough) };
    });
  });
}

function fit(given, price) {
  const copies = scatteredCopies(given);
  const odds = evenOdds();
  const lossOf = (copy) => copy.weight * Math.log(penalised(simulate(odds, copy)));
  let losses = copies.map(lossOf);

  /** Tries other values for `holder[key]`, which matters only to some copies. */
  const improve = (holder, key, matters, neutral, ownPrice, [least, most]) => {
    const old = holder[key] ?? neutral;
    const isFactor = key in TRAITS;
    const priceOf = (value) => ownPrice * Math.abs(Math.log2(value / neutral));
    for (const value of [2 * old, old / 2, 4 * old, old / 4].filter((own) => own >= least && own <= most)) {
      holder[key] = value;
      const tried = copies.map((copy, index) => (matters(copy) ? lossOf(copy) : losses[index]));
      const gains = families.map(() => 0);
      copies.forEach(
        ({ family }, index) => (gains[families.indexOf(family)] += losses[index] - tried[index]),
      );
      const doubted = isFactor && priceOf(value) > priceOf(old) ? Math.max(0, ...gains) : 0;
      if (gains.reduce((sum, gain) => sum + gain) - doubted > priceOf(value) - priceOf(old) + 1e-3) {
        losses = tried;
        return true;
      }
    }
    holder[key] = old;
    return false;
  };
  for (const traits of [[], Object.keys(TRAITS)]) {
    for (let changes = 1; changes > 0;) {
      changes = 0;
      for (const [lane, own] of odds.entries()) {
        const races = (copy) => copy.needs[lane] > 0;
        changes += improve(own, 'share', races, START.share, SMALL_PRICE, [LEAST_SHARE, MOST_SHARE]);
        changes += improve(own, 'wait', races, START.wait, SMALL_PRICE, [5, 640]);
        for (const trait of price < Infinity ? traits : []) {
          const matters = (copy) => races(copy) && copy.traits.includes(trait);
          changes += improve(own.factors, trait, matters, 1, price, [1 / 8, 8]);
          if (own.factors[trait] === 1) delete own.factors[trait];
        }
      }
    }
  }
  return odds;
}

function report(label, oddsFor) {
  const times = records.map((record) => simulate(oddsFor(record), record));
  const within = (limit) => times.filter((time) => time < limit).length;
  const mean = geometricMean(times.map(penalised)).toFixed(0);
  console.log(
    `${label}: ${mean} ms in the geometric mean, ${within(1000)} in 1 s, ${within(TIME_LIMIT)} in 10 s`,
  );
}

function reportUnseen(label, price) {
  const foldOf = ({ family }) => families.indexOf(family) % +options.folds;
  const fits = Array.from({ length: +options.folds }, (_, fold) =>
    fit(
      records.filter((record) => foldOf(record) !== fold),
      price,
    ),
  );
  report(`${label}, on families left out`, (record) => fits[foldOf(record)]);
}

console.log(`${records.length} formulas of ${families.length} families; all times are predicted`);
report('even shares', evenOdds);
if (+options.folds > 1) {
  reportUnseen('without traits', Infinity);
  reportUnseen('with traits', +options.price);
}
const odds = fit(records, +options.price);
report('with traits, on the families fitted', () => odds);

const table = Object.fromEntries(
  odds.map((own, lane) => [NAMES[lane], { ...own, tickCost: tickCosts[lane] }]),
);
const source = readFileSync(TABLE, 'utf8').replace(/= \{[^]*/, `= ${JSON.stringify(table)};`);
const text = await format(source, { ...(await resolveConfig(TABLE)), filepath: TABLE });
if (options.write) writeFileSync(TABLE, text);
else console.log(text);
