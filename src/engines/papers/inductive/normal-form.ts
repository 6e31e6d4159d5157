/**
 * The inductive normal form of Beristain Oliden's thesis (2025). A formula is a constant or
 * `(v or ifFalse) and (not v or ifTrue) and rest`, where the three parts hold only variables before `v`.
 * That is a clause diagram over the formula's own literals, but one that looks for no subsumed clauses.
 */
import { ClauseDiagram, EMPTY_CLAUSE, NO_CLAUSES } from '../../../diagrams/clause-diagram.js';
import type { Edge } from '../../../diagrams/node-table.js';
import { UNKNOWN } from '../../../diagrams/operations.js';
import type { Variable } from '../../../formula/literal.js';
import type { OptionValues } from '../../../work/options.js';
import type { Meter, Task } from '../../../work/task.js';
import type { OPTIONS } from './options.js';

const AND = 1;
const OR = 2;

export class NormalForm extends ClauseDiagram {
  constructor(
    private readonly options: OptionValues<typeof OPTIONS>,
    meter: Meter,
  ) {
    super(options.nodes, meter);
  }

  and(a: Edge, b: Edge): Task<Edge> {
    return this.run(AND, a, b);
  }

  or(a: Edge, b: Edge): Task<Edge> {
    return this.run(OR, a, b);
  }

  protected execute(operation: number, a: Edge, b: Edge): Edge {
    return operation === AND ? this.conjoin(a, b) : this.disjoin(a, b);
  }

  private conjoin(first: Edge, second: Edge): Edge {
    const a = first < second ? first : second;
    const b = first < second ? second : first;
    if (a === NO_CLAUSES || a === b) return b;
    if (a === EMPTY_CLAUSE) return a;
    const known = this.begin(AND, a, b, 0);
    if (known !== UNKNOWN) return known;
    const variable = Math.max(this.labelOf(a), this.labelOf(b)) >> 1;
    const rest = this.conjoin(this.withoutTop(a, variable), this.withoutTop(b, variable));
    if (rest === EMPTY_CLAUSE && this.options.simplify) return this.end(rest);
    const ifFalse = this.conjoin(this.branchOf(a, 2 * variable), this.branchOf(b, 2 * variable));
    const ifTrue = this.conjoin(this.branchOf(a, 2 * variable + 1), this.branchOf(b, 2 * variable + 1));
    return this.end(this.make(variable, ifFalse, ifTrue, rest));
  }

  /** Without shortcuts, a formula that lacks the variable goes into all three parts, not only into the rest. */
  private branchOf(edge: Edge, label: number): Edge {
    const spreads = !this.options.shortcuts && this.labelOf(edge) >> 1 !== label >> 1;
    return spreads ? edge : this.withTop(edge, label);
  }

  private disjoin(first: Edge, second: Edge): Edge {
    const a = first < second ? first : second;
    const b = first < second ? second : first;
    if (a === EMPTY_CLAUSE || a === b) return b;
    if (a === NO_CLAUSES) return a;
    const known = this.begin(OR, a, b, 0);
    if (known !== UNKNOWN) return known;
    const variable = Math.max(this.labelOf(a), this.labelOf(b)) >> 1;
    const rest = this.disjoin(this.withoutTop(a, variable), this.withoutTop(b, variable));
    if (rest === EMPTY_CLAUSE && this.options.simplify) return this.end(rest);
    const ifFalse = this.disjoinBranch(a, b, 2 * variable);
    return this.end(this.make(variable, ifFalse, this.disjoinBranch(a, b, 2 * variable + 1), rest));
  }

  private disjoinBranch(a: Edge, b: Edge, label: number): Edge {
    const branchA = this.withTop(a, label);
    const branchB = this.withTop(b, label);
    const fromB = this.disjoin(this.withoutTop(a, label >> 1), branchB);
    if (branchA === NO_CLAUSES) return fromB;
    const wholeB = this.conjoin(branchB, this.withoutTop(b, label >> 1));
    return this.conjoin(this.disjoin(branchA, wholeB), fromB);
  }

  private make(variable: Variable, ifFalse: Edge, ifTrue: Edge, rest: Edge): Edge {
    if (!this.options.simplify) return this.assemble(variable, ifFalse, ifTrue, rest);
    if (ifFalse === ifTrue) return this.conjoin(ifTrue, rest);
    const unlessImplied = ifFalse === rest ? NO_CLAUSES : ifFalse;
    return this.assemble(variable, unlessImplied, ifTrue === rest ? NO_CLAUSES : ifTrue, rest);
  }
}
