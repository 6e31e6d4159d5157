/**
 * Miniscoping. A conjunction falls into components that share no existential variable, and a disjunction into components
 * that share no universal one. That player has to win every component; the other needs only one.
 */
import { IntVector } from '../../../collections/int-vector.js';
import type { Circuit } from '../../../formula/circuit.js';
import { type Literal, positive } from '../../../formula/literal.js';
import { createPrefix, EXISTS, FORALL, type Player, type Prefix } from '../../../formula/prefix.js';
import { type Meter, sweep, type Task } from '../../../work/task.js';
import { Cones } from './cones.js';
import { aimOf, type LayeredFormula, playerOf } from './layered-formula.js';
import { LayeredCircuit } from './layered-circuit.js';

/** Components copy the gates that they share. Once they are this many times the whole, the rest stays together. */
const MOST_GROWTH = 4;

export interface Component extends LayeredFormula {
  /** By variable of the component: the formula's variable. */
  readonly origins: Int32Array;
}

/** The player who must win all components of the output. */
export function defenderOf(output: Literal): Player {
  return output & 1 ? FORALL : EXISTS;
}

/** The output must not be constant. */
export function* split(prefix: Prefix, source: Circuit, output: Literal, meter: Meter): Task<Component[]> {
  const defender = defenderOf(output);
  const cones = new Cones(source, meter);
  let room = MOST_GROWTH * source.nodeCount + 100_000;
  const groups = yield* groupConjuncts(prefix, source, output & ~1, defender, meter);
  const components: Component[] = [];
  while (groups.length > 0) {
    const nodes = yield* cones.select(room > 0 ? groups.pop()! : groups.splice(0).flat());
    room -= nodes.length + 100;
    const firstGate = nodes.findIndex((node) => source.isGate(node));
    const inputs = firstGate < 0 ? nodes : nodes.subarray(0, firstGate);
    const origins = new Int32Array(1 + inputs.length);
    origins.set(inputs, 1);
    const own = createPrefix(runsOf(prefix, inputs));
    const circuit = new LayeredCircuit(own.depth);
    let copied = 0;
    const aim = yield* cones.copy(circuit, () => positive(++copied));
    components.push({ ...own, circuit, output: aimOf(aim, defender), origins });
  }
  return components.sort((a, b) => a.circuit.nodeCount - b.circuit.nodeCount);
}

function runsOf(prefix: Prefix, variables: Int32Array): { player: Player; size: number }[] {
  const runs = [{ player: EXISTS as Player, size: 0 }];
  for (let i = 0; i < variables.length; i++) {
    const player = playerOf(prefix, variables[i]);
    if (runs[runs.length - 1].player === player) runs[runs.length - 1].size++;
    else runs.push({ player, size: 1 });
  }
  return runs;
}

/** The edges that are no conjunction and together make up the edge. */
function* conjunctsOf(circuit: Circuit, aim: Literal, meter: Meter): Task<Literal[]> {
  const starts = circuit.starts.data;
  const conjuncts: Literal[] = [];
  const spine = new IntVector();
  const isOnSpine = new Uint8Array(2 * circuit.nodeCount);
  const visit = (edge: Literal): number => {
    if (edge & 1 || !circuit.isGate(edge >> 1)) conjuncts.push(edge);
    else {
      for (let i = starts[edge >> 1]; i < starts[(edge >> 1) + 1]; i++) {
        const operand = circuit.operands.data[i];
        if (!isOnSpine[operand]) spine.push(operand);
        isOnSpine[operand] = 1;
      }
    }
    return 5;
  };
  spine.push(aim);
  for (let from = 0, end; from < (end = spine.length); from = end) {
    yield* sweep(end - from, meter, (index) => visit(spine.data[from + index]));
  }
  return conjuncts;
}

/** The conjuncts of the edge, grouped so that no two groups read the same variable of the defender. */
function* groupConjuncts(
  prefix: Prefix,
  circuit: Circuit,
  aim: Literal,
  defender: Player,
  meter: Meter,
): Task<Literal[][]> {
  const conjuncts = yield* conjunctsOf(circuit, aim, meter);

  // A union-find forest over the defender's variables. Each node points into it, or to 0 if it reads none.
  const link = new Int32Array(circuit.nodeCount);
  const find = (node: number): number => {
    while (link[node] !== node) node = link[node] = link[link[node]];
    return node;
  };
  const starts = circuit.starts.data;
  const isRead = circuit.cone(conjuncts);
  yield* sweep(circuit.nodeCount, meter, (node) => {
    if (!isRead[node] || node === 0) return 1;
    if (!circuit.isGate(node) && prefix.player[node] === defender) link[node] = node;
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      const root = find(circuit.operands.data[i] >> 1);
      if (root !== 0) link[root] = link[node] ||= root;
    }
    return 2 + 2 * (starts[node + 1] - starts[node]);
  });
  const groups = new Map<number, Literal[]>();
  yield* sweep(conjuncts.length, meter, (index) => {
    const root = find(conjuncts[index] >> 1);
    const group = groups.get(root);
    if (group) group.push(conjuncts[index]);
    else groups.set(root, [conjuncts[index]]);
    return 5;
  });
  return [...groups.values()];
}
