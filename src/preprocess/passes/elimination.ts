/**
 * Variable elimination that lets the formula grow only a little, cheapest variable first. With gate
 * substitution, a defined variable goes with fewer resolvents, and also when inner variables share its clauses.
 */
import { Heap } from '../../collections/heap.js';
import type { Variable } from '../../formula/literal.js';
import { EXISTS } from '../../formula/prefix.js';
import type { Task } from '../../work/task.js';
import { selectGate } from '../definitions.js';
import { Resolver } from '../resolver.js';
import type { Workbench } from '../workbench.js';

/** A variable with more pairs of clauses than this is not tried. */
const MAX_PAIRS = 10_000;

export function variableElimination(workbench: Workbench): Task<void> {
  return eliminateWhere(workbench, 'elimination', (resolver, variable) => resolver.selectOuterSide(variable));
}

export function gateSubstitution(workbench: Workbench): Task<void> {
  return eliminateWhere(workbench, 'gate-substitution', selectGate);
}

function* eliminateWhere(
  { store, options, propagator, subsumer }: Workbench,
  name: string,
  select: (resolver: Resolver, variable: Variable) => boolean,
): Task<void> {
  const resolver = new Resolver(store);
  const queue = new Heap(store.variableCount + 1);
  const pairsOf = (variable: Variable): number => store.count[2 * variable] * store.count[2 * variable + 1];
  while (!store.isSettled) {
    if (queue.size === 0) {
      const agenda = store.agenda(name);
      for (let variable = agenda.take(); variable !== 0; variable = agenda.take()) {
        if (store.playerOf(variable) !== EXISTS || !store.isOpen(variable) || !store.occurs(variable))
          continue;
        queue.setScore(variable, -pairsOf(variable));
        queue.insert(variable);
      }
      if (queue.size === 0) return;
    }
    if (store.meter.spend(20)) yield;
    const variable = queue.pop();
    if (!store.occurs(variable) || pairsOf(variable) > MAX_PAIRS || !select(resolver, variable)) continue;
    if (!resolver.growsAtMost(options.extraClauses, options.extraLiterals, options.longestResolvent))
      continue;
    resolver.eliminate();
    yield* subsumer.run();
    if (propagator.hasWork) yield* propagator.run();
  }
}
