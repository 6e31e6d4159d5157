/**
 * The positions of a game: what is left of the matrix after the first moves, as an edge of a hash-consed circuit.
 * Histories that leave the same circuit share one position, so it is searched once.
 */
import { IntMap } from '../collections/int-map.js';
import { IntVector } from '../collections/int-vector.js';
import type { Circuit } from '../formula/circuit.js';
import { FALSE, type Literal, TRUE, type Variable } from '../formula/literal.js';
import { EXISTS, type Prefix } from '../formula/prefix.js';
import { GaveUp } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';

export type Position = Literal;

const UNKNOWN = -1;
const MAX_OPERANDS = 2 ** 27;

export class Positions {
  /** By node: the first variable that it reads. */
  private readonly firsts = new IntVector();
  /** At `2 * node + value`: the node with its first variable set to that value. */
  private readonly cofactors = new IntVector();
  /** By position: one more than its truth, where known. */
  private readonly truths = new IntMap();

  constructor(
    private readonly prefix: Prefix,
    private readonly circuit: Circuit,
    private readonly meter: Meter,
  ) {
    this.indexNewNodes();
  }

  /** The next variable that matters. For a constant, it is one past the last. */
  variableAt(position: Position): Variable {
    return this.firsts.data[position >> 1];
  }

  /** The position after that variable gets the value 0 or 1. */
  *after(position: Position, value: number): Task<Position> {
    const pending = [position >> 1];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      if (this.cofactors.data[2 * node + value] !== UNKNOWN) pending.pop();
      else this.expand(node, value, pending);
      if (this.meter.due) yield;
    }
    return this.cofactors.data[2 * (position >> 1) + value] ^ (position & 1);
  }

  /** Whether the existential player wins from here. A player who has found a winning value looks no further. */
  *isTrue(root: Position): Task<boolean> {
    const pending = [root];
    while (pending.length > 0) {
      const position = pending[pending.length - 1];
      if (this.known(position) !== undefined) {
        pending.pop();
        continue;
      }
      const wanted = this.prefix.player[this.variableAt(position)] === EXISTS;
      let next = yield* this.after(position, 0);
      if (this.known(next) === !wanted) next = yield* this.after(position, 1);
      const truth = this.known(next);
      if (truth === undefined) pending.push(next);
      else this.truths.set(position, 1 + Number(truth));
      if (this.meter.spend(30)) yield;
    }
    return this.known(root)!;
  }

  private known(position: Position): boolean | undefined {
    if (position === FALSE || position === TRUE) return position === TRUE;
    const truth = this.truths.get(position);
    return truth === 0 ? undefined : truth === 2;
  }

  /** Computes a gate's cofactor if those of its operands are ready, and else schedules them. */
  private expand(node: number, value: number, pending: number[]): void {
    const variable = this.firsts.data[node];
    const waiting = pending.length;
    const operands = this.circuit.operandsOf(node).map((edge) => {
      if (this.variableAt(edge) !== variable) return edge;
      const cofactor = this.cofactors.data[2 * (edge >> 1) + value];
      if (cofactor === UNKNOWN) pending.push(edge >> 1);
      return cofactor ^ (edge & 1);
    });
    this.meter.ticks += 25 + 4 * operands.length;
    if (pending.length > waiting) return;
    const cofactor = this.circuit.andAll(operands);
    this.indexNewNodes();
    this.cofactors.data[2 * node + value] = cofactor;
  }

  private indexNewNodes(): void {
    const { circuit, firsts, cofactors } = this;
    if (circuit.operands.length > MAX_OPERANDS) throw new GaveUp('the game has too many positions to search');
    for (let node = firsts.length; node < circuit.nodeCount; node++) {
      const isInput = node > 0 && !circuit.isGate(node);
      let first = isInput ? node : this.prefix.variableCount + 1;
      for (let i = circuit.starts.data[node]; i < circuit.starts.data[node + 1]; i++) {
        first = Math.min(first, this.variableAt(circuit.operands.data[i]));
      }
      firsts.push(first);
      cofactors.push(isInput ? FALSE : UNKNOWN);
      cofactors.push(isInput ? TRUE : UNKNOWN);
    }
  }
}
