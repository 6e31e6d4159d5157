/**
 * Finds the function of a universal of the innermost universal block, where a pass has kept the truth of the
 * formula but not the reason for it. All that is known is that in each play of the other universals' functions,
 * one of its two cases leaves no model. Which one is an interpolant, and is gathered cube by cube from a SAT
 * solver (Chockler, Ivrii and Matsliah, "Computing Interpolants without Proofs", 2012).
 */
import { IntVector } from '../collections/int-vector.js';
import { clauseOf, type Formula } from '../formula/formula.js';
import { FALSE, type Literal, literalOf, negate, positive, TRUE, type Variable } from '../formula/literal.js';
import { findOccurrences } from '../formula/occurrences.js';
import { CircuitEncoder } from '../sat/circuit-encoder.js';
import { SatSolver } from '../sat/solver.js';
import { GaveUp } from '../work/errors.js';
import { type Task, within } from '../work/task.js';
import type { Lifting } from './journal.js';

/** The attempt to drop one literal of a cube may take this long. */
const TICKS_PER_LITERAL = 100_000;
/** A function that needs more cubes than this, as a parity does, is unlikely ever to be complete. */
const MOST_CUBES = 1000;

export class HardToLift extends GaveUp {}

/** The clauses that innermost existentials link to the universal. The others are alike in both cases. */
interface Surroundings {
  /** Holds those clauses, over the formula's own variables. */
  readonly solver: SatSolver;
  /** Their other variables that are not innermost. */
  readonly outer: readonly Variable[];
}

/** `formula` is a snapshot from before the step, and `universal` one of its variables. */
export function* chooseCase(formula: Formula, universal: Variable, lifting: Lifting): Task<void> {
  const { values, meter, effort } = lifting;
  const near = yield* surroundings(formula, universal, lifting);
  const stored = formula.numbers[universal];
  if (near.outer.every((variable) => values[formula.numbers[variable]] <= TRUE)) {
    const fixed = near.outer.map((variable) =>
      literalOf(variable, values[formula.numbers[variable]] === TRUE),
    );
    values[stored] = (yield* near.solver.solve([...fixed, negate(positive(universal))])) ? TRUE : FALSE;
    return;
  }
  const edge = yield* within(interpolate(formula, universal, near, lifting), meter, effort);
  if (edge === undefined)
    throw new HardToLift('the function of an expanded or dropped universal is hard to find');
  values[stored] = edge;
}

function* interpolate(
  formula: Formula,
  universal: Variable,
  { solver, outer }: Surroundings,
  lifting: Lifting,
): Task<Literal | undefined> {
  const { circuit, values, meter } = lifting;
  const edgeOf = (literal: Literal): Literal => values[formula.numbers[literal >> 1]] ^ (literal & 1);
  const plays = yield* playsOf(formula, universal, lifting);
  /** By the universal's sign: where that case has been found to have no model. */
  const cubes: Literal[][] = [[], []];
  // The signs take turns, since either list of cubes may be far shorter than the other.
  for (let sign = 0; cubes[sign].length < MOST_CUBES; sign ^= 1) {
    const tried = positive(universal) | sign;
    if (!(yield* plays.solve([tried]))) return circuit.orAll(cubes[sign ^ 1]) ^ sign ^ 1;
    const play = outer.map((variable) => literalOf(variable, plays.modelValue(positive(variable))));
    const cube = yield* refute(solver, negate(tried), play, lifting);
    cubes[sign ^ 1].push(circuit.andAll(cube.map(edgeOf)));
    plays.addClause(cube.map(negate));
    if (meter.spend(20 + 5 * outer.length)) yield;
  }
  return undefined;
}

function* surroundings(formula: Formula, universal: Variable, { meter }: Lifting): Task<Surroundings> {
  const { starts, clauses } = findOccurrences(formula);
  const firstInner = formula.blocks[formula.blocks.length - 1].first;
  const solver = new SatSolver(meter);
  const isSeen = new Uint8Array(formula.variableCount + 1);
  const isAdded = new Uint8Array(formula.clauseCount);
  const linked = [universal];
  const outer: Variable[] = [];
  isSeen[universal] = 1;
  if (meter.spend(formula.literals.length)) yield;
  for (const variable of linked) {
    for (let at = starts[2 * variable]; at < starts[2 * variable + 2]; at++) {
      if (isAdded[clauses[at]]) continue;
      isAdded[clauses[at]] = 1;
      const clause = clauseOf(formula, clauses[at]);
      solver.addClause(clause);
      for (const literal of clause) {
        if (!isSeen[literal >> 1]) (literal >> 1 < firstInner ? outer : linked).push(literal >> 1);
        isSeen[literal >> 1] = 1;
      }
      if (meter.due) yield;
    }
  }
  return { solver, outer: outer.sort((a, b) => a - b) };
}

/** A solver whose models satisfy the matrix while every other universal follows its function. */
function* playsOf(
  formula: Formula,
  universal: Variable,
  { circuit, values, meter }: Lifting,
): Task<SatSolver> {
  const solver = new SatSolver(meter);
  solver.ensureVariables(formula.variableCount);
  const own = new Int32Array(values.length);
  const others = new IntVector();
  for (let variable = 1; variable <= formula.variableCount; variable++) {
    own[formula.numbers[variable]] = variable;
    if (formula.player[variable] === formula.player[universal] && variable !== universal)
      others.push(variable);
  }
  const encoder = new CircuitEncoder(circuit, solver, (input) =>
    positive(own[input] || solver.newVariable()),
  );
  const functions = others.view().map((variable) => values[formula.numbers[variable]]);
  const cone = circuit.cone(functions);
  if (meter.spend(cone.length + formula.variableCount)) yield;
  for (let node = circuit.inputCount + 1; node < cone.length; node++) {
    if (cone[node]) encoder.literalFor(positive(node));
    if (meter.due) yield;
  }
  for (const [index, edge] of functions.entries()) {
    const literal = encoder.literalFor(edge);
    for (const sign of [0, 1])
      solver.addClause([positive(others.data[index]) ^ sign, negate(literal ^ sign)]);
    if (meter.due) yield;
  }
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    solver.addClause(clauseOf(formula, clause));
    if (meter.due) yield;
  }
  return solver;
}

/** Few literals of the play under which the case has no model. */
function* refute(solver: SatSolver, chosen: Literal, play: Literal[], { meter }: Lifting): Task<Literal[]> {
  const core = (): Literal[] => solver.failedAssumptions().filter((literal) => literal !== chosen);
  if (yield* solver.solve([chosen, ...play])) throw new Error('a lifted strategy loses in both cases');
  let untried = core();
  const needed: Literal[] = [];
  for (let literal; (literal = untried.pop()) !== undefined;) {
    const call = solver.solve([chosen, ...needed, ...untried]);
    if ((yield* within(call, meter, TICKS_PER_LITERAL)) !== false) needed.push(literal);
    else {
      const kept = new Set(core());
      untried = untried.filter((other) => kept.has(other));
    }
    if (meter.spend(needed.length + untried.length)) yield;
  }
  return needed;
}
