import { type Proof, ProofLog } from '../../../certificates/proof.js';
import type { Literal } from '../../../formula/literal.js';
import { FORALL } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';
import type { Derivation } from './derivation.js';
import type { ConstraintForm } from './constraint-form.js';
import { type Listener, replay } from './replay.js';
import type { Defeat } from './solver.js';

/** The derivation of a defeat as a Q-resolution proof. */
export function* proofOf(
  form: ConstraintForm,
  derivation: Derivation,
  defeat: Defeat,
  meter: Meter,
): Task<Proof> {
  const truth = defeat.loser === FORALL;
  const log = new ProofLog();
  const add = (literals: readonly Literal[], left?: number, right?: number): number =>
    log.add(truth ? literals.map((literal) => literal ^ 1) : literals, left, right);
  const listener: Listener<number> = {
    axiom: (literals) => add(literals),
    resolve: (literals, left, right) => add(literals, left.note, right.note),
    reduce: (literals, _, before) => add(literals, before),
  };
  return yield* log.trim(yield* replay(derivation, form.rank, defeat, listener, meter), truth, meter);
}
