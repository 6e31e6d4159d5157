/**
 * Expansion refinement (Tentrup, "On Expansion and Resolution in CEGAR Based QBF Solving", 2017): a refuted
 * existential scope takes in a copy of all that lies below it, with the universal moves that refuted it.
 */
import { IntMap } from '../../../collections/int-map.js';
import { type Literal, positive } from '../../../formula/literal.js';
import { FORALL } from '../../../formula/prefix.js';
import type { Task } from '../../../work/task.js';
import type { ScopeTree, Scope } from './scope-tree.js';
import { PolarEncoder } from './polar-encoder.js';
import type { ScopeSolver } from './scope-solver.js';

/** An existential scope's answer to one sequence of universal moves. Expansions that begin alike share it. */
class Copy {
  /** By input: its literal in the solver. */
  readonly literals = new IntMap();
  /** By the next universal scope and its move. */
  readonly successors = new Map<string, Copy>();
  constraintCount = 0;
}

export class InnerCopies {
  private readonly root = new Copy();

  constructor(
    private readonly tree: ScopeTree,
    private readonly scope: Scope,
    private readonly owner: ScopeSolver,
  ) {}

  /** Copies the subtree of a child under the latest move of each universal scope in it. */
  *add(child: Scope): Task<void> {
    const { tree, scope, owner } = this;
    const copies = new Map([[scope.index, this.root]]);
    const encoder = new PolarEncoder(tree, owner.solver, scope.index + 1, (edge) =>
      this.leafLiteral(edge, copies),
    );
    const pending = [child];
    for (const universal of pending) {
      const [existential] = universal.children;
      const copy = this.successor(copies.get(universal.parent!.index)!, universal);
      copies.set(existential.index, copy);
      while (copy.constraintCount < existential.constraints.length) {
        if (encoder.require(existential.constraints[copy.constraintCount])) copy.constraintCount++;
        if (tree.meter.due) yield;
      }
      if (tree.meter.due) yield;
      for (const next of existential.children) pending.push(next);
    }
  }

  private successor({ successors }: Copy, { index, inputs }: Scope): Copy {
    const key = `${index}:${inputs.map((input) => this.tree.values[input]).join('')}`;
    this.tree.meter.ticks += 100 + 3 * inputs.length;
    if (!successors.has(key)) successors.set(key, new Copy());
    return successors.get(key)!;
  }

  private leafLiteral(edge: Literal, copies: Map<number, Copy>): Literal {
    const { tree, owner } = this;
    const node = edge >> 1;
    const index = tree.scopeOf[node];
    if (index <= this.scope.index) return owner.encoder.literalFor(edge);
    if (tree.scopes[index].player === FORALL) return tree.values[node] ^ (edge & 1);
    const { literals } = copies.get(index)!;
    if (literals.get(node) === 0) literals.set(node, positive(owner.solver.newVariable()));
    return literals.get(node) ^ (edge & 1);
  }
}
