/**
 * The matrix as a conjunction of terms. A term is a BDD or, where the circuit has a disjunction of large parts,
 * a negated conjunction of further terms, so that quantifiers can move inside before the parts are ever joined.
 */
import type { Edge } from '../../../diagrams/node-table.js';
import type { Circuit } from '../../../formula/circuit.js';
import { FALSE, type Literal, TRUE, type Variable } from '../../../formula/literal.js';
import type { Task } from '../../../work/task.js';
import type { Held, Workspace } from './workspace.js';

export interface Leaf extends Held {
  readonly support: readonly Variable[];
  readonly size: number;
  readonly parts?: undefined;
}

/** The negation of the conjunction of its parts. */
interface Junction {
  readonly support: readonly Variable[];
  readonly parts: readonly Term[];
}

export type Term = Leaf | Junction;

/** Bounds the recursion over terms. Deeper disjunctions become BDDs. */
export const DEEPEST_JUNCTION = 60;

/** A junction of so few variables is cheaper as one BDD. */
const NARROW_JUNCTION = 4;

export function isFalse(term: Term): boolean {
  return term.parts === undefined && term.edge === FALSE;
}

export function* leafOf(space: Workspace, edge: Edge): Task<Leaf> {
  const { support, size } = yield* space.bdd.measure(edge);
  return space.hold({ edge, support, size });
}

export function discard(space: Workspace, terms: Iterable<Term>): void {
  for (const term of terms) {
    if (term.parts) discard(space, term.parts);
    else space.release(term);
  }
}

/** The negation of a conjunction, as a conjunction. Like all that follows, it uses up the terms given. */
export function* negated(space: Workspace, parts: readonly Term[]): Task<readonly Term[]> {
  if (parts.some(isFalse)) {
    discard(space, parts);
    return [];
  }
  if (parts.length === 1 && parts[0].parts) return parts[0].parts;
  const support = [...new Set(parts.flatMap((part) => part.support))];
  const junction = { parts, support };
  space.bdd.meter.ticks += 20 + 5 * parts.reduce((sum, part) => sum + part.support.length, 0);
  if (parts.length > 1 && support.length > NARROW_JUNCTION) return [junction];
  const leaf = yield* collapse(space, junction);
  if (leaf.edge !== TRUE) return [leaf];
  space.release(leaf);
  return [];
}

/** The term as one BDD. */
export function* collapse(space: Workspace, term: Term): Task<Leaf> {
  if (term.parts === undefined) return term;
  const leaves: Leaf[] = [];
  for (const part of term.parts) leaves.push(yield* collapse(space, part));
  const product = yield* conjoin(space, inJoiningOrder(space, leaves));
  discard(space, leaves);
  return yield* leafOf(space, product ^ 1);
}

/** Small BDDs from the bottom of the order up, so that each adds little; then the large ones, by size. */
export function inJoiningOrder({ bdd }: Workspace, leaves: Leaf[]): Leaf[] {
  const weight = ({ size }: Leaf): number => Math.max(size, 100);
  return leaves.sort((a, b) => weight(a) - weight(b) || bdd.levelOf(b.edge) - bdd.levelOf(a.edge));
}

export function* conjoin(space: Workspace, factors: readonly Held[]): Task<Edge> {
  const product = space.hold({ edge: factors[0]?.edge ?? TRUE });
  for (let i = 1; i < factors.length && product.edge !== FALSE; i++) {
    product.edge = yield* space.compute((bdd) => bdd.and(product.edge, factors[i].edge));
  }
  space.release(product);
  return product.edge;
}

/** Turns a circuit into terms. A gate's BDD is held until its last reader has it. */
export class TermBuilder {
  private readonly readers: Int32Array;
  private readonly readersLeft: Int32Array;
  private readonly values = new Map<number, Held>();

  constructor(
    private readonly space: Workspace,
    private readonly gates: Circuit,
    output: Literal,
  ) {
    const readers = (this.readers = new Int32Array(gates.nodeCount));
    const starts = gates.starts.data;
    readers[output >> 1] = 1;
    for (let gate = output >> 1; gates.isGate(gate); gate--) {
      if (readers[gate] === 0) continue;
      for (let i = starts[gate]; i < starts[gate + 1]; i++) readers[gates.operands.data[i] >> 1]++;
    }
    this.readersLeft = readers.slice();
  }

  /** The edge as a conjunction, with junctions nested at most `depth` deep. */
  *conjunction(root: Literal, depth: number): Task<Term[]> {
    const { gates, space } = this;
    const terms: Term[] = [];
    for (const pending = [root]; pending.length > 0;) {
      const edge = pending.pop()!;
      const node = edge >> 1;
      const operands = this.readers[node] === 1 && gates.isGate(node) ? gates.operandsOf(node) : undefined;
      if (operands && (edge & 1) === 0) {
        for (const operand of operands) pending.push(operand);
      } else if (operands && depth > 0 && gates.isGate(operands[operands.length - 1] >> 1)) {
        for (const term of yield* negated(space, yield* this.conjunction(edge ^ 1, depth - 1)))
          terms.push(term);
      } else {
        yield* this.evaluate(node);
        const value = this.read(edge);
        if (value !== TRUE) terms.push(yield* leafOf(space, value));
      }
    }
    return terms;
  }

  private *evaluate(root: number): Task<void> {
    const { gates, space, values } = this;
    for (const pending = [root]; pending.length > 0;) {
      const node = pending[pending.length - 1];
      const waiting = pending.length;
      if (!values.has(node)) {
        for (const operand of gates.operandsOf(node)) {
          if (gates.isGate(operand >> 1) && !values.has(operand >> 1)) pending.push(operand >> 1);
        }
        if (pending.length > waiting) continue;
        values.set(node, space.hold({ edge: node === 0 ? FALSE : yield* this.valueOf(node) }));
      }
      pending.pop();
      if (space.bdd.meter.spend(80)) yield;
    }
  }

  private *valueOf(node: number): Task<Edge> {
    const { gates, space } = this;
    const operands = gates.isGate(node) ? [...gates.operandsOf(node)] : [2 * node];
    const inputs = operands.filter((operand) => !gates.isGate(operand >> 1));
    const cube = yield* space.compute((bdd) => bdd.and(bdd.cube(inputs), TRUE));
    if (inputs.length === operands.length) return cube;
    const edges = [cube, ...operands.slice(inputs.length).map((operand) => this.read(operand))];
    const factors = edges.map((edge) => space.hold({ edge }));
    factors.sort((a, b) => space.bdd.levelOf(b.edge) - space.bdd.levelOf(a.edge));
    const product = yield* conjoin(space, factors);
    for (const factor of factors) space.release(factor);
    return product;
  }

  private read(edge: Literal): Edge {
    const value = this.values.get(edge >> 1)!;
    if (--this.readersLeft[edge >> 1] === 0) {
      this.space.release(value);
      this.values.delete(edge >> 1);
    }
    return value.edge ^ (edge & 1);
  }
}
