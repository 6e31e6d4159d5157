/**
 * Asks a SAT solver for universal values under which functions conflict. The functions are shared gates, so
 * nothing has to be taken back, and what was proved of a function still holds when it is built again.
 */
import { Circuit } from '../../../formula/circuit.js';
import { FALSE, type Literal, negate, positive, type Variable } from '../../../formula/literal.js';
import { Substitution } from '../../../formula/substitution.js';
import { CircuitEncoder } from '../../../sat/circuit-encoder.js';
import { SatSolver } from '../../../sat/solver.js';
import type { Task } from '../../../work/task.js';
import type { Trail } from './trail.js';

/** A cone is encoded without a pause, so with more gates than this, all functions are encoded, one by one. */
const MOST_GATES_AT_ONCE = 200_000;

export class ConflictFinder {
  /** The edges under which no conflict counts. */
  readonly excluded: Literal[] = [];
  private readonly solver: SatSolver;
  private readonly encoder: CircuitEncoder;
  /** The universal variables that the solver knows, each followed by its literal there. */
  private readonly inputs: number[] = [];
  /** The gates that were in use when it began. */
  private liveGates = 0;
  /** How far `encodeFunctions` has come on the trail. */
  private encoded = 0;

  constructor(private readonly trail: Trail) {
    this.solver = new SatSolver(trail.meter);
    this.encoder = new CircuitEncoder(trail.circuit, this.solver, (variable) => this.addInput(variable));
  }

  *exclude(edge: Literal): Task<void> {
    this.excluded.push(edge);
    this.solver.addClause([negate(yield* this.encode(edge))]);
  }

  /** Whether some variable on the trail has a conflict. If so, the universal values of the sample now show it. */
  *find(sample: number): Task<boolean> {
    const { trail, solver } = this;
    this.encoded = Math.min(this.encoded, trail.checked);
    for (; trail.checked < trail.length; trail.checked++) {
      const conflict = trail.conflicts[trail.checked];
      if (conflict === FALSE) continue;
      if (trail.circuit.gateCount > MOST_GATES_AT_ONCE) yield* this.encodeFunctions();
      const literal = yield* this.encode(conflict);
      if (solver.isFact(negate(literal))) continue;
      if (yield* solver.solve([literal])) {
        this.copyModel(sample);
        return true;
      }
      solver.addClause([negate(literal)]);
    }
    return false;
  }

  isCluttered(allowance: number): boolean {
    return this.trail.circuit.gateCount > 2 * this.liveGates + allowance;
  }

  /** Moves the trail to a new circuit, with only the gates that are still in use, and returns the finder for that. */
  *renew(): Task<ConflictFinder> {
    const { trail } = this;
    const { functions, conflicts, meter } = trail;
    const circuit = new Circuit(trail.variableCount);
    const copy = new Substitution(trail.circuit, circuit, positive);
    trail.circuit = circuit;
    for (let position = 0; position < trail.length; position++) {
      const variable = trail.literals[position] >> 1;
      const before = copy.work;
      functions[variable] = copy.apply(functions[variable]);
      conflicts[position] = copy.apply(conflicts[position]);
      if (meter.spend(2 + 5 * (copy.work - before))) yield;
    }
    const finder = new ConflictFinder(trail);
    for (const edge of this.excluded) yield* finder.exclude(copy.apply(edge));
    finder.liveGates = Math.max(this.liveGates, circuit.gateCount);
    return finder;
  }

  private *encodeFunctions(): Task<void> {
    const { trail } = this;
    for (; this.encoded < trail.checked; this.encoded++)
      yield* this.encode(trail.edgeOf(trail.literals[this.encoded]));
  }

  private *encode(edge: Literal): Task<Literal> {
    const literal = this.encoder.literalFor(edge);
    if (this.trail.meter.spend(5)) yield;
    return literal;
  }

  private addInput(variable: Variable): Literal {
    const literal = positive(this.solver.newVariable());
    this.inputs.push(variable, literal);
    return literal;
  }

  private copyModel(sample: number): void {
    const { inputs } = this;
    const { samples, meter } = this.trail;
    for (let i = 0; i < inputs.length; i += 2) {
      if (this.solver.modelValue(inputs[i + 1])) samples[inputs[i]] |= 1 << sample;
      else samples[inputs[i]] &= ~(1 << sample);
    }
    meter.ticks += inputs.length;
  }
}
