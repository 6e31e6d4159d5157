/** A variable that occurs in one sign only takes the value that its player prefers. */
import { negative, positive } from '../../formula/literal.js';
import type { Task } from '../../work/task.js';
import type { Workbench } from '../workbench.js';

export function* pureLiterals({ store, propagator }: Workbench): Task<void> {
  while (!store.isSettled) {
    const agenda = store.agenda('pure');
    let variable = agenda.take();
    if (variable === 0) return;
    for (; variable !== 0; variable = agenda.take()) {
      const hasPositive = store.count[positive(variable)] > 0;
      const hasNegative = store.count[negative(variable)] > 0;
      if (hasPositive !== hasNegative && store.isOpen(variable))
        propagator.assign((hasPositive ? positive(variable) : negative(variable)) ^ store.playerOf(variable));
      store.meter.ticks += 2;
    }
    yield* propagator.run();
  }
}
