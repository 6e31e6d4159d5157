/**
 * Cases that are answered by constants, so that the functions need not be right there. A case is a conjunction of
 * settled functions, those that rest on no decision, under which one model of the matrix satisfies all clauses.
 */
import type { Formula } from '../../../formula/formula.js';
import { type Literal, positive, TRUE } from '../../../formula/literal.js';
import type { SatSolver } from '../../../sat/solver.js';
import type { Task } from '../../../work/task.js';
import { OPEN } from './clauses.js';
import type { Trail } from './trail.js';

interface Answer {
  /** The variables before this position of the trail keep their functions. */
  readonly settled: number;
  /** By variable: one bit, its value. */
  readonly values: Int32Array;
}

export class Cases {
  /** The work that went into them. */
  ticks = 0;
  private readonly answers: Answer[] = [];

  constructor(
    private readonly formula: Formula,
    private readonly trail: Trail,
    private readonly matrix: SatSolver,
    private readonly keepsAnswers: boolean,
  ) {}

  /** The condition of a new case around the sample, or nothing if the matrix has no model there. */
  *answer(sample: number): Task<Literal | undefined> {
    const { trail, formula } = this;
    const { settled, meter } = trail;
    const given = trail.moveIn(sample);
    for (let position = 0; position < settled; position++)
      given.push(trail.literalIn(sample, trail.literals[position] >> 1));
    if (!(yield* this.matrix.solve(given))) return undefined;

    const needed = new Set<Literal>([TRUE]);
    for (let clause = 0; clause < formula.clauseCount; clause++) {
      const support = this.supportOf(clause, needed);
      if (support !== TRUE) needed.add(support);
      if (meter.spend(3 + formula.starts[clause + 1] - formula.starts[clause])) yield;
    }
    if (this.keepsAnswers) this.answers.push({ settled, values: this.packModel() });
    return trail.circuit.andAll([...needed]);
  }

  /** The functions of the full trail, overruled by the first case whose condition holds. */
  *combine(conditions: readonly Literal[]): Task<Int32Array> {
    const { circuit, meter, literals, universals } = this.trail;
    const functions = this.trail.functions.slice().fill(0, 0, universals + 1);
    for (let index = conditions.length - 1; index >= 0; index--) {
      const { settled, values } = this.answers[index];
      for (let position = settled; position < literals.length; position++) {
        const variable = literals[position] >> 1;
        const value = (values[variable >> 5] >> variable) & 1;
        functions[variable] = circuit.ite(conditions[index], value, functions[variable]);
        if (meter.spend(20)) yield;
      }
    }
    return functions;
  }

  /** An edge that must hold, beside those already needed, for the model to satisfy the clause. */
  private supportOf(clause: number, needed: Set<Literal>): Literal {
    const { formula, trail, matrix } = this;
    let support = TRUE;
    let isSettled = true;
    for (let at = formula.starts[clause]; at < formula.starts[clause + 1]; at++) {
      const literal = formula.literals[at];
      const isFree = trail.functions[literal >> 1] === OPEN || trail.levels[literal >> 1] > 0;
      if (isFree) isSettled = false;
      if (!matrix.modelValue(literal)) continue;
      if (isFree || needed.has(trail.edgeOf(literal))) return TRUE;
      support = trail.edgeOf(literal);
    }
    return isSettled ? TRUE : support;
  }

  private packModel(): Int32Array {
    const { universals, variableCount } = this.trail;
    const values = new Int32Array((variableCount >> 5) + 1);
    for (let variable = universals + 1; variable <= variableCount; variable++)
      if (this.matrix.modelValue(positive(variable))) values[variable >> 5] |= 1 << variable;
    return values;
  }
}
