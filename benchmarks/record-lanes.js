/**
 * Runs each lane of `auto` alone on each formula, and prints one line of JSON a formula, for fit-portfolio.js.
 *
 *     node benchmarks/record-lanes.js FOLDER... > lanes.jsonl
 *
 * All lanes get the same work at first, and then more by their present shares. A formula is left once every lane has
 * had a multiple of what the winner needed, since a fit has no use for a lane that is far behind.
 */
import { basename, dirname } from 'node:path';
import { prepare } from '../dist/engines/shared/circuits/solve-as-circuit.js';
import { parse } from '../dist/portable.js';
import { preprocess } from '../dist/preprocess/preprocess.js';
import { PREPROCESS, startEngine } from '../dist/solver/pipeline/lane.js';
import { entrantsFor } from '../dist/solver/portfolio/entrants.js';
import { FITTED } from '../dist/solver/portfolio/fitted.js';
import { MOST_SHARE, shareFor } from '../dist/solver/portfolio/odds.js';
import { traitsOf } from '../dist/solver/portfolio/traits.js';
import { openingFor } from '../dist/solver/pipeline/decide.js';
import { createContext } from '../dist/work/context.js';
import { GaveUp } from '../dist/work/errors.js';
import { SharedWork } from '../dist/work/shared.js';
import { complete, step, within } from '../dist/work/task.js';
import { formulasIn, readUnpacked } from './files.js';

const [LEAST_TICKS, EQUAL_TICKS, MOST_TICKS] = [6e6, 24e6, 450e6];

const cpuMilliseconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

class Solo {
  /** `answer`, `done` for a step that others follow, `gave up`, or `open`. */
  end = 'open';
  ms = 0;

  constructor(entrant, share, context, task) {
    Object.assign(this, { entrant, share, context, task });
  }

  advance(ticks) {
    const { meter, stats } = this.context;
    const { budget = Infinity, breakthrough } = this.entrant;
    const before = cpuMilliseconds();
    try {
      while (this.end === 'open' && meter.ticks < ticks) {
        const { done, value } = step(this.task, meter, 1e5);
        if (done) [this.result, this.end] = [value, 'truth' in value || value.verdict ? 'answer' : 'done'];
        else if (breakthrough && stats[breakthrough.counter] > 0) this.breakthrough ??= meter.ticks;
        else if (!breakthrough && meter.ticks >= budget) this.end = 'gave up';
      }
    } catch (error) {
      if (!(error instanceof GaveUp)) throw error;
      this.end = 'gave up';
    }
    this.ms += cpuMilliseconds() - before;
  }

  toJSON() {
    const { end, ms, breakthrough } = this;
    return { end, ticks: this.context.meter.ticks, ms: Math.round(ms), breakthrough };
  }
}

async function endsInOpening(formula) {
  const opening = openingFor(formula);
  if (!opening) return false;
  const context = createContext();
  const task = await startEngine(opening.engine, formula, context);
  return complete(within(task, context.meter, opening.budget)) !== undefined;
}

async function recordLanes(formula, traits) {
  const shared = new SharedWork();
  const lanes = new Map();
  const enter = async (given, isBehind) => {
    for (const [name, entrant] of entrantsFor(formula)) {
      const { engine, settings = {}, isBehindPasses = false, mostVariables = Infinity } = entrant;
      if (isBehindPasses !== isBehind || given.variableCount > mostVariables) continue;
      const context = createContext({ settings, shared });
      const task =
        engine === PREPROCESS ? preprocess(given, context) : await startEngine(engine, given, context);
      lanes.set(name, new Solo(entrant, shareFor(FITTED[name], traits), context, task));
    }
  };
  const setUp = createContext({ shared });
  const gates = new Solo({}, 0, setUp, prepare(formula, setUp));
  gates.advance(Infinity);
  await enter(formula, false);

  let enough = MOST_TICKS;
  for (let ticks = LEAST_TICKS / 4; ticks <= enough; ticks *= 1.25) {
    for (const lane of lanes.values()) {
      if (lane.end !== 'open') continue;
      const part = lane.breakthrough ? 1 : Math.min(1, Math.max(0.5, lane.share) / MOST_SHARE);
      const own = Math.min(ticks, EQUAL_TICKS + part * Math.max(0, ticks - EQUAL_TICKS));
      // Other lanes wait for the passes, so those run ahead.
      lane.advance(lane.entrant.engine === PREPROCESS ? 2.5 * own : own);
      if (lane.end === 'done') await enter(lane.result.formula, true);
      if (lane.end !== 'answer') continue;
      enough = Math.min(enough, Math.max(LEAST_TICKS, ticks * (ticks < EQUAL_TICKS ? 2.5 : 1.3)));
    }
  }
  return { gates, ...Object.fromEntries(lanes) };
}

for (const path of formulasIn(process.argv.slice(2))) {
  const formula = parse(readUnpacked(path));
  if (await endsInOpening(formula)) continue;
  const traits = traitsOf(formula);
  const about = { file: basename(path), family: basename(dirname(path)), literals: formula.literals.length };
  const lanes = await recordLanes(formula, traits);
  console.log(JSON.stringify({ ...about, opening: !!openingFor(formula), traits, lanes }));
}
