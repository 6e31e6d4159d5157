/** Carries a reason for a win outwards through a scope of the winner, by putting the winning move into it. */
import { grown, IntVector } from '../../../collections/int-vector.js';
import { FALSE, type Literal, TRUE } from '../../../formula/literal.js';
import type { Task } from '../../../work/task.js';
import type { ScopeTree, Scope } from './scope-tree.js';

export class Projection {
  private scopeIndex = 0;
  private round = 0;
  /** By edge: the last round that took it up as a conjunct. */
  private takenIn = new Float64Array(0);
  /** By gate: its cofactor, and the round for which that holds. */
  private cofactors = new Int32Array(0);
  private cofactoredIn = new Float64Array(0);
  private readonly pending = new IntVector();
  /** By gate: the literal of an input that last made it false, and is likely to again. */
  private deniers = new Int32Array(0);

  constructor(private readonly tree: ScopeTree) {}

  /** The scope's constraints, less the clauses that a literal of its move satisfies: as a rule, most of them. */
  openConstraints({ constraints, index }: Scope): Literal[] {
    const { circuit, values, meter } = this.tree;
    const deniers = (this.deniers = grown(this.deniers, circuit.nodeCount));
    const open: Literal[] = [];
    for (let i = 0; i < constraints.length; i++) {
      const edge = constraints[i];
      if (edge & 1) {
        const denier = deniers[edge >> 1];
        if (values[denier >> 1] !== (denier & 1)) continue;
        if ((deniers[edge >> 1] = this.findDenier(edge >> 1, index)) !== FALSE) continue;
      }
      open.push(edge);
    }
    meter.ticks += constraints.length >> 1;
    return open;
  }

  /** Edges outside the scope that hold just when all the given ones do after its move. Uses up the list. */
  *apply(scope: Scope, conjuncts: Literal[]): Task<Literal[]> {
    const { nodeCount } = this.tree.circuit;
    this.scopeIndex = scope.index;
    this.round++;
    this.pending.clear();
    this.cofactors = grown(this.cofactors, nodeCount);
    this.cofactoredIn = grown(this.cofactoredIn, nodeCount);
    const outer: Literal[] = [];
    while (!this.split(conjuncts, outer)) yield;
    return outer;
  }

  /** A true literal of the scope's inputs whose negation is an operand, or else `FALSE`. */
  private findDenier(node: number, scopeIndex: number): Literal {
    const { circuit, values, scopeOf, meter } = this.tree;
    const start = circuit.starts.data[node];
    const end = circuit.starts.data[node + 1];
    meter.ticks += 1 + ((end - start) >> 2);
    for (let at = start; at < end; at++) {
      const operand = circuit.operands.data[at];
      if (circuit.isGate(operand >> 1)) break;
      if (scopeOf[operand >> 1] === scopeIndex && values[operand >> 1] === (operand & 1)) return operand ^ 1;
    }
    return FALSE;
  }

  /** Moves what is left of the conjuncts to `outer`. False if the meter falls due first. */
  private split(conjuncts: Literal[], outer: Literal[]): boolean {
    const { tree, round, scopeIndex } = this;
    const { circuit, meter } = tree;
    while (conjuncts.length > 0) {
      const edge = conjuncts[conjuncts.length - 1];
      const node = edge >> 1;
      if (edge & 1 && !this.prepare(node)) return false;
      conjuncts.pop();
      if (edge >= this.takenIn.length) this.takenIn = grown(this.takenIn, 2 * circuit.nodeCount);
      if (this.takenIn[edge] === round) continue;
      this.takenIn[edge] = round;
      if (tree.scopeOf[node] < scopeIndex) outer.push(edge);
      else if (!circuit.isGate(node)) continue;
      else if (edge & 1) {
        const rest = this.cofactors[node] ^ 1;
        if (rest !== TRUE) conjuncts.push(rest);
      } else {
        for (let i = circuit.starts.data[node]; i < circuit.starts.data[node + 1]; i++)
          conjuncts.push(circuit.operands.data[i]);
      }
      if (meter.spend(3)) return false;
    }
    return true;
  }

  /** Finds the node's cofactor, if it is a gate that needs one. False if the meter falls due first. */
  private prepare(root: number): boolean {
    const { pending, tree } = this;
    if (pending.length === 0) {
      if (this.imageOf(2 * root) >= 0) return true;
      pending.push(root);
    }
    while (pending.length > 0) {
      if (this.cofactoredIn[pending.last()] === this.round) pending.pop();
      else {
        this.visit(pending.last());
        if (tree.meter.due) return false;
      }
    }
    return true;
  }

  /** Finds the gate's cofactor, or else schedules the operands that it waits for. */
  private visit(node: number): void {
    const { tree, pending } = this;
    const operands = tree.circuit.operands.data;
    const start = tree.circuit.starts.data[node];
    const end = tree.circuit.starts.data[node + 1];
    const height = pending.length;
    let result = TRUE;
    let open = 0;
    let at = start;
    for (; at < end && result !== FALSE; at++) {
      const image = this.imageOf(operands[at]);
      if (image < 0) pending.push(operands[at] >> 1);
      else if (image !== TRUE) {
        result = image;
        open++;
      }
    }
    tree.meter.ticks += at - start;
    if (result === FALSE) pending.length = height;
    else if (pending.length > height) return;
    else if (open > 1) result = this.rebuild(start, end);
    this.cofactors[node] = result;
    this.cofactoredIn[node] = this.round;
  }

  private rebuild(start: number, end: number): Literal {
    const images: Literal[] = [];
    for (let at = start; at < end; at++) {
      const image = this.imageOf(this.tree.circuit.operands.data[at]);
      if (image !== TRUE) images.push(image);
    }
    return this.tree.and(images);
  }

  /** The edge's cofactor, or -1 if that is not yet known. */
  private imageOf(edge: Literal): Literal {
    const { tree } = this;
    const node = edge >> 1;
    if (tree.scopeOf[node] < this.scopeIndex) return edge;
    if (node <= tree.circuit.inputCount) return tree.values[node] ^ (edge & 1);
    return this.cofactoredIn[node] === this.round ? this.cofactors[node] ^ (edge & 1) : -1;
  }
}
