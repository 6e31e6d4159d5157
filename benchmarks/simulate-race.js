/** Predicts how long `auto` takes under given odds, from a record of each lane alone. */
import { ENTRANTS } from '../dist/solver/portfolio/entrants.js';
import { shareFor } from '../dist/solver/portfolio/odds.js';
import { leastShare } from '../dist/solver/pipeline/race.js';

/** Work is in milliseconds of nominal ticks. */
export const TICKS_PER_MILLISECOND = 1e5;
export const TIME_LIMIT = 10_000;

/** The last place stands for the set-up that the engines over circuits share. */
export const NAMES = [...Object.keys(ENTRANTS), 'gates'];
const GATES = NAMES.length - 1;
const PASSES = NAMES.indexOf('passes');
const LANES = Object.values(ENTRANTS);
const BUDGETS = LANES.map(({ budget = Infinity }) => budget / TICKS_PER_MILLISECOND);
const needsGates = LANES.map(
  ({ engine, isBehindPasses }) => !isBehindPasses && ['expansion', 'circuit-abstraction'].includes(engine),
);

/**
 * Code that has done `w` milliseconds of work has taken `WARM_UP * ln(1 + w / 15)` more to warm up. These fit the CPU
 * time of fresh processes, engine by engine.
 */
const WARM_UP = { search: 140, bdd: 120, preprocess: 130, gates: 100, expansion: 80, sat: 60, other: 50 };
const CODE = Object.keys(WARM_UP);
const codeOf = [...LANES.map(({ engine }) => engine), 'gates'].map((engine) =>
  (engine in WARM_UP && engine !== 'expansion'
    ? [engine]
    : [engine in WARM_UP ? engine : 'other', 'sat']
  ).map((code) => CODE.indexOf(code)),
);

const work = new Float64Array(NAMES.length);
const startsAt = new Float64Array(NAMES.length);
const shares = new Float64Array(NAMES.length);
const rates = new Float64Array(NAMES.length);
const workByCode = new Float64Array(CODE.length);

function timeSoFar({ literals, opening, traits, pace }) {
  let time = 60 + literals * (traits.includes('circuit input') ? 2e-3 : 3e-4);
  workByCode.fill(0);
  if (opening) time += workByCode[CODE.indexOf('search')] = 6;
  for (let lane = 0; lane < NAMES.length; lane++) {
    time += work[lane] * pace[lane];
    for (const code of codeOf[lane]) workByCode[code] += work[lane];
  }
  for (let code = 0; code < CODE.length; code++)
    time += WARM_UP[CODE[code]] * Math.log1p(workByCode[code] / 15);
  return time;
}

function enter(odds, { needs }, isBehind, clock) {
  const enters = (lane) => needs[lane] > 0 && !LANES[lane].isBehindPasses !== isBehind;
  let least = Infinity;
  for (let lane = 0; lane < GATES; lane++)
    if (enters(lane)) least = Math.min(least, odds[lane].wait / shares[lane]);
  for (let lane = 0; lane < GATES; lane++)
    if (enters(lane)) startsAt[lane] = clock + odds[lane].wait / shares[lane] - least;
}

/** A lane that can break through gains share if it does, and loses share past its budget if it does not. */
function shareNow(lane, breakthrough) {
  const factor = LANES[lane].breakthrough?.factor ?? 1;
  if (work[lane] >= breakthrough) return shares[lane] * factor;
  return work[lane] < BUDGETS[lane] ? shares[lane] : shares[lane] / factor;
}

const workUntil = (mark, lane) => (work[lane] < mark ? mark - work[lane] : Infinity);

/**
 * The milliseconds until an answer, or Infinity. By lane, the record says how much work it `needs` to end (0 if it
 * does not race), whether it then `answers`, when it has its `breakthrough`, and the time that its work takes, `pace`.
 */
export function simulate(odds, record) {
  const { needs, answers, breakthrough } = record;
  work.fill(0);
  startsAt.fill(Infinity);
  for (let lane = 0; lane < GATES; lane++) shares[lane] = shareFor(odds[lane], record.traits);
  enter(odds, record, false, 0);
  for (let clock = 0, total = 0; total < TIME_LIMIT;) {
    // Rates stay as they are until a lane starts or ends, or the least share has grown.
    const least = leastShare(total * TICKS_PER_MILLISECOND);
    let step = Infinity;
    let sum = 0;
    rates.fill(0);
    for (let lane = 0; lane < GATES; lane++) {
      if (startsAt[lane] > clock) step = Math.min(step, startsAt[lane] - clock);
      else {
        const rate = Math.max(least, shareNow(lane, breakthrough[lane]));
        rates[needsGates[lane] && work[GATES] < needs[GATES] ? GATES : lane] += rate;
        sum += rate;
      }
    }
    if (sum > 0) step = Math.min(step, Math.max(1000, total) / sum);
    for (let lane = 0; lane <= GATES; lane++) {
      if (rates[lane] === 0) continue;
      const change = Math.min(workUntil(breakthrough[lane], lane), workUntil(BUDGETS[lane], lane));
      step = Math.min(step, Math.min(change, needs[lane] - work[lane]) / rates[lane]);
    }
    if (step === Infinity) break;
    step += 1e-6;
    clock += step;
    total += step * sum;
    for (let lane = 0; lane <= GATES; lane++) work[lane] += step * rates[lane];
    for (let lane = 0; lane < GATES; lane++) {
      if (rates[lane] === 0 || work[lane] < needs[lane]) continue;
      if (answers[lane]) return timeSoFar(record);
      startsAt[lane] = Infinity;
      if (lane === PASSES) enter(odds, record, true, clock);
    }
  }
  return Infinity;
}
