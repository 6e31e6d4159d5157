/**
 * The question that settles a strategy: with its functions put into the matrix, can the opponent still win?
 * (Stéphan, "Propos sur les formules booléennes quantifiées", 2010, section 3.2. A function and its negation
 * are the pair of formulas there, so the two can never overlap.)
 */
import { IntVector } from '../collections/int-vector.js';
import { Circuit } from '../formula/circuit.js';
import { clauseOf, type Formula, nameOf, ownCount } from '../formula/formula.js';
import { type Literal, negate, positive, TRUE } from '../formula/literal.js';
import { EXISTS, type Player } from '../formula/prefix.js';
import type { Meter, Task } from '../work/task.js';
import type { Matrix } from './hints/hints.js';
import type { Strategy } from './strategy.js';

export interface Challenge {
  readonly player: Player;
  /** Its inputs are the formula's own variables. */
  readonly circuit: Circuit;
  /** Holds for the moves that beat the strategy. */
  readonly beaten: Literal;
  /** What is known of the play from elsewhere. */
  readonly premise: Literal;
  readonly advice?: Advice;
}

export interface Substituted extends Challenge {
  /** By variable: the edge that has taken its place in the matrix. */
  readonly values: Int32Array;
}

/** Further gates of the circuit, from which the SAT solver may learn. They constrain nothing. */
export interface Advice {
  /** An edge that probably follows from the clauses of the matrix. */
  readonly matrix: Literal;
  /** Each of the values probably equals the twin in its place. */
  readonly values: Int32Array;
  readonly twins: Int32Array;
}

/** Why the functions are no strategy, if one of them reads what its player cannot know. */
export function* findIllegalRead(
  formula: Formula,
  strategy: Strategy,
  meter: Meter,
): Task<string | undefined> {
  const { player, circuit, functions } = strategy;
  const isOwn = (variable: number): boolean =>
    variable > ownCount(formula) || formula.player[variable] === player;
  /** By node: the latest variable that it reads, and one of the player's own. */
  const latest = new Int32Array(circuit.nodeCount);
  const own = new Int32Array(circuit.nodeCount);
  for (let node = 1; node < circuit.nodeCount; node++) {
    if (!circuit.isGate(node)) (isOwn(node) ? own : latest)[node] = node;
    for (let i = circuit.starts.data[node]; i < circuit.starts.data[node + 1]; i++) {
      latest[node] = Math.max(latest[node], latest[circuit.operands.data[i] >> 1]);
      own[node] ||= own[circuit.operands.data[i] >> 1];
    }
    if (meter.spend(2)) yield;
  }
  for (let variable = 1; variable <= ownCount(formula); variable++) {
    const node = functions[variable] >> 1;
    if (!isOwn(variable) || (own[node] === 0 && latest[node] < variable)) continue;
    const fault = own[node] ? 'belongs to the same player' : 'is quantified after it';
    return `the function of ${nameOf(formula, variable)} reads ${nameOf(formula, own[node] || latest[node])}, which ${fault}`;
  }
  return undefined;
}

/** The strategy must read nothing illegal. */
export function* challengeFor(formula: Formula, strategy: Strategy, meter: Meter): Task<Substituted> {
  const { player, functions } = strategy;
  const circuit = new Circuit(ownCount(formula));
  const inputs = identity(circuit);
  const roots = inputs.map((input, variable) =>
    formula.player[variable] === player ? functions[variable] : input,
  );
  roots[0] = inputs[0];
  const values = yield* copy(strategy.circuit, roots, circuit, inputs, meter);
  return {
    player,
    circuit,
    values,
    beaten: yield* lossFor(formula, player, circuit, values, meter),
    premise: TRUE,
  };
}

/** Can the player win on the circuit and yet lose on the formula, with the definitions in place of its variables? */
export function* standInChallenge(
  formula: Formula,
  player: Player,
  { gates, output, definitions }: Matrix,
  meter: Meter,
): Task<Challenge> {
  const circuit = new Circuit(ownCount(formula));
  const inputs = identity(circuit);
  const roots = definitions.with(0, output);
  const images = yield* copy(gates, roots, circuit, inputs, meter);
  const values = inputs.map((input, variable) =>
    variable > 0 && formula.player[variable] === player ? images[variable] : input,
  );
  const beaten = yield* lossFor(formula, player, circuit, values, meter);
  if (player === EXISTS) return { player, circuit, beaten, premise: images[0] };
  const advice = { matrix: images[0], values, twins: images.with(0, inputs[0]) };
  return { player, circuit, beaten, premise: negate(images[0]), advice };
}

function identity({ inputCount }: Circuit): Int32Array {
  return new Int32Array(inputCount + 1).map((_, variable) => positive(variable));
}

/** The edge that holds where the player loses the matrix, with these edges for the variables. */
function* lossFor(
  formula: Formula,
  player: Player,
  circuit: Circuit,
  values: Int32Array,
  meter: Meter,
): Task<Literal> {
  let matrix: Literal;
  if (formula.circuit) {
    [matrix] = yield* copy(
      formula.circuit.gates,
      Int32Array.of(formula.circuit.output),
      circuit,
      values,
      meter,
    );
  } else {
    const clauses = new Int32Array(formula.clauseCount);
    for (let index = 0; index < clauses.length; index++) {
      const clause = clauseOf(formula, index);
      clauses[index] = circuit.orAll(clause.map((literal) => values[literal >> 1] ^ (literal & 1)));
      if (meter.spend(30 + 3 * clause.length)) yield;
    }
    matrix = circuit.andAll(clauses);
  }
  return player === EXISTS ? negate(matrix) : matrix;
}

/**
 * Copies the roots' cones, with `values` for the inputs. A conjunction that only one other conjunction reads
 * melts into it, which undoes AIGER's splitting into pairs and spares the SAT solver a variable.
 */
function* copy(
  source: Circuit,
  roots: Int32Array,
  target: Circuit,
  values: Int32Array,
  meter: Meter,
): Task<Int32Array> {
  const uses = countUses(source, roots);
  const images = new Int32Array(source.nodeCount);
  images.set(values.subarray(0, source.inputCount + 1));
  const imageOf = (edge: Literal): Literal => images[edge >> 1] ^ (edge & 1);
  const pending = new IntVector();
  const operands = new IntVector();
  for (let node = source.inputCount + 1; node < images.length; node++) {
    if (uses[node] < 2) continue;
    operands.clear();
    pending.pushAll(source.operandsOf(node));
    while (pending.length > 0) {
      const edge = pending.pop();
      if (source.isGate(edge >> 1) && uses[edge >> 1] === 1) pending.pushAll(source.operandsOf(edge >> 1));
      else operands.push(imageOf(edge));
    }
    images[node] = target.andAll(operands.view());
    if (meter.spend(20 + 8 * operands.length)) yield;
  }
  return roots.map(imageOf);
}

/** By node: 0 if unused, 1 if its only use is as a positive operand, and else 2. */
function countUses(circuit: Circuit, roots: Int32Array): Uint8Array {
  const uses = new Uint8Array(circuit.nodeCount);
  for (const root of roots) uses[root >> 1] = 2;
  for (let node = uses.length - 1; circuit.isGate(node); node--) {
    if (uses[node] === 0) continue;
    for (let i = circuit.starts.data[node]; i < circuit.starts.data[node + 1]; i++) {
      const edge = circuit.operands.data[i];
      uses[edge >> 1] = uses[edge >> 1] > 0 || edge & 1 ? 2 : 1;
    }
  }
  return uses;
}
