/** A formula as the constraints that its author wrote: clauses, or the conjuncts of a circuit's output. */
import { IntVector } from '../../collections/int-vector.js';

import { clauseOf, type Formula, type Matrix, signedNumber } from '../../formula/formula.js';
import { negative, positive } from '../../formula/literal.js';
import { EXISTS } from '../../formula/prefix.js';
import { convert } from '../../transform/convert.js';
import type { Meter, Task } from '../../work/task.js';
import { closed } from './variants.js';

export const CORE_FORMATS = ['qdimacs', 'qcir', 'infix'] as const;
export type CoreFormat = (typeof CORE_FORMATS)[number];

/** Constraints are known by their index. */
export interface Constraints {
  readonly count: number;
  /** The format that they came in. */
  readonly format: CoreFormat;
  readonly declared: Formula['declared'];
  /**
   * The formula with just these constraints. Each of the `switched` ones binds only if a new outermost
   * existential is true; those are the variables from 1 on, in order.
   */
  formulaWith(fixed: readonly number[], switched: readonly number[], meter: Meter): Task<Formula>;
  /** A clause's signed numbers, or a conjunct's name. */
  describe(index: number): number[] | string;
  /** The formula with just these constraints, in its author's numbers and names. */
  lines(chosen: readonly number[], format: CoreFormat, meter: Meter): Task<Iterable<string>>;
}

export class Clauses implements Constraints {
  readonly format = 'qdimacs';
  readonly count: number;
  readonly declared: Formula['declared'];

  constructor(private readonly formula: Formula) {
    this.count = formula.clauseCount;
    this.declared = formula.declared;
  }

  /** Leaves out the variables that these clauses lack, since every move would have to set them. */
  *formulaWith(fixed: readonly number[], switched: readonly number[], meter: Meter): Task<Formula> {
    const { formula } = this;
    const matrix = yield* this.matrixWith(fixed, switched, meter);
    const { literals } = matrix;
    const shift = switched.length;
    const renamed = new Int32Array(formula.variableCount + shift + 1);
    for (const literal of literals) renamed[literal >> 1] = 1;
    let variableCount = 0;
    const runs = [{ player: EXISTS, first: 1 - shift, last: 0 } as const, ...formula.blocks].map(
      ({ player, first, last }) => {
        const before = variableCount;
        for (let at = first + shift; at <= last + shift; at++) renamed[at] &&= positive(++variableCount);
        return { player, size: variableCount - before };
      },
    );
    for (let i = 0; i < literals.length; i++) literals[i] = renamed[literals[i] >> 1] | (literals[i] & 1);
    return { ...closed(runs, variableCount), ...matrix, declared: formula.declared };
  }

  private *matrixWith(fixed: readonly number[], switched: readonly number[], meter: Meter): Task<Matrix> {
    const { formula } = this;
    const shift = switched.length;
    const [starts, literals] = [new IntVector(), new IntVector()];
    starts.push(0);
    for (const [at, index] of switched.concat(fixed).entries()) {
      if (at < shift) literals.push(negative(at + 1));
      for (let i = formula.starts[index]; i < formula.starts[index + 1]; i++)
        literals.push(formula.literals[i] + 2 * shift);
      if (meter.spend(10 + literals.length - starts.last())) yield;
      starts.push(literals.length);
    }
    return { clauseCount: starts.length - 1, starts: starts.view(), literals: literals.view() };
  }

  describe(index: number): number[] {
    return Array.from(clauseOf(this.formula, index), (literal) => signedNumber(this.formula, literal));
  }

  *lines(chosen: readonly number[], format: CoreFormat, meter: Meter): Task<Iterable<string>> {
    const core = { ...this.formula, ...(yield* this.matrixWith(chosen, [], meter)) };
    return yield* convert(core, { to: format, gates: false }, meter);
  }
}
