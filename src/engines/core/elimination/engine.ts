/**
 * Clause elimination from the innermost block outwards: QuBIS without its bounds, or the bucket elimination of
 * Oliva, "On the Complexity of Resolution-based Proof Systems", along a fixed order. Subsumption keeps every
 * clause distinct, so an order of width w refutes m clauses over n variables in O(m + n 3^w) steps.
 */
import { firstMove } from '../../../certificates/strategy.js';
import type { Verdict } from '../../../certificates/verdict.js';
import type { Formula } from '../../../formula/formula.js';
import { positive } from '../../../formula/literal.js';
import { lift } from '../../../preprocess/lift.js';
import { innermostFirst } from '../../../preprocess/passes/qubis.js';
import { Subsumer } from '../../../preprocess/passes/subsumption.js';
import { Resolver } from '../../../preprocess/resolver.js';
import { load, snapshot } from '../../../preprocess/transfer.js';
import { estimateWidth } from '../../../structure/width/estimate.js';
import { type Context, count } from '../../../work/context.js';
import { GaveUp } from '../../../work/errors.js';
import { readOptions } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import { cubeProof } from './cube-proof.js';
import { Refutation } from './refutation.js';
import { ELIMINATION_OPTIONS } from './options.js';

export function* elimination(formula: Formula, given: Context): Task<Verdict> {
  const { meter, stats } = given;
  const options = readOptions(ELIMINATION_OPTIONS, given.settings);
  // A cube proof is made from the strategy.
  const context: Context = given.goal === 'proof' ? { ...given, goal: 'strategy' } : given;
  const store = yield* load(formula, context);
  const refutation = given.goal === 'proof' ? new Refutation(store) : undefined;
  if (refutation) yield* refutation.addInputs(formula);
  const resolver = new Resolver(store, refutation?.addResolvent);
  const subsumer = new Subsumer(store, false);
  yield* subsumer.run();

  const order =
    options.order === 'buckets' ? (yield* estimateWidth(formula, meter)).best.order : innermostFirst(store);
  for (const variable of order) {
    if (meter.spend(2)) yield;
    if (store.isSettled) break;
    // Reduction has erased a universal by the time its turn comes.
    if (!store.occurs(variable)) continue;
    resolver.select(positive(variable));
    for (let row = 0; row < resolver.withPivot.length && !store.refuted; row++) {
      resolver.resolveRow(row);
      yield* subsumer.run();
      if (store.literalCount > options.literals)
        throw new GaveUp(`the resolvents exceed ${options.literals} literals`);
      if (meter.spend(10)) yield;
    }
    if (!store.refuted) resolver.finish();
    store.compact();
    count(stats, 'elimination.variables');
    stats['elimination.resolvents'] = store.clauseEnd - formula.clauseCount;
    if (meter.spend(50)) yield;
  }

  const truth = !store.refuted;
  const history = { ...(yield* snapshot(store)), journal: store.journal, variableCount: store.variableCount };
  const verdict = yield* lift(formula, history, { truth }, context);
  if (!refutation) return verdict;
  const proof = yield* truth ? cubeProof(formula, verdict.strategy!, meter) : refutation.finish();
  return { truth, move: firstMove(formula, verdict.strategy!), proof };
}
