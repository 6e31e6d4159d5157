/** The Q-resolution steps behind the clauses of the store. */
import { type Proof, ProofLog } from '../../../certificates/proof.js';
import { IntVector } from '../../../collections/int-vector.js';
import { clauseOf, type Formula } from '../../../formula/formula.js';
import { EXISTS } from '../../../formula/prefix.js';
import type { Clause, ClauseStore } from '../../../preprocess/store.js';
import type { Task } from '../../../work/task.js';

export class Refutation {
  private readonly log = new ProofLog();
  /** By clause of the store: the step that derives it. */
  private readonly steps = new IntVector();
  private emptyStep = 0;

  constructor(private readonly store: ClauseStore) {}

  /** The store must be freshly loaded from the formula. */
  *addInputs(formula: Formula): Task<void> {
    const { store, log } = this;
    for (let clause = 0; clause < formula.clauseCount; clause++) {
      const given = clauseOf(formula, clause);
      if (store.size[clause] === 0 && given.some((literal) => store.playerOf(literal >> 1) === EXISTS)) {
        // The store has left it out, as a repeat of an earlier clause.
        this.steps.push(0);
        continue;
      }
      const input = log.add(given);
      this.note(
        clause,
        given.length === store.size[clause] ? input : log.add(store.literalsOf(clause), input),
      );
      if (store.meter.spend(given.length)) yield;
    }
  }

  readonly addResolvent = (resolvent: Clause, left: Clause, right: Clause): void => {
    const { data } = this.steps;
    this.note(resolvent, this.log.add(this.store.literalsOf(resolvent), data[left], data[right]));
  };

  finish(): Task<Proof> {
    return this.log.trim(this.emptyStep, false, this.store.meter);
  }

  private note(clause: Clause, step: number): void {
    this.steps.push(step);
    this.store.meter.ticks += 10;
    if (this.store.size[clause] === 0) this.emptyStep = step;
  }
}
