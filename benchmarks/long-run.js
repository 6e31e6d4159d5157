/**
 * Shows whether speed and memory stay level in a long run of `auto` on one thread.
 *
 *   npm run build && node benchmarks/long-run.js [--seconds 900] [--rows 9] FILE
 *
 * Each row has the rates since the row before it. Seconds are those of the processor, so other load matters little.
 */
import { parseArgs } from 'node:util';
import { readFormula } from '../dist/index.js';
import { Restarts } from '../dist/sat/restarts.js';
import { decide } from '../dist/solver/pipeline/decide.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '900' }, rows: { type: 'string', default: '9' } },
});
const stats = {};

// The engines keep no count of the conflicts in their SAT solvers.
let satConflicts = 0;
const { onConflict } = Restarts.prototype;
Restarts.prototype.onConflict = function (glue) {
  satConflicts++;
  onConflict.call(this, glue);
};

function reading() {
  const { user, system } = process.cpuUsage();
  const deadEnds = (stats['search.conflicts'] ?? 0) + (stats['search.solutions'] ?? 0);
  return { seconds: (user + system) / 1e6, satConflicts, deadEnds };
}

let last = reading();
let rows = 0;
const ending = new AbortController();
const timer = setInterval(() => {
  const now = reading();
  if (now.seconds < ((rows + 1) * values.seconds) / values.rows) return;
  const rate = (key) => (now[key] - last[key]) / (now.seconds - last.seconds);
  const cells = [now.seconds, rate('satConflicts'), rate('deadEnds'), process.memoryUsage.rss() / 2 ** 20];
  console.log(cells.map(Math.round).join('\t'));
  last = now;
  if (++rows === +values.rows) ending.abort();
}, 200);

console.log('seconds\tSAT conflicts a second\tdead ends of the search a second\tMB');
try {
  const { truth } = await decide(await readFormula(positionals[0]), {}, { signal: ending.signal }, { stats });
  console.log(`${truth} after ${Math.round(reading().seconds)} s`);
} catch (error) {
  if (!ending.signal.aborted) throw error;
} finally {
  clearInterval(timer);
}
