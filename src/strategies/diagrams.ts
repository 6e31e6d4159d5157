/** Turns circuits into decision diagrams. */
import type { Bdd } from '../diagrams/bdd.js';
import type { Edge } from '../diagrams/node-table.js';
import type { Circuit } from '../formula/circuit.js';
import { FALSE, type Literal, positive, TRUE } from '../formula/literal.js';
import type { Task } from '../work/task.js';

/** It collects garbage on the way, so `keep` must hold every other edge that the caller still needs. */
export function* diagramsOf(
  bdd: Bdd,
  circuit: Circuit,
  roots: readonly Literal[],
  keep: Iterable<Edge>,
): Task<Edge[]> {
  const used = circuit.cone(roots);
  const images = new Int32Array(circuit.nodeCount);
  const imageOf = (edge: Literal): Edge => images[edge >> 1] ^ (edge & 1);
  for (let node = 1; node < images.length; node++) {
    if (!used[node]) continue;
    const operands = Array.from(circuit.operandsOf(node), imageOf);
    images[node] = circuit.isGate(node) ? yield* conjoin(bdd, operands) : bdd.literal(positive(node));
    if (bdd.meter.spend(20)) yield;
    if (bdd.crowded) yield* bdd.collect([...images, ...keep]);
  }
  return roots.map(imageOf);
}

/** From the bottom of the order upwards, so that each step adds to the top of the result. */
export function* conjoin(bdd: Bdd, edges: readonly Edge[]): Task<Edge> {
  let all = TRUE;
  for (const edge of edges.toSorted((a, b) => bdd.levelOf(b) - bdd.levelOf(a))) {
    all = yield* bdd.and(all, edge);
    if (all === FALSE) break;
  }
  return all;
}
