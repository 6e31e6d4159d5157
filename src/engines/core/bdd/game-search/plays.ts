/**
 * The winners' strategies in the positions of a game search, as one decision diagram. A result of the search is an
 * edge of it plus the truth value, and edge 0 says that the game is already decided.
 */
import { NodeTable, HIGH, LOW } from '../../../../diagrams/node-table.js';
import type { Variable } from '../../../../formula/literal.js';
import type { Meter, Task } from '../../../../work/task.js';

const DECIDED = 0;
const UNPLAYED = 1;

export class Plays {
  /** The result of the whole game. */
  root = DECIDED;
  private readonly table: NodeTable;

  constructor(budget: number, meter: Meter) {
    this.table = new NodeTable(budget, meter);
  }

  /** The result where the variable's player wins with this value, which leads to `result`. */
  choose(variable: Variable, value: number, result: number): number {
    return this.node(variable, value, result & ~1, UNPLAYED) | (result & 1);
  }

  /** The result where the variable's player loses: to `result` with this value, and to `other` with the other. */
  answer(variable: Variable, value: number, result: number, other: number): number {
    // Once the game is decided any moves will do, and so will those that the other value needs.
    if (result === other || other >> 1 === DECIDED) return result;
    if (result >> 1 === DECIDED) return other;
    return this.node(variable, value, result & ~1, other & ~1) | (result & 1);
  }

  /** What the root reaches, as `Hints` has it. */
  *list(): Task<Int32Array> {
    const { table } = this;
    // A node is made after its children.
    const reached = (yield* table.reach([this.root])).sort();
    const numbers = new Int32Array(table.capacity);
    const numberOf = (edge: number): number =>
      edge === UNPLAYED ? 0 : edge === DECIDED ? 1 : numbers[edge >> 1];
    const plays = new Int32Array(3 * reached.length);
    for (let i = 0; i < reached.length; i++) {
      const at = reached[i] << 2;
      numbers[reached[i]] = 2 + i;
      plays[3 * i] = table.nodes[at];
      plays[3 * i + 1] = numberOf(table.nodes[at + LOW]);
      plays[3 * i + 2] = numberOf(table.nodes[at + HIGH]);
      if (table.meter.spend(3)) yield;
    }
    return plays;
  }

  private node(variable: Variable, value: number, edge: number, other: number): number {
    this.table.meter.ticks += 6;
    return value === 1 ? this.table.find(variable, other, edge) : this.table.find(variable, edge, other);
  }
}
