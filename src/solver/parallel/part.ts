/** A part is the formula with some variables fixed. It keeps their numbers, so evidence needs no renaming. */
import type { Strategy } from '../../certificates/strategy.js';
import { outerPlayerWins, type Verdict } from '../../certificates/verdict.js';
import { Circuit } from '../../formula/circuit.js';
import { type Formula, ownCount } from '../../formula/formula.js';
import { FALSE, isNegative, type Literal, positive, TRUE } from '../../formula/literal.js';
import { blockSize, createPrefix, EXISTS } from '../../formula/prefix.js';
import { restrict } from '../../formula/restrict.js';
import { Substitution } from '../../formula/substitution.js';
import { clausify } from '../../transform/clausify.js';
import type { Meter, Task } from '../../work/task.js';
import type { Path } from './crew.js';
import { LookAhead } from './look-ahead.js';

export interface Part {
  readonly formula: Formula;
  /** Its path, and what that forces. */
  readonly fixed: readonly Literal[];
  /** Where to split it, if that is possible. */
  readonly split: Literal | undefined;
}

const constantFor = (literal: Literal): Literal => (isNegative(literal) ? FALSE : TRUE);

/** Whether the path stays in the outermost block. */
export function isFirstMove({ depth }: Formula, path: Path): boolean {
  return path.every((literal) => depth[literal >> 1] === 0);
}

export function* partAt(whole: Formula, path: Path, meter: Meter): Task<Part> {
  const lookAhead = new LookAhead(whole, meter);
  const fixed = yield* lookAhead.follow(path);
  const formula = whole.circuit ? yield* restrictCircuit(whole, fixed, meter) : restrict(whole, fixed);
  if (meter.spend(whole.literals.length)) yield;
  return { formula, fixed, split: yield* lookAhead.choose(formula) };
}

function* restrictCircuit(whole: Formula, fixed: readonly Literal[], meter: Meter): Task<Formula> {
  const given = whole.circuit!;
  const own = ownCount(whole);
  const constants = new Map(fixed.map((literal) => [literal >> 1, constantFor(literal)]));
  const gates = new Circuit(own);
  const substitution = new Substitution(
    given.gates,
    gates,
    (input) => constants.get(input) ?? positive(input),
  );
  const output = substitution.apply(given.output);
  if (meter.spend(10 * substitution.work)) yield;
  const { variableCount, ...matrix } = yield* clausify(gates, output, 'tseitin', meter);
  const runs = whole.blocks
    .filter(({ first }) => first <= own)
    .map((block) => ({
      player: block.player,
      size: blockSize({ ...block, last: Math.min(block.last, own) }),
    }));
  return {
    ...createPrefix([...runs, { player: EXISTS, size: variableCount - own }]),
    ...matrix,
    numbers: Int32Array.from({ length: variableCount + 1 }, (_, variable) => variable),
    declared: whole.declared,
    circuit: { gates, output, outerCount: given.outerCount },
  };
}

/** The part's verdict with the fixed values put into its evidence, which then wins wherever the loser follows the path. */
export function* liftFrom(whole: Formula, { fixed }: Part, verdict: Verdict, meter: Meter): Task<Verdict> {
  const { truth, move, strategy } = verdict;
  if (strategy) return { truth, strategy: yield* liftStrategy(whole, fixed, strategy, meter) };
  if (!move || !outerPlayerWins(whole, truth)) return { truth };
  const last = Math.min(whole.blocks[0].last, ownCount(whole));
  const isFixed = new Set(fixed.map((literal) => literal >> 1));
  const free = move.filter((literal) => !isFixed.has(literal >> 1));
  return { truth, move: [...fixed, ...free].filter((literal) => literal >> 1 <= last) };
}

function* liftStrategy(
  whole: Formula,
  fixed: readonly Literal[],
  strategy: Strategy,
  meter: Meter,
): Task<Strategy> {
  const circuit = new Circuit(whole.variableCount);
  const functions = yield* copyFunctions(whole, strategy, circuit, meter);
  for (const literal of fixed)
    if (whole.player[literal >> 1] === strategy.player) functions[literal >> 1] = constantFor(literal);
  return { player: strategy.player, circuit, functions };
}

/** The functions of the formula's own variables, as edges of another circuit. */
export function* copyFunctions(
  whole: Formula,
  strategy: Strategy,
  target: Circuit,
  meter: Meter,
): Task<Int32Array> {
  const substitution = new Substitution(strategy.circuit, target, positive);
  const functions = new Int32Array(whole.variableCount + 1);
  for (let variable = 1; variable <= ownCount(whole); variable++) {
    if (whole.player[variable] !== strategy.player) continue;
    const before = substitution.work;
    functions[variable] = substitution.apply(strategy.functions[variable]);
    if (meter.spend(1 + 5 * (substitution.work - before))) yield;
  }
  return functions;
}
