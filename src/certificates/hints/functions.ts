/**
 * The functions that hints describe. All gates have two operands, so they come through AIGER unchanged, and
 * building them again in the circuit of a certificate finds the same nodes.
 */
import type { Circuit } from '../../formula/circuit.js';
import { FALSE, type Literal, negate, positive, TRUE } from '../../formula/literal.js';
import { EXISTS, type Player, type Prefix } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';
import { Mismatch } from '../judgement.js';
import type { Diagrams, Edge } from './diagrams.js';
import type { Matrix } from './hints.js';
import type { Staged } from './stages.js';

const TICKS_FOR_A_NODE = 50;

/** By variable: its function. With them the play is one of `plays`, and no stage turns a win into a loss. */
export function* functionsFor(
  prefix: Prefix,
  player: Player,
  matrix: Matrix,
  { diagrams, order, stages, plays }: Staged,
  circuit: Circuit,
  meter: Meter,
): Task<Int32Array> {
  const isOwn = (level: number): boolean => prefix.player[order[level]] === player;
  const values = order.map((variable, level) => (isOwn(level) ? FALSE : positive(variable)));
  if ((yield* steer(diagrams, plays, isOwn, values, circuit, meter)) !== TRUE)
    throw new Mismatch('the hints leave a move of the opponent unanswered');

  // A stage reads only variables that leave later, or never.
  const images = new Map<Edge, Literal>();
  const multiplexer = (level: number, low: Literal, high: Literal): Literal =>
    circuit.ite(values[level], high, low);
  for (const { player: owner, levels, guards } of stages.toReversed()) {
    if (owner !== player) continue;
    if (player === EXISTS) {
      yield* steer(diagrams, guards[0], (level) => levels.has(level), values, circuit, meter);
      continue;
    }
    let hurts = FALSE;
    for (const guard of guards)
      hurts = circuit.or(hurts, negate(yield* diagrams.fold(guard, images, multiplexer)));
    for (const level of levels) values[level] = hurts;
  }

  const { gates, definitions } = matrix;
  const edges = new Int32Array(gates.nodeCount);
  const imageOf = (edge: Literal): Literal => edges[edge >> 1] ^ (edge & 1);
  order.forEach((variable, level) => (edges[variable] = values[level]));
  const used = gates.cone(definitions.filter((_, variable) => prefix.player[variable] === player));
  for (let node = gates.inputCount + 1; node < used.length; node++) {
    if (!used[node]) continue;
    edges[node] = gates.operandsOf(node).reduce((all, operand) => circuit.and(all, imageOf(operand)), TRUE);
    if (meter.spend(TICKS_FOR_A_NODE)) yield;
  }
  return definitions.map((edge, variable) => (prefix.player[variable] === player ? imageOf(edge) : FALSE));
}

/**
 * Sets `values`, by level, for the chosen variables: along the one path that the other variables leave, each is
 * true if `TRUE` can still be reached that way. Returns the condition under which the path ends in `TRUE`.
 */
function* steer(
  diagrams: Diagrams,
  root: Edge,
  isChosen: (level: number) => boolean,
  values: Int32Array,
  circuit: Circuit,
  meter: Meter,
): Task<Literal> {
  const hopes = new Map<Edge, Literal>();
  const hope = yield* diagrams.fold(root, hopes, (level, low, high) =>
    isChosen(level) ? circuit.or(low, high) : circuit.ite(values[level], high, low),
  );
  const reached = new Int32Array(diagrams.edgeCount);
  const setTrue = new Map<number, Literal>();
  meter.ticks += reached.length >> 6;
  reached[root] = TRUE;
  for (const edge of [...hopes.keys()].reverse()) {
    const level = diagrams.levelOf(edge);
    const low = diagrams.child(edge, level, 0);
    const high = diagrams.child(edge, level, 1);
    const goesHigh = isChosen(level) ? (hopes.get(high) ?? high) : values[level];
    if (low > TRUE) reached[low] = circuit.or(reached[low], circuit.and(reached[edge], negate(goesHigh)));
    if (high > TRUE) reached[high] = circuit.or(reached[high], circuit.and(reached[edge], goesHigh));
    if (isChosen(level))
      setTrue.set(level, circuit.or(setTrue.get(level) ?? FALSE, circuit.and(reached[edge], goesHigh)));
    if (meter.spend(TICKS_FOR_A_NODE)) yield;
  }
  for (const [level, value] of setTrue) values[level] = value;
  return hope;
}
