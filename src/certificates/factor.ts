/** Splits wide gates into gates of two operands, so that pairs which several of them hold are built once. */
import { Heap } from '../collections/heap.js';
import { Circuit } from '../formula/circuit.js';
import { type Literal, positive } from '../formula/literal.js';
import type { Meter, Task } from '../work/task.js';
import type { Strategy } from './strategy.js';

/** Looks for pairs until the meter reads `end`. It adds them to the given circuit, and returns a new one. */
export function* factor({ player, circuit, functions }: Strategy, end: number, meter: Meter): Task<Strategy> {
  const used = circuit.cone(functions);
  const wide = new Map<number, Set<Literal>>();
  const holders = new Map<Literal, Set<Set<Literal>>>();
  const queue = new Heap();
  const hold = (edge: Literal, gate: Set<Literal>): void => {
    if (!holders.has(edge)) holders.set(edge, new Set());
    queue.ensure(edge + 1);
    queue.setScore(edge, holders.get(edge)!.add(gate.add(edge)).size);
    queue.insert(edge);
  };
  for (let node = circuit.inputCount + 1; node < used.length && meter.ticks < end; node++) {
    const operands = circuit.operandsOf(node);
    if (!used[node] || operands.length === 2) continue;
    wide.set(node, new Set());
    for (const operand of operands) hold(operand, wide.get(node)!);
    if (meter.spend(15 * operands.length)) yield;
  }

  // The commonest operand is joined with its commonest companion.
  while (queue.size > 0 && meter.ticks < end) {
    const edge = queue.pop();
    const gates = holders.get(edge)!;
    const companion = commonestCompanion(edge, gates, meter);
    if (meter.due) yield;
    if (companion === undefined) continue;
    const pair = circuit.and(edge, companion);
    for (const gate of gates) {
      if (!gate.has(companion)) continue;
      for (const member of [edge, companion]) {
        gate.delete(member);
        holders.get(member)!.delete(gate);
      }
      hold(pair, gate);
    }
    for (const member of [edge, companion]) queue.setScore(member, holders.get(member)!.size);
    queue.insert(edge);
  }

  const target = new Circuit(circuit.inputCount);
  const images = new Int32Array(circuit.nodeCount).map((_, node) =>
    circuit.isGate(node) ? -1 : positive(node),
  );
  const imageOf = (edge: Literal): Literal => images[edge >> 1] ^ (edge & 1);
  for (const pending = Array.from(functions, (edge) => edge >> 1).reverse(); pending.length > 0;) {
    const node = pending[pending.length - 1];
    if (images[node] >= 0) {
      pending.pop();
      continue;
    }
    const operands = [...(wide.get(node) ?? circuit.operandsOf(node))];
    const waiting = pending.length;
    for (const operand of operands) if (images[operand >> 1] < 0) pending.push(operand >> 1);
    if (pending.length === waiting) images[node] = target.andAll(operands.map(imageOf));
    if (meter.spend(10 + 3 * operands.length)) yield;
  }
  return { player, circuit: target, functions: functions.map(imageOf) };
}

/** Nothing unless two of the gates hold it. */
function commonestCompanion(edge: Literal, gates: Set<Set<Literal>>, meter: Meter): Literal | undefined {
  if (gates.size < 2) return undefined;
  const counts = new Map<Literal, number>();
  let [best, most] = [edge, 1];
  for (const gate of gates) {
    for (const other of gate) {
      const count = (counts.get(other) ?? 0) + 1;
      counts.set(other, count);
      if (count > most && other !== edge) [best, most] = [other, count];
    }
    meter.ticks += 5 + 3 * gate.size;
  }
  return best === edge ? undefined : best;
}
