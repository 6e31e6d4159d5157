/** Simplifies a formula's circuit in rounds, each of which puts definitions in place of variables. */
import { IntVector } from '../../../collections/int-vector.js';
import { Circuit } from '../../../formula/circuit.js';
import type { Formula } from '../../../formula/formula.js';
import { type Literal, positive } from '../../../formula/literal.js';
import { candidatesOf, encodingOrder, findFullGates, type Gate } from '../../../structure/find-gates.js';
import {
  circuitOver,
  gateEdge,
  ownLiterals,
  recoverCircuit,
  type RecoveredCircuit,
} from '../../../structure/recover-circuit.js';
import { type Meter, sweep, type Task } from '../../../work/task.js';
import { Cones } from './cones.js';
import { findForcedValues } from './forced-values.js';
import { findImpliedValues } from './implied-values.js';
import { Survey } from './survey.js';

const MOST_ROUNDS = 30;
/** No round starts after this many ticks. */
const EFFORT = 20_000_000;

/** A second attempt is made after a first that cost at most this many ticks, and left this many variables. */
const RETRY_EFFORT = 20_000_000;
const RETRY_VARIABLES = 100;

/** The rounds in order; the last one's output is the simplest. Either player's strategy lifts back through them. */
export function* simplify(formula: Formula, meter: Meter): Task<RecoveredCircuit[]> {
  if (formula.circuit) return yield* simplifyFrom(yield* recoverCircuit(formula, meter), formula, meter);
  const start = meter.ticks;
  const { full, withOneSided } = yield* findFullGates(formula, meter);
  const all = yield* withOneSided();
  const rounds = yield* simplifyFrom(yield* circuitOver(all, formula, meter), formula, meter);
  if (meter.ticks - start > RETRY_EFFORT || all.length === full.length) return rounds;
  const left = innermostLeft(formula, rounds);
  if (left < RETRY_VARIABLES) return rounds;
  // A one-sided gate may take half of a full definition, and so hide it and all that build on it.
  const others = yield* simplifyFrom(yield* circuitOver(full, formula, meter), formula, meter);
  return innermostLeft(formula, others) < left ? others : rounds;
}

function innermostLeft({ blocks }: Formula, rounds: readonly RecoveredCircuit[]): number {
  const { gates, output } = rounds[rounds.length - 1];
  const isRead = gates.cone([output]).subarray(blocks.at(-1)?.first ?? 1, gates.inputCount + 1);
  return isRead.reduce((sum, read) => sum + read, 0);
}

function* simplifyFrom(
  recovered: RecoveredCircuit,
  formula: Formula,
  meter: Meter,
): Task<RecoveredCircuit[]> {
  const rounds = [recovered];
  const deadline = meter.ticks + EFFORT;
  do {
    const last = rounds[rounds.length - 1];
    const cones = new Cones(last.gates, meter);
    const circuit = new Circuit(last.gates.inputCount);
    yield* cones.select([last.output]);
    const output = yield* cones.copy(circuit, positive);
    const shape = new Survey(formula, circuit, output);
    yield* shape.take(meter);
    let round = yield* substitute(formula, circuit, output, yield* findForcedValues(shape, meter), meter);
    if (!round && shape.scopes.length > 0) {
      // One scope at a time: a definition in another could change the subformulas that these rest on.
      const widest = shape.scopes.reduce((a, b) => (b.variables.length > a.variables.length ? b : a));
      const implied = yield* findImpliedValues(circuit, widest, shape, meter);
      round = yield* substitute(formula, circuit, output, implied, meter);
    }
    if (!round) break;
    rounds.push(round);
  } while (rounds.length < MOST_ROUNDS && meter.ticks < deadline);
  return rounds;
}

/** Applies as many of the candidates as form no cycle with the circuit's own gates; nothing if that is none. */
function* substitute(
  formula: Formula,
  circuit: Circuit,
  output: Literal,
  found: readonly Gate[],
  meter: Meter,
): Task<RecoveredCircuit | undefined> {
  if (found.length === 0) return undefined;
  const { inputCount, nodeCount, gateCount } = circuit;
  const starts = circuit.starts.data;
  const operands = circuit.operands.data;
  const candidates = yield* candidatesOf(found, nodeCount - 1, meter);
  const order = new Int32Array(nodeCount);
  order.set(yield* encodingOrder(formula, inputCount, meter), 1);
  yield* sweep(gateCount, meter, (index) => {
    const node = (order[inputCount + 1 + index] = inputCount + 1 + index);
    return candidates.add(node, operands, starts[node], starts[node + 1]);
  });
  const chosen = yield* candidates.choose(order, meter);
  if (chosen.length === gateCount) return undefined;

  const gates = new Circuit(inputCount).expect(gateCount);
  const images = ownLiterals(nodeCount);
  const edges = new IntVector();
  const imageOf = (edge: Literal): Literal => images[edge >> 1] ^ (edge & 1);
  yield* sweep(chosen.length, meter, (index) => {
    edges.clear();
    if (chosen[index] < found.length) {
      const gate = found[chosen[index]];
      for (let i = 0; i < gate.inputs.length; i++) edges.push(imageOf(gate.inputs[i]));
      images[gate.output >> 1] = gateEdge(gates, gate.kind, edges) ^ (gate.output & 1);
    } else {
      const node = candidates.outputs.data[chosen[index]];
      for (let i = starts[node]; i < starts[node + 1]; i++) edges.push(imageOf(operands[i]));
      images[node] = gates.conjoin(edges);
    }
    return 12 + 3 * edges.length;
  });
  return { gates, output: imageOf(output), definitions: images.slice(0, inputCount + 1) };
}
