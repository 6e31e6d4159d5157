/**
 * Finds definitions that follow no pattern, as encoders and preprocessors leave them. Some clauses define a
 * variable if they cannot all hold without it. Variables are settled from the inputs up, so that a definition
 * reads only what is settled already.
 */
import { IntLists } from '../../../collections/int-lists.js';
import { IntVector } from '../../../collections/int-vector.js';
import { Random } from '../../../collections/random.js';
import type { Circuit } from '../../../formula/circuit.js';
import { type Literal, positive, TRUE, type Variable } from '../../../formula/literal.js';
import { CircuitEncoder } from '../../../sat/circuit-encoder.js';
import { SatSolver } from '../../../sat/solver.js';
import type { Gate } from '../../../structure/find-gates.js';
import { type Meter, sweep, type Task, within } from '../../../work/task.js';
import type { Scope, Survey } from './survey.js';

/** Ticks for all questions to the SAT solver, and for one. */
const EFFORT = 10_000_000;
const EFFORT_EACH = 200_000;
const LONGEST_CLAUSE = 50;

/** A clause seen from the one variable in it that is not settled. */
interface Demand {
  readonly literal: Literal;
  readonly rest: readonly Literal[];
}

/** Tells whether demands leave their variable no choice. */
class Prover {
  /** By node: its values under 32 random inputs, which answer most questions without the solver. */
  private readonly samples: Int32Array;
  private readonly solver: SatSolver;
  private readonly encoder: CircuitEncoder;

  constructor(
    private readonly circuit: Circuit,
    private readonly meter: Meter,
  ) {
    const solver = (this.solver = new SatSolver(meter));
    this.encoder = new CircuitEncoder(circuit, solver, () => positive(solver.newVariable()));
    this.samples = new Int32Array(circuit.nodeCount);
    const random = new Random(0);
    for (let node = 1; node < circuit.nodeCount; node++) this.sample(node, random);
    meter.ticks += 10 * circuit.nodeCount;
  }

  /** The variable as a conjunction, for which the circuit gains gates. */
  *define(variable: Variable, demands: readonly Demand[]): Task<Gate | undefined> {
    const { circuit, solver, meter } = this;
    let free = -1;
    for (const { rest } of demands) free &= rest.reduce((any, edge) => any | this.sampleOf(edge), 0);
    meter.ticks += 10 * demands.length;
    if (free !== 0) return undefined;

    const rests = demands.map(({ rest }) => circuit.orAll(rest));
    const assumptions = rests.map((edge) => this.encoder.literalFor(edge));
    if ((yield* within(solver.solve(assumptions), meter, EFFORT_EACH)) !== false) return undefined;
    const needed = new Set(solver.failedAssumptions());
    const sideOf = (output: Literal): Gate => {
      const inputs = rests.filter((_, i) => demands[i].literal !== output && needed.has(assumptions[i]));
      return { kind: 'and', output, inputs: [TRUE, ...inputs], clauses: [] };
    };
    const [yes, no] = [sideOf(positive(variable)), sideOf(positive(variable) ^ 1)];
    return yes.inputs.length <= no.inputs.length ? yes : no;
  }

  private sample(node: number, random: Random): void {
    const { starts, operands } = this.circuit;
    let all = this.circuit.isGate(node) ? -1 : random.bits();
    for (let i = starts.data[node]; i < starts.data[node + 1]; i++) all &= this.sampleOf(operands.data[i]);
    this.samples[node] = all;
  }

  private sampleOf(edge: Literal): number {
    return this.samples[edge >> 1] ^ -(edge & 1);
  }
}

/** Keeps track of the nodes that are settled, and of the clauses that wait for one variable alone. */
class Frontier {
  /** The variables that are not settled. */
  readonly demands = new Map<Variable, Demand[]>();
  /** Those that have gained a demand. */
  readonly touched = new Set<Variable>();
  /** Clauses are readers too, numbered after the nodes. */
  private readonly readers: IntLists;
  private readonly missing: Int32Array;
  private readonly isSettled: Uint8Array;
  private readonly pending = new IntVector();

  constructor(
    circuit: Circuit,
    private readonly clauses: readonly Literal[][],
    private readonly depth: Int32Array,
    private readonly meter: Meter,
  ) {
    const { nodeCount } = circuit;
    this.readers = new IntLists(nodeCount);
    this.isSettled = new Uint8Array(nodeCount);
    this.missing = new Int32Array(nodeCount + clauses.length);
  }

  /** Notes that a gate or a clause waits for `edges[from .. to)`, and returns the ticks spent. */
  addReader(reader: number, edges: ArrayLike<Literal>, from: number, to: number): number {
    for (let i = from; i < to; i++) this.readers.push(edges[i] >> 1, reader);
    this.missing[reader] = to - from;
    return 5 + 3 * (to - from);
  }

  settle(variable: Variable): void {
    const { readers, missing, pending, isSettled } = this;
    this.demands.delete(variable);
    this.touched.delete(variable);
    pending.push(variable);
    while (pending.length > 0) {
      const node = pending.pop();
      isSettled[node] = 1;
      for (let i = 0; i < readers.size[node]; i++) {
        const reader = readers.data[readers.start[node] + i];
        missing[reader]--;
        if (reader < isSettled.length) {
          if (missing[reader] === 0) pending.push(reader);
        } else if (missing[reader] === 1) this.noteDemand(this.clauses[reader - isSettled.length]);
      }
      this.meter.ticks += 3 + 3 * readers.size[node];
    }
  }

  private noteDemand(clause: readonly Literal[]): void {
    const { depth } = this;
    const literal = clause.find((edge) => !this.isSettled[edge >> 1]) ?? TRUE;
    const demands = this.demands.get(literal >> 1);
    if (!demands || clause.some((edge) => depth[edge >> 1] > depth[literal >> 1])) return;
    demands.push({ literal, rest: clause.filter((edge) => edge !== literal) });
    this.touched.add(literal >> 1);
    this.meter.ticks += 20 + clause.length;
  }
}

/** Definitions of the scope's variables whose literals are edges of the circuit. */
export function* findImpliedValues(
  circuit: Circuit,
  scope: Scope,
  survey: Survey,
  meter: Meter,
): Task<Gate[]> {
  const { inputCount, nodeCount } = circuit;
  const clauses: Literal[][] = [];
  const occurs = new Uint8Array(2 * nodeCount);
  yield* sweep(scope.endClause - scope.firstClause, meter, (index) => {
    const start = survey.starts.data[scope.firstClause + index];
    const length = survey.starts.data[scope.firstClause + index + 1] - start;
    if (length > LONGEST_CLAUSE) return 1;
    const clause = new Array<Literal>(length);
    for (let i = 0; i < length; i++) occurs[(clause[i] = survey.edges.data[start + i])] = 1;
    clauses.push(clause);
    return 5 + length;
  });
  const variables = scope.variables.filter((own) => occurs[2 * own] && occurs[2 * own + 1]);
  if (variables.length === 0) return [];

  const frontier = new Frontier(circuit, clauses, survey.depth, meter);
  const { demands, touched } = frontier;
  const starts = circuit.starts.data;
  yield* sweep(nodeCount + clauses.length, meter, (reader) =>
    reader < nodeCount
      ? frontier.addReader(reader, circuit.operands.data, starts[reader], starts[reader + 1])
      : frontier.addReader(reader, clauses[reader - nodeCount], 0, clauses[reader - nodeCount].length),
  );
  for (const variable of variables) demands.set(variable, []);
  yield* sweep(inputCount, meter, (index) => {
    if (!demands.has(index + 1)) frontier.settle(index + 1);
    return 3;
  });
  const prover = new Prover(circuit, meter);
  const found: Gate[] = [];
  const deadline = meter.ticks + EFFORT;
  for (const next of variables) {
    for (const variable of touched) {
      if (meter.ticks > deadline) return found;
      touched.delete(variable);
      const gate = yield* prover.define(variable, demands.get(variable)!);
      if (meter.due) yield;
      if (!gate) continue;
      found.push(gate);
      frontier.settle(variable);
    }
    if (demands.has(next)) frontier.settle(next);
  }
  return found;
}
