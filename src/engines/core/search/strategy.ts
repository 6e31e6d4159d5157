/**
 * Reads the winner's strategy off a derivation (Balabanov, Jiang, Janota and Widl, "Efficient Extraction of QBF
 * (Counter)models from Long-Distance Resolution Proofs", 2015). In each block, the winner finds the first reduction
 * whose result is false so far, and falsifies the literals that it dropped.
 */
import { finishStrategy, type Strategy } from '../../../certificates/strategy.js';
import { Circuit } from '../../../formula/circuit.js';
import { FALSE, type Literal, negate, positive, TRUE, type Variable } from '../../../formula/literal.js';
import { opponent, type Prefix } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';
import type { Derivation } from './derivation.js';
import type { ConstraintForm } from './constraint-form.js';
import { type Listener, type Noted, replay } from './replay.js';
import type { Defeat } from './solver.js';

/** By merged variable: the value that falsifies it, as a function of the pivots that merged it. */
type Phases = ReadonlyMap<Variable, Literal>;

const NO_PHASES: Phases = new Map();

class Extraction implements Listener<Phases> {
  /** By variable: the cases in which it is true. */
  readonly cases = new Map<Variable, Literal[]>();
  /** By rank: whether some reduction so far applies to the block. */
  private readonly taken = new Map<number, Literal>();

  constructor(
    private readonly form: ConstraintForm,
    private readonly circuit: Circuit,
  ) {}

  axiom(): Phases {
    return NO_PHASES;
  }

  resolve(
    _: unknown,
    left: Noted<Phases>,
    right: Noted<Phases>,
    pivot: Literal,
    clashing: Literal[],
  ): Phases {
    if (clashing.length === 0 && right.note.size === 0) return left.note;
    const phases = new Map([...left.note, ...right.note]);
    for (const literal of clashing) {
      const [ifTrue, ifFalse] = [falsifying(literal, right.note), falsifying(negate(literal), left.note)];
      phases.set(literal >> 1, this.circuit.ite(this.edgeOf(pivot), ifTrue, ifFalse));
    }
    return phases;
  }

  reduce(literals: readonly Literal[], removed: readonly Literal[], phases: Phases): Phases {
    const { circuit, cases, taken } = this;
    const applies = circuit.andAll(
      literals.map((literal) => negate(circuit.xor(this.edgeOf(literal & ~1), falsifying(literal, phases)))),
    );
    const isFirst = new Map<number, Literal>();
    for (const literal of removed) {
      const rank = this.form.rank[literal >> 1];
      if (!isFirst.has(rank)) {
        const before = taken.get(rank) ?? FALSE;
        isFirst.set(rank, circuit.and(applies, negate(before)));
        taken.set(rank, circuit.or(before, applies));
      }
      const isTrue = circuit.and(isFirst.get(rank)!, falsifying(literal, phases));
      if (isTrue === FALSE) continue;
      if (!cases.has(literal >> 1)) cases.set(literal >> 1, []);
      cases.get(literal >> 1)!.push(isTrue);
    }
    if (phases.size === 0) return phases;
    const left = new Map(phases);
    for (const literal of removed) left.delete(literal >> 1);
    return left;
  }

  private edgeOf(literal: Literal): Literal {
    return (this.form.dual?.edges[literal >> 1] ?? positive(literal >> 1)) ^ (literal & 1);
  }
}

/** The value of the literal's variable that falsifies it. */
function falsifying(literal: Literal, phases: Phases): Literal {
  return phases.get(literal >> 1) ?? (literal & 1 ? TRUE : FALSE);
}

export function* strategyOf(
  prefix: Prefix,
  form: ConstraintForm,
  derivation: Derivation,
  defeat: Defeat,
  meter: Meter,
): Task<Strategy> {
  const circuit = form.dual
    ? Circuit.fromData(form.dual.circuit.gates.toData())
    : new Circuit(prefix.variableCount);
  const extraction = new Extraction(form, circuit);
  yield* replay(derivation, form.rank, defeat, extraction, meter);
  const functions = new Int32Array(prefix.variableCount + 1);
  for (const [variable, cases] of extraction.cases) {
    functions[variable] = circuit.orAll(cases);
    if (meter.spend(5 * cases.length)) yield;
  }
  return yield* finishStrategy(prefix, { player: opponent(defeat.loser), circuit, functions }, meter);
}
