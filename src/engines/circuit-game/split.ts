/**
 * Miniscoping. A conjunction falls into parts that share no existential variable, and a disjunction into parts
 * that share no universal one. That player has to win every part; the other needs only one.
 */
import type { Circuit } from '../../formula/circuit.js';
import { type Literal, positive } from '../../formula/literal.js';
import { createPrefix, EXISTS, FORALL, type Player, type Prefix } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';
import { Cones } from './cones.js';
import { aimOf, type Game, playerOf } from './game.js';
import { LayeredCircuit } from './layered-circuit.js';

/** Parts copy the gates that they share. Once they are this many times the whole, the rest stays together. */
const MOST_GROWTH = 4;

export interface Part extends Game {
  /** By variable of the part: the formula's variable. */
  readonly origins: Int32Array;
}

/** The player who must win all parts of the output. */
export function defenderOf(output: Literal): Player {
  return output & 1 ? FORALL : EXISTS;
}

/** The output must not be constant. */
export function* split(prefix: Prefix, source: Circuit, output: Literal, meter: Meter): Task<Part[]> {
  const defender = defenderOf(output);
  const cones = new Cones(source, meter);
  let room = MOST_GROWTH * source.nodeCount + 100_000;
  const groups = yield* groupConjuncts(prefix, source, output & ~1, defender, meter);
  const parts: Part[] = [];
  while (groups.length > 0) {
    const nodes = yield* cones.select(room > 0 ? groups.pop()! : groups.splice(0).flat());
    room -= nodes.length + 100;
    const origins = Int32Array.from([0, ...nodes.filter((node) => !source.isGate(node))]);
    const runs = Array.from(origins.subarray(1), (origin) => ({ player: playerOf(prefix, origin), size: 1 }));
    const own = createPrefix(runs);
    const circuit = new LayeredCircuit(own.depth);
    let copied = 0;
    const aim = yield* cones.copy(circuit, () => positive(++copied));
    parts.push({ ...own, circuit, output: aimOf(aim, defender), origins });
  }
  return parts.sort((a, b) => a.circuit.nodeCount - b.circuit.nodeCount);
}

/** The conjuncts of the edge, grouped so that no two groups read the same variable of the defender. */
function* groupConjuncts(
  prefix: Prefix,
  circuit: Circuit,
  aim: Literal,
  defender: Player,
  meter: Meter,
): Task<Literal[][]> {
  const conjuncts: Literal[] = [];
  const spine = new Set([aim]);
  for (const edge of spine) {
    if (edge & 1 || !circuit.isGate(edge >> 1)) conjuncts.push(edge);
    else for (const operand of circuit.operandsOf(edge >> 1)) spine.add(operand);
    if (meter.spend(15)) yield;
  }

  // A union-find forest over the defender's variables. Each node points into it, or to 0 if it reads none.
  const link = new Int32Array(circuit.nodeCount);
  const find = (node: number): number => {
    while (link[node] !== node) node = link[node] = link[link[node]];
    return node;
  };
  const starts = circuit.starts.data;
  const isRead = circuit.cone(conjuncts);
  for (let node = 1; node < circuit.nodeCount; node++) {
    if (!isRead[node]) continue;
    if (!circuit.isGate(node) && prefix.player[node] === defender) link[node] = node;
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      const root = find(circuit.operands.data[i] >> 1);
      if (root !== 0) link[root] = link[node] ||= root;
    }
    if (meter.spend(2 + 2 * (starts[node + 1] - starts[node]))) yield;
  }
  const groups = new Map<number, Literal[]>();
  for (const edge of conjuncts) {
    const root = find(edge >> 1);
    if (groups.has(root)) groups.get(root)!.push(edge);
    else groups.set(root, [edge]);
  }
  return [...groups.values()];
}
