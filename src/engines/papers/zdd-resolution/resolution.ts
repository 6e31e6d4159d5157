/**
 * QMRES (Pan and Vardi, "Symbolic decision procedures for QBF", 2004): eliminates variables from the inside out,
 * computing all resolvents on a variable as one product of clause sets.
 */
import type { Verdict } from '../../../certificates/verdict.js';
import { EMPTY_CLAUSE, NO_CLAUSES } from '../../../diagrams/clause-diagram.js';
import type { Edge } from '../../../diagrams/node-table.js';
import { Zdd } from '../../../diagrams/zdd.js';
import type { Formula } from '../../../formula/formula.js';
import { type Literal, negate, positive } from '../../../formula/literal.js';
import { FORALL } from '../../../formula/prefix.js';
import { sortedBy } from '../../../structure/sorting.js';
import { maximumCardinalityOrder } from '../../../structure/variable-order.js';
import { type Context, count } from '../../../work/context.js';
import { readOptions } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import { OPTIONS } from './options.js';

export function* multiResolution(formula: Formula, { meter, settings, stats }: Context): Task<Verdict> {
  const options = readOptions(OPTIONS, settings);
  const ranked = yield* maximumCardinalityOrder(formula, meter);
  // Eliminated from the end: inner blocks first, and within a block what the search reached last.
  const schedule = yield* sortedBy(ranked, formula.depth, meter);

  const labels = new Int32Array(formula.variableCount + 1);
  const players = new Uint8Array(formula.variableCount + 1);
  (options.order === 'elimination' ? schedule : ranked).forEach((variable, index) => {
    labels[variable] = positive(index + 1);
    players[index + 1] = formula.player[variable];
  });
  const zdd = new Zdd(options.nodes, meter);
  let clauses = yield* zdd.fromMatrix(formula, (literal) => labels[literal >> 1] | (literal & 1));

  for (let place = schedule.length - 1; clauses > EMPTY_CLAUSE; place--) {
    for (let units; (units = zdd.units(clauses)).length > 0;) {
      if (units.some((unit) => players[unit >> 1] === FORALL)) return { truth: false };
      for (const unit of units) {
        clauses = yield* zdd.assign(clauses, unit);
        if (zdd.crowded) yield* zdd.collect([clauses]);
      }
    }
    const variable = schedule[place];
    clauses = yield* eliminate(zdd, clauses, labels[variable], formula.player[variable] === FORALL);
    if (zdd.crowded) yield* zdd.collect([clauses]);
    count(stats, 'zdd-resolution.eliminated');
    stats['zdd-resolution.peakNodes'] = zdd.peak;
  }
  return { truth: clauses === NO_CLAUSES };
}

function* eliminate(zdd: Zdd, clauses: Edge, label: Literal, universal: boolean): Task<Edge> {
  const ifFalse = yield* zdd.with(clauses, label);
  const ifTrue = yield* zdd.with(clauses, negate(label));
  const derived = yield* universal ? zdd.and(ifFalse, ifTrue) : zdd.or(ifFalse, ifTrue);
  return yield* zdd.and(derived, yield* zdd.without(clauses, label));
}
