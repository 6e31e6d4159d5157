/**
 * Finds the definitions that polarity-aware encoders leave (Plaisted and Greenbaum, "A structure-preserving
 * clause form translation", 1986), by peeling the formula from its output towards its inputs.
 *
 * A clause is open until it is taken into a definition or kept as a constraint. If all that is closed only
 * gains from a literal being true, the literal may as well be true whenever the clauses with its negation allow.
 */
import { IntVector } from '../collections/int-vector.js';
import { clauseOf, type Formula } from '../formula/formula.js';
import { type Literal, negate, negative, positive, type Variable } from '../formula/literal.js';
import type { Occurrences } from '../formula/occurrences.js';
import { EXISTS } from '../formula/prefix.js';
import type { Meter, Task } from '../work/task.js';
import type { Gate } from './gate-patterns.js';

class Peeler {
  /** Outputs first. */
  readonly gates: Gate[] = [];
  /** Variables whose readers or clauses have changed. */
  readonly touched = new IntVector();
  private readonly gateOf: (Gate | undefined)[];
  private readonly isPeeled: Uint8Array;
  private readonly isClosed: Uint8Array;
  /** By variable: the gates not yet peeled that read it. */
  private readonly readers: Int32Array;
  /** By literal: the open clauses that hold it. */
  private readonly openCount: Int32Array;
  /** By literal: 1 if something closed may gain from its being true. */
  private readonly isWanted: Uint8Array;

  constructor(
    private readonly formula: Formula,
    private readonly occurrences: Occurrences,
    fullGates: readonly Gate[],
    private readonly meter: Meter,
  ) {
    const size = formula.variableCount + 1;
    this.gateOf = new Array<Gate | undefined>(size).fill(undefined);
    this.isPeeled = new Uint8Array(size);
    this.isClosed = new Uint8Array(formula.clauseCount);
    this.readers = new Int32Array(size);
    this.openCount = new Int32Array(2 * size);
    this.isWanted = new Uint8Array(2 * size);
    for (const gate of fullGates) {
      this.gateOf[gate.output >> 1] = gate;
      for (const input of gate.inputs) this.readers[input >> 1]++;
      for (const clause of gate.clauses) this.isClosed[clause] = 1;
    }
    const { starts, literals } = formula;
    for (let clause = 0; clause < formula.clauseCount; clause++) {
      if (this.isClosed[clause]) continue;
      for (let i = starts[clause]; i < starts[clause + 1]; i++) this.openCount[literals[i]]++;
      if (starts[clause + 1] - starts[clause] === 1) this.close(clause);
    }
    meter.ticks += literals.length;
  }

  /** Peels the variable if that turns no open clause into a constraint. */
  peelIfReady(variable: Variable): void {
    if (this.isPeeled[variable] || this.readers[variable] > 0) return;
    const { openCount, isWanted } = this;
    const [yes, no] = [positive(variable), negative(variable)];
    if (this.gateOf[variable]) {
      if (openCount[yes] + openCount[no] === 0) this.peel(variable);
    } else if (openCount[yes] + isWanted[no] === 0 || openCount[no] + isWanted[yes] === 0)
      this.peel(variable);
  }

  /** Peels the variable unless a gate still reads it. */
  peel(variable: Variable): void {
    if (this.isPeeled[variable] || this.readers[variable] > 0) return;
    this.isPeeled[variable] = 1;
    const gate = this.gateOf[variable] ?? this.oneSidedGate(variable);
    // The clauses of a variable that stays an input may yet define another.
    if (!gate) return;
    for (const clause of this.openClauses(positive(variable))) this.close(clause);
    for (const clause of this.openClauses(negative(variable))) this.close(clause);
    this.gates.push(gate);
    if (gate.kind === 'one-sided') return;
    const forTrue = this.isWanted[gate.output];
    const forFalse = this.isWanted[negate(gate.output)];
    for (const input of gate.inputs) {
      this.isWanted[input] |= gate.kind === 'and' ? forTrue : forTrue | forFalse;
      this.isWanted[negate(input)] |= gate.kind === 'and' ? forFalse : forTrue | forFalse;
      if (--this.readers[input >> 1] === 0) this.touched.push(input >> 1);
    }
  }

  private oneSidedGate(variable: Variable): Gate | undefined {
    if (this.formula.player[variable] !== EXISTS) return undefined;
    const [yes, no] = [this.define(positive(variable)), this.define(negative(variable))];
    if (!yes || !no) return yes ?? no;
    if (yes.clauses.length === 0 || no.clauses.length === 0) return yes.clauses.length === 0 ? yes : no;
    // A gate's inputs tend to come before its readers.
    const latest = ({ inputs }: Gate): number =>
      inputs.reduce((most, input) => Math.max(most, this.formula.numbers[input >> 1]), 0);
    return (latest(yes) - latest(no) || no.clauses.length - yes.clauses.length) <= 0 ? yes : no;
  }

  private define(output: Literal): Gate | undefined {
    if (this.isWanted[negate(output)]) return undefined;
    const { depth, starts, literals } = this.formula;
    const clauses = this.openClauses(negate(output));
    const inputs = [];
    for (const clause of clauses) {
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        this.meter.ticks += 2;
        if (depth[literals[i] >> 1] > depth[output >> 1]) return undefined;
        if (literals[i] !== negate(output)) inputs.push(literals[i]);
      }
    }
    return { kind: 'one-sided', output, inputs, clauses };
  }

  private openClauses(literal: Literal): number[] {
    const { starts, clauses } = this.occurrences;
    const open = [];
    for (let at = starts[literal]; at < starts[literal + 1]; at++) {
      if (!this.isClosed[clauses[at]]) open.push(clauses[at]);
    }
    this.meter.ticks += 5 + starts[literal + 1] - starts[literal];
    return open;
  }

  private close(clause: number): void {
    this.isClosed[clause] = 1;
    for (const literal of clauseOf(this.formula, clause)) {
      this.isWanted[literal] = 1;
      if (--this.openCount[literal] === 0) this.touched.push(literal >> 1);
      this.meter.ticks += 3;
    }
  }
}

/** The full gates and one-sided ones together, inputs first. `order` is a guess at that order. */
export function* addOneSidedGates(
  formula: Formula,
  occurrences: Occurrences,
  fullGates: readonly Gate[],
  order: readonly Variable[],
  meter: Meter,
): Task<Gate[]> {
  const peeler = new Peeler(formula, occurrences, fullGates, meter);
  const { touched } = peeler;
  touched.pushAll(order);
  // The second and third rounds take what had to wait for a reader that came earlier in `order`.
  const rounds = [order, fullGates.map((gate) => gate.output >> 1), order];
  for (const variables of rounds) {
    for (let i = variables.length - 1; i >= 0; i--) {
      while (touched.length > 0) {
        peeler.peelIfReady(touched.pop());
        if (meter.spend(3)) yield;
      }
      peeler.peel(variables[i]);
      if (meter.spend(3)) yield;
    }
  }
  return peeler.gates.reverse();
}
