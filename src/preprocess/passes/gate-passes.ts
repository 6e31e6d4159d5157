/** Passes over the whole circuit that the clauses encode: equal gates merge, and gates move in the prefix. */
import { Circuit } from '../../formula/circuit.js';
import { clauseOf } from '../../formula/formula.js';
import { type Literal, negate, positive, TRUE, type Variable } from '../../formula/literal.js';
import { FORALL } from '../../formula/prefix.js';
import { Substitution } from '../../formula/substitution.js';
import { findGates, type Gate } from '../../structure/find-gates.js';
import type { Task } from '../../work/task.js';
import type { Lifting } from '../journal.js';
import { deepestLevel } from '../levels.js';
import type { ClauseStore } from '../store.js';
import { snapshot } from '../transfer.js';
import type { Workbench } from '../workbench.js';
import { equate } from './equivalences.js';

/** A gate over the store's variables. `forcing` gives the clauses that can make its output true. */
interface StoredGate extends Omit<Gate, 'clauses'> {
  forcing(): Int32Array[];
}

/** Each gate follows those that it reads. */
function* gatesIn(store: ClauseStore): Task<StoredGate[]> {
  const { formula } = yield* snapshot(store);
  const stored = (literal: Literal): Literal => positive(formula.numbers[literal >> 1]) | (literal & 1);
  const gates: StoredGate[] = [];
  for (const { kind, output, inputs, clauses } of yield* findGates(formula, store.meter, {
    oneSided: false,
  })) {
    const forcing = (): Int32Array[] =>
      clauses
        .map((index) => clauseOf(formula, index).map(stored))
        .filter((clause) => clause.includes(stored(output)));
    gates.push({ kind, output: stored(output), inputs: inputs.map(stored), forcing });
    if (store.meter.spend(50 + 5 * inputs.length)) yield;
  }
  return gates;
}

/** The edge for the gate's variable, given those for its inputs. */
function build(
  circuit: Circuit,
  { kind, output, inputs }: StoredGate,
  edgeOf: (input: Literal) => Literal,
): Literal {
  const edges = inputs.map(edgeOf);
  if (kind === 'xor') return circuit.xor(edges[0], edges[1]) ^ (output & 1);
  return (kind === 'ite' ? circuit.ite(edges[0], edges[1], edges[2]) : circuit.andAll(edges)) ^ (output & 1);
}

/** Structural hashing: gates of one kind over equal inputs are equal. */
export function* gateMerging({ store }: Workbench): Task<void> {
  const gates = yield* gatesIn(store);
  const circuit = new Circuit(store.variableCount);
  const edges = new Int32Array(store.variableCount + 1).map((_, variable) => positive(variable));
  const owners = new Map<number, Literal>();
  for (const gate of gates) {
    const variable = gate.output >> 1;
    const edge = (edges[variable] = build(circuit, gate, (input) => edges[input >> 1] ^ (input & 1)));
    const own = positive(variable) ^ (edge & 1);
    const owner = circuit.isGate(edge >> 1) ? owners.get(edge >> 1) : edge & ~1;
    if (edge <= TRUE) store.addClause([negate(own)]);
    else if (owner !== undefined && store.level[owner >> 1] <= store.level[variable])
      equate(store, own, owner);
    else {
      if (owner !== undefined) equate(store, owner, own);
      owners.set(edge >> 1, own);
    }
    if (store.meter.spend(80 + 4 * gate.inputs.length)) yield;
  }
}

/** Quantifies each gate right after its inputs, where it is not copied by expansion and allows more reduction. */
export function* gatesOutward({ store, context }: Workbench): Task<void> {
  const moved: { gate: StoredGate; level: number }[] = [];
  for (const gate of yield* gatesIn(store)) {
    const deepestInput = gate.inputs.reduce(
      (a, input) => Math.max(a, store.level[input >> 1]),
      store.openLevel,
    );
    const level = deepestInput + (deepestInput & 1);
    if (level >= store.level[gate.output >> 1]) continue;
    store.level[gate.output >> 1] = level;
    store.changes++;
    moved.push({ gate, level });
  }
  if (moved.length === 0) return;
  if (context.goal === 'strategy') {
    const outermostFirst = moved.sort((a, b) => a.level - b.level).map(({ gate }) => gate);
    store.journal.addUndo(FORALL, (lifting) => readInputsInstead(outermostFirst, lifting));
  }
  store.needsReduction = true;
}

/** The universal player may have read a moved gate, and now has to work out its value from the inputs. */
function* readInputsInstead(gates: readonly StoredGate[], lifting: Lifting): Task<void> {
  const { circuit, values, meter } = lifting;
  const definitions = new Map<Variable, Literal>();
  const substitution = new Substitution(
    circuit,
    circuit,
    (input) => definitions.get(input) ?? positive(input),
  );
  for (const gate of gates) {
    const before = substitution.work;
    definitions.set(
      gate.output >> 1,
      build(circuit, gate, (input) => substitution.apply(lifting.valueOf(input))),
    );
    if (meter.spend(30 + 5 * (substitution.work - before))) yield;
  }
  for (let variable = 1; variable < values.length; variable++) {
    if (values[variable] === positive(variable)) continue;
    const before = substitution.work;
    values[variable] = substitution.apply(values[variable]);
    if (meter.spend(2 + 5 * (substitution.work - before))) yield;
  }
}

/** Quantifies each gate last, where any clause of it may be blocked and it may be eliminated. */
export function* gatesInward({ store }: Workbench): Task<void> {
  const innermost = deepestLevel(store);
  for (const { output, forcing } of (yield* gatesIn(store)).reverse()) {
    if (store.level[output >> 1] >= innermost || !store.isOpen(output >> 1)) continue;
    for (const clause of forcing()) store.recordRepair(output, clause, 0, clause.length);
    store.recordChoice(negate(output));
    store.level[output >> 1] = innermost;
    store.changes++;
    if (store.meter.spend(100)) yield;
  }
}
