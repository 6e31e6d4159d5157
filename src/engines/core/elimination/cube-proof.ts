/**
 * Resolving clauses cannot show that a formula is true. So this plays the strategy against each universal move
 * that matters, and resolves the cubes of those plays. The proof may be exponential in the number of universals.
 */
import { type Proof, ProofLog } from '../../../certificates/proof.js';
import type { Strategy } from '../../../certificates/strategy.js';
import { valueOf } from '../../../formula/circuit.js';
import { clausesOf, type Formula } from '../../../formula/formula.js';
import type { Literal } from '../../../formula/literal.js';
import { EXISTS, FORALL } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';

interface Cube {
  /** In prefix order. */
  readonly literals: Literal[];
  readonly step: number;
}

export function* cubeProof(formula: Formula, strategy: Strategy, meter: Meter): Task<Proof> {
  const log = new ProofLog();
  const derive = (literals: Literal[], left: number, right = 0): Cube => {
    const reduced = literals.slice(
      0,
      literals.findLastIndex((literal) => formula.player[literal >> 1] === FORALL) + 1,
    );
    meter.ticks += 20 + 10 * literals.length;
    return {
      literals: reduced,
      step: right === 0 && reduced.length === literals.length ? left : log.add(reduced, left, right),
    };
  };
  const values = new Uint8Array(formula.variableCount + 1);
  /** For each universal that is now true, outermost first: the cube found while it was false. */
  const waiting: Cube[] = [];
  const lastVariable = ({ literals }: Cube): number => literals[literals.length - 1] >> 1;
  for (;;) {
    const play = yield* cubeOfPlay(formula, strategy, values, meter);
    let cube = derive(play, log.add(play));
    for (;;) {
      if (cube.literals.length === 0) return yield* log.trim(cube.step, true, meter);
      const variable = lastVariable(cube);
      while (waiting.length > 0 && lastVariable(waiting.at(-1)!) > variable)
        values[lastVariable(waiting.pop()!)] = 0;
      values[variable] ^= 1;
      if (values[variable] === 1) break;
      const other = waiting.pop()!;
      const union = new Set([...cube.literals.slice(0, -1), ...other.literals.slice(0, -1)]);
      cube = derive(
        [...union].sort((a, b) => a - b),
        other.step,
        cube.step,
      );
      if (meter.due) yield;
    }
    waiting.push(cube);
  }
}

/** Literals of the play that satisfy every clause, with as few universals as a greedy choice finds. */
function* cubeOfPlay(
  formula: Formula,
  { circuit, functions }: Strategy,
  universals: Uint8Array,
  meter: Meter,
): Task<Literal[]> {
  const nodes = circuit.evaluate(universals);
  const isExistential = (literal: Literal): boolean => formula.player[literal >> 1] === EXISTS;
  const holds = (literal: Literal): boolean =>
    valueOf(nodes, isExistential(literal) ? functions[literal >> 1] ^ (literal & 1) : literal);
  const chosen = new Set<Literal>();
  meter.ticks += circuit.nodeCount;
  for (const clause of clausesOf(formula)) {
    const candidates = clause.filter(holds);
    if (!candidates.some((literal) => chosen.has(literal)))
      chosen.add(candidates.find(isExistential) ?? candidates[0]);
    if (meter.spend(30 + 3 * clause.length)) yield;
  }
  return [...chosen].sort((a, b) => a - b);
}
