/** Simplifies a formula's circuit in rounds, each of which puts definitions in place of variables. */
import { Circuit } from '../../formula/circuit.js';
import type { Formula } from '../../formula/formula.js';
import { type Literal, positive } from '../../formula/literal.js';
import { chooseAcyclic, type Gate } from '../../structure/gates.js';
import { gateEdge, recoverCircuit, type RecoveredCircuit } from '../../structure/recover-circuit.js';
import type { Meter, Task } from '../../work/task.js';
import { Cones } from './cones.js';
import { findForcedValues, survey } from './forced-values.js';
import { findImpliedValues } from './implied-values.js';

const MOST_ROUNDS = 30;
/** No round starts after this many ticks. */
const EFFORT = 15_000_000;

/** A second attempt is made after a first that cost at most this many ticks, and left this many variables. */
const RETRY_EFFORT = 15_000_000;
const RETRY_VARIABLES = 100;

/** The rounds in order; the last one's output is the simplest. Either player's strategy lifts back through them. */
export function* simplify(formula: Formula, meter: Meter): Task<RecoveredCircuit[]> {
  const start = meter.ticks;
  const rounds = yield* simplifyFrom(yield* recoverCircuit(formula, meter), formula, meter);
  if (formula.circuit || meter.ticks - start > RETRY_EFFORT) return rounds;
  const left = innermostLeft(formula, rounds);
  if (left < RETRY_VARIABLES) return rounds;
  // A one-sided gate may take half of a full definition, and so hide it and all that build on it.
  const others = yield* simplifyFrom(
    yield* recoverCircuit(formula, meter, { oneSided: false }),
    formula,
    meter,
  );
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
    const shape = yield* survey(formula, circuit, output, meter);
    let round = yield* substitute(formula, circuit, output, yield* findForcedValues(shape, meter), meter);
    if (!round && shape.scopes.length > 0) {
      // One scope at a time: a definition in another could change the subformulas that these rest on.
      const widest = shape.scopes.reduce((a, b) => (b.variables.size > a.variables.size ? b : a));
      const implied = yield* findImpliedValues(circuit, widest, shape.depth, meter);
      round = yield* substitute(formula, circuit, output, implied, meter);
    }
    if (!round) break;
    rounds.push(round);
  } while (rounds.length < MOST_ROUNDS && meter.ticks < deadline);
  return rounds;
}

/** Applies as many of the candidates as form no cycle with the circuit's own gates; nothing if that is none. */
function* substitute(
  { depth, numbers }: Formula,
  circuit: Circuit,
  output: Literal,
  candidates: Gate[],
  meter: Meter,
): Task<RecoveredCircuit | undefined> {
  if (candidates.length === 0) return undefined;
  const { inputCount, nodeCount } = circuit;
  const order = Array.from({ length: inputCount + 1 }, (_, node) => node);
  order.sort((a, b) => depth[a] - depth[b] || numbers[a] - numbers[b]);
  for (let node = inputCount + 1; node < nodeCount; node++) {
    candidates.push({
      kind: 'and',
      output: positive(node),
      inputs: [...circuit.operandsOf(node)],
      clauses: [],
    });
    order.push(node);
    if (meter.spend(30)) yield;
  }
  const chosen = yield* chooseAcyclic(candidates, order, meter);
  if (chosen.length === circuit.gateCount) return undefined;

  const gates = new Circuit(inputCount);
  const images = new Int32Array(nodeCount).map((_, node) => positive(node));
  const imageOf = (edge: Literal): Literal => images[edge >> 1] ^ (edge & 1);
  for (const gate of chosen) {
    images[gate.output >> 1] = gateEdge(gates, gate.kind, gate.inputs.map(imageOf)) ^ (gate.output & 1);
    if (meter.spend(15 + 5 * gate.inputs.length)) yield;
  }
  return { gates, output: imageOf(output), definitions: images.slice(0, inputCount + 1) };
}
