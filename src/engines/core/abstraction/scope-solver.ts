/** What one scope knows: a SAT solver over its inputs, in which the nodes of outer scopes are assumptions. */
import { IntMap } from '../../../collections/int-map.js';
import { IntVector } from '../../../collections/int-vector.js';
import { type Literal, positive, type Variable } from '../../../formula/literal.js';
import { SatSolver } from '../../../sat/solver.js';
import { type Task, within } from '../../../work/task.js';
import type { ScopeTree, Scope } from './scope-tree.js';
import { PolarEncoder, UNFINISHED } from './polar-encoder.js';

export class ScopeSolver {
  readonly solver: SatSolver;
  readonly encoder: PolarEncoder;
  isRefined = false;

  /** Between the solver's variables and the nodes that they stand for: own inputs and outer nodes. */
  private readonly variables = new IntMap();
  private readonly nodes = new IntMap();
  private readonly inputVariables: Variable[] = [];
  /** Outermost first, so that successive calls share assumptions and cores lean outwards. */
  private readonly outer: { node: number; variable: Variable }[] = [];
  private sortedCount = 0;
  private constraintCount = 0;
  private readonly assumptions = new IntVector();
  private latestCallTicks = 0;
  /** Ticks that may still be spent on shrinking cores. */
  private credit = 0;

  constructor(
    private readonly tree: ScopeTree,
    private readonly scope: Scope,
    private readonly minimisePercent: number,
  ) {
    this.solver = new SatSolver(tree.meter);
    this.encoder = new PolarEncoder(tree, this.solver, scope.index, (edge) => this.leafLiteral(edge));
  }

  /** Makes a move, with the `fixed` literals in it, that escapes all known losses. False if there is none. */
  *move(fixed: readonly Literal[]): Task<boolean> {
    const { tree, scope, solver, inputVariables } = this;
    const { meter } = tree;
    while (inputVariables.length < scope.inputs.length) {
      inputVariables.push(this.leafLiteral(positive(scope.inputs[inputVariables.length])) >> 1);
      if (meter.due) yield;
    }
    while (this.constraintCount < scope.constraints.length) {
      if (this.encoder.require(scope.constraints[this.constraintCount])) this.constraintCount++;
      if (meter.due) yield;
    }
    this.gatherAssumptions(fixed);
    const before = meter.ticks;
    const found = yield* solver.solve(this.assumptions.view());
    this.latestCallTicks = meter.ticks - before;
    this.credit += (this.latestCallTicks * this.minimisePercent) / 100;
    if (found) this.playModel();
    return found;
  }

  /** After a failed `move`: edges that hold now, and under which there is never a move. */
  *explain(): Task<Literal[]> {
    const core = yield* this.minimise(this.solver.failedAssumptions());
    return core.map((literal) => 2 * this.nodes.get(literal >> 1) + (literal & 1));
  }

  /** Learns that the scope's player loses wherever all these edges hold. */
  *refine(reason: readonly Literal[]): Task<void> {
    this.isRefined = true;
    const clause: Literal[] = [];
    while (!this.negateInto(clause, reason)) yield;
    this.solver.addClause(clause);
  }

  private negateInto(clause: Literal[], reason: readonly Literal[]): boolean {
    while (clause.length < reason.length) {
      const literal = this.encoder.literalFor(reason[clause.length] ^ 1);
      if (literal !== UNFINISHED) clause.push(literal);
      if (this.tree.meter.due) return false;
    }
    return true;
  }

  private leafLiteral(edge: Literal): Literal {
    const node = edge >> 1;
    let variable = this.variables.get(node);
    if (variable === 0) {
      variable = this.solver.newVariable();
      this.variables.set(node, variable);
      this.nodes.set(variable, node);
      if (this.tree.scopeOf[node] < this.scope.index) this.outer.push({ node, variable });
    }
    return 2 * variable + (edge & 1);
  }

  private gatherAssumptions(fixed: readonly Literal[]): void {
    const { tree, outer, assumptions } = this;
    if (this.sortedCount < outer.length) outer.sort((a, b) => tree.scopeOf[a.node] - tree.scopeOf[b.node]);
    this.sortedCount = outer.length;
    assumptions.clear();
    for (let i = 0; i < outer.length; i++)
      assumptions.push(2 * outer[i].variable + 1 - tree.evaluate(outer[i].node));
    for (const literal of fixed) assumptions.push(this.leafLiteral(literal));
    tree.meter.ticks += 100 + 2 * assumptions.length;
  }

  private playModel(): void {
    const { tree, scope, solver, inputVariables } = this;
    for (let i = 0; i < inputVariables.length; i++)
      tree.values[scope.inputs[i]] = solver.modelValue(positive(inputVariables[i])) ? 1 : 0;
    tree.commitMove(scope);
    tree.meter.ticks += inputVariables.length;
  }

  /** Tries to do without one literal after another, innermost first, for as long as the credit lasts. */
  private *minimise(core: Literal[]): Task<Literal[]> {
    if (core.length < 2 || this.credit <= 0) return core;
    const { solver } = this;
    const { meter } = this.tree;
    const among = (literals: Literal[]): ((literal: Literal) => boolean) => {
      const members = new Set(literals);
      return (literal) => members.has(literal);
    };
    let untried = Array.from(this.assumptions.view().filter(among(core)));
    const needed: Literal[] = [];
    while (untried.length > 0 && this.credit > 0) {
      const before = meter.ticks;
      const candidate = untried.pop()!;
      const trial = solver.solve([...untried, ...needed]);
      if ((yield* within(trial, meter, 2 * this.latestCallTicks + 1000)) !== false) needed.push(candidate);
      else untried = untried.filter(among(solver.failedAssumptions()));
      meter.ticks += 50 + 2 * core.length;
      this.credit -= meter.ticks - before;
    }
    return [...untried, ...needed];
  }
}
