/**
 * Finds the values and definitions that a circuit forces on its variables, for either player. If a variable
 * matters only through one gate, and its owner can only gain from that gate holding, then the owner may as well
 * obey whatever the gate says about it. So `forall y. (y <-> f) -> g` loses `y`, as `exists y. (y <-> f) & g` does.
 */
import { FormulaBuilder } from '../../formula/builder.js';
import type { Circuit } from '../../formula/circuit.js';
import { FALSE, type Literal, positive, TRUE, type Variable } from '../../formula/literal.js';
import { choiceClauses } from '../../formula/multiplexer.js';
import { findOccurrences } from '../../formula/occurrences.js';
import { EXISTS, FORALL, type Prefix } from '../../formula/prefix.js';
import { findGatePatterns, type Gate } from '../../structure/gate-patterns.js';
import type { Meter, Task } from '../../work/task.js';
import { aimOf, playerOf } from './game.js';

/** Beyond this many steps up the dominator tree the output will do, since it dominates everything. */
const LONGEST_CLIMB = 200;

/** Clauses over edges, which the owner of the variables has no reason to break by them. */
export interface Scope {
  readonly variables: ReadonlySet<Variable>;
  readonly clauses: readonly Literal[][];
}

interface Influence {
  /** By edge: 1 if the output may gain from it. */
  readonly isWanted: Uint8Array;
  /** By node: a gate on every path from the output to it. */
  readonly dominator: Int32Array;
  /** By node: the innermost block that it reads. */
  readonly depth: Int32Array;
}

/** What a circuit's shape says about its variables. */
export interface Survey {
  /** The literals that their variable's owner can only gain from. */
  readonly pure: readonly Literal[];
  readonly scopes: readonly Scope[];
  /** By node: the innermost block that it reads. */
  readonly depth: Int32Array;
}

export function* survey(prefix: Prefix, circuit: Circuit, output: Literal, meter: Meter): Task<Survey> {
  const { isWanted, dominator, depth } = yield* traceInfluence(prefix, circuit, output, meter);
  const pure: Literal[] = [];
  const dominated = new Map<Literal, Set<Variable>>();
  for (let variable = 1; variable <= circuit.inputCount; variable++) {
    const player = playerOf(prefix, variable);
    const [literal, gate] = [positive(variable), positive(dominator[variable])];
    if (isWanted[literal] !== isWanted[literal ^ 1])
      pure.push(aimOf(literal ^ isWanted[literal ^ 1], player));
    else if (isWanted[literal] && isWanted[gate] !== isWanted[gate ^ 1]) {
      const aim = aimOf(gate ^ isWanted[gate ^ 1], player);
      dominated.set(aim, (dominated.get(aim) ?? new Set<Variable>()).add(variable));
    }
  }
  const scopes: Scope[] = [];
  for (const [aim, variables] of dominated) {
    const clauses = clausesOfEdge(circuit, aim);
    scopes.push({ variables, clauses });
    if (meter.spend(100 + 30 * clauses.length)) yield;
  }
  return { pure, scopes, depth };
}

/** Candidates whose literals are edges of the circuit. They overlap and may form cycles. */
export function* findForcedValues({ pure, scopes, depth }: Survey, meter: Meter): Task<Gate[]> {
  const found = pure.map(unit);
  for (const { variables, clauses } of scopes) {
    for (const clause of clauses) {
      if (clause.length === 1 && variables.has(clause[0] >> 1)) found.push(unit(clause[0]));
    }
    // A clause with none of the variables is in no definition of theirs.
    const relevant = clauses.filter((clause) => clause.some((edge) => variables.has(edge >> 1)));
    if (relevant.length < 2) continue;
    for (const gate of yield* findDefinitions(relevant, variables, meter)) {
      if (gate.inputs.every((input) => depth[input >> 1] <= depth[gate.output >> 1])) found.push(gate);
    }
  }
  return found;
}

function unit(literal: Literal): Gate {
  return { kind: 'and', output: literal & ~1, inputs: [literal & 1 ? FALSE : TRUE], clauses: [] };
}

function* traceInfluence(prefix: Prefix, circuit: Circuit, output: Literal, meter: Meter): Task<Influence> {
  const starts = circuit.starts.data;
  const operands = circuit.operands.data;
  const root = output >> 1;
  const isWanted = new Uint8Array(2 * circuit.nodeCount);
  const dominator = new Int32Array(circuit.nodeCount);
  const commonDominator = (a: number, b: number): number => {
    for (let steps = 0; a !== b; steps++, meter.ticks++) {
      if (steps === LONGEST_CLIMB) return root;
      if (a < b) a = dominator[a];
      else b = dominator[b];
    }
    return a;
  };
  isWanted[output] = 1;
  for (let node = root; node > circuit.inputCount; node--) {
    if (!isWanted[2 * node] && !isWanted[2 * node + 1]) continue;
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      const operand = operands[i];
      isWanted[operand] |= isWanted[2 * node];
      isWanted[operand ^ 1] |= isWanted[2 * node + 1];
      dominator[operand >> 1] = commonDominator(dominator[operand >> 1] || node, node);
    }
    if (meter.spend(3 * (starts[node + 1] - starts[node]))) yield;
  }
  const depth = new Int32Array(circuit.nodeCount);
  depth.set(prefix.depth.subarray(0, circuit.inputCount + 1));
  for (let node = circuit.inputCount + 1; node <= root; node++) {
    for (let i = starts[node]; i < starts[node + 1]; i++)
      depth[node] = Math.max(depth[node], depth[operands[i] >> 1]);
  }
  return { isWanted, dominator, depth };
}

/** Clauses over edges that together say that this edge holds. */
function clausesOfEdge(circuit: Circuit, aim: Literal): Literal[][] {
  const clauses: Literal[][] = [];
  for (const edge of aim & 1 ? [aim] : circuit.operandsOf(aim >> 1)) {
    const node = edge >> 1;
    const choice = choiceClauses(circuit, node);
    const flip = 1 ^ (edge & 1);
    if (choice) clauses.push([choice[0], choice[1] ^ flip], [choice[2], choice[3] ^ flip]);
    else if (edge & 1 && circuit.isGate(node))
      clauses.push(Array.from(circuit.operandsOf(node), (operand) => operand ^ 1));
    else clauses.push([edge]);
  }
  return clauses;
}

/** Looks for gates in the clauses as in a formula whose only existential variables are the given ones. */
function* findDefinitions(
  clauses: readonly Literal[][],
  variables: ReadonlySet<Variable>,
  meter: Meter,
): Task<Gate[]> {
  const builder = new FormulaBuilder();
  const nodes = [...new Set(clauses.flat().map((edge) => edge >> 1))];
  nodes.sort((a, b) => +variables.has(a) - +variables.has(b));
  const variableOf = new Map(nodes.map((node, index) => [node, index + 1]));
  nodes.forEach((node, index) => builder.bind(variables.has(node) ? EXISTS : FORALL, index + 1));
  for (const clause of clauses) {
    for (const edge of clause) builder.addLiteral(positive(variableOf.get(edge >> 1)!) | (edge & 1));
    builder.endClause();
    if (meter.spend(30 * clause.length)) yield;
  }
  const formula = builder.build();
  const edgeOf = (literal: Literal): Literal => positive(nodes[(literal >> 1) - 1]) | (literal & 1);
  const gates = yield* findGatePatterns(formula, findOccurrences(formula), meter);
  return gates.map(({ kind, output, inputs }) => ({
    kind,
    output: edgeOf(output),
    inputs: inputs.map(edgeOf),
    clauses: [],
  }));
}
