/** Finds a circuit's gate by its operands, so that no gate is stored twice. */
import { copyInto } from '../collections/copy.js';
import { hashRange } from '../collections/hash.js';
import type { IntVector } from '../collections/int-vector.js';
import { sortRange } from '../collections/sort.js';
import { FALSE, type Literal, TRUE } from './literal.js';

export class GateTable {
  private slots = new Int32Array(64);

  constructor(
    private readonly firstGate: number,
    private readonly starts: IntVector,
    private readonly operands: IntVector,
  ) {}

  gateOver({ data, length }: IntVector): Literal {
    const { operands } = this;
    operands.reserve(length);
    const own = operands.data;
    for (let i = 0, at = operands.length; i < length; i++) own[at++] = data[i];
    operands.length += length;
    return this.closeGate();
  }

  /** Turns the operands pushed since the last gate into a gate, unless a constant or an older node will do. */
  closeGate(): Literal {
    const { operands, starts } = this;
    const { data } = operands;
    const node = starts.length - 1;
    const start = starts.data[node];
    const pushed = operands.length;
    operands.length = start;
    sortRange(data, start, pushed);
    let end = start;
    for (let i = start, previous = TRUE; i < pushed; i++) {
      const operand = data[i];
      if (operand === (previous ^ 1)) return FALSE;
      if (operand !== previous) data[end++] = previous = operand;
    }
    if (end - start < 2) return end === start ? TRUE : data[start];

    const slot = this.findSlot(start, end);
    if (this.slots[slot] !== 0) return this.slots[slot] << 1;
    this.slots[slot] = node;
    operands.length = end;
    starts.push(end);
    if (2 * (node + 1 - this.firstGate) > this.slots.length) this.rehash(0);
    return node << 1;
  }

  /** Files every gate anew, with room for this many gates in all. */
  rehash(expected: number): void {
    const nodeCount = this.starts.length - 1;
    const gateCount = Math.max(expected, nodeCount - this.firstGate);
    this.slots = new Int32Array(1 << (32 - Math.clz32(2 * gateCount + 32)));
    const starts = this.starts.data;
    for (let node = this.firstGate; node < nodeCount; node++) {
      this.slots[this.findSlot(starts[node], starts[node + 1])] = node;
    }
  }

  copyFrom({ slots }: GateTable): void {
    this.slots = new Int32Array(slots.length);
    copyInto(this.slots, slots);
  }

  /** The slot of the gate with the operands in this range, or the free slot where it belongs. */
  private findSlot(start: number, end: number): number {
    const { slots } = this;
    const { data } = this.operands;
    const starts = this.starts.data;
    const mask = slots.length - 1;
    for (let slot = hashRange(data, start, end) & mask; ; slot = (slot + 1) & mask) {
      const node = slots[slot];
      if (node === 0) return slot;
      if (starts[node + 1] - starts[node] !== end - start) continue;
      let i = start;
      while (i < end && data[i] === data[starts[node] + i - start]) i++;
      if (i === end) return slot;
    }
  }
}
