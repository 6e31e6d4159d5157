/** What is quick to tell of any formula: sizes, prefix, clause lengths, gates and class. */
import type { Formula } from '../../formula/formula.js';
import { blockSize, EXISTS, FORALL, type Player, prefixShape } from '../../formula/prefix.js';
import { type Meter, type Task, TICKS_PER_SECOND, within } from '../../work/task.js';
import { isInClass } from '../backdoors/classes.js';
import { findGates } from '../find-gates.js';

/** Gates are left uncounted rather than keep the user waiting for the rest. */
const GATE_TICKS = TICKS_PER_SECOND / 3;

export interface Overview {
  readonly variables: { readonly total: number; readonly existential: number; readonly universal: number };
  /** Tautologies and repeated literals are not counted. */
  readonly clauses: number;
  readonly literals: number;
  readonly prefix: { readonly blocks: number; readonly alternations: number; readonly shape: string };
  readonly clauseLengths: {
    readonly min: number;
    readonly mean: number;
    readonly max: number;
    /** By length: the number of clauses. */
    readonly counts: Readonly<Record<number, number>>;
  };
  readonly classes: { readonly horn: boolean; readonly twoCnf: boolean; readonly twoBlocks: boolean };
}

export interface GateCounts {
  readonly total: number;
  /** The clauses that define them. */
  readonly clauses: number;
  readonly kinds: Readonly<Record<string, number>>;
}

function clauseLengths({ starts, clauseCount }: Formula): Overview['clauseLengths'] {
  const counts: Record<number, number> = {};
  for (let clause = 0; clause < clauseCount; clause++) {
    const length = starts[clause + 1] - starts[clause];
    counts[length] = (counts[length] ?? 0) + 1;
  }
  const lengths = Object.keys(counts).map(Number);
  const mean = Math.round((100 * starts[clauseCount]) / Math.max(1, clauseCount)) / 100;
  return { min: lengths.at(0) ?? 0, mean, max: lengths.at(-1) ?? 0, counts };
}

export function overviewOf(formula: Formula): Overview {
  const { blocks } = formula;
  const owned = (player: Player): number =>
    blocks.reduce((sum, block) => sum + (block.player === player ? blockSize(block) : 0), 0);
  return {
    variables: { total: formula.variableCount, existential: owned(EXISTS), universal: owned(FORALL) },
    clauses: formula.clauseCount,
    literals: formula.starts[formula.clauseCount],
    prefix: {
      blocks: blocks.length,
      alternations: Math.max(0, blocks.length - 1),
      shape: prefixShape(formula),
    },
    clauseLengths: clauseLengths(formula),
    classes: {
      horn: isInClass('horn', formula),
      twoCnf: isInClass('2cnf', formula),
      twoBlocks: blocks.length === 2,
    },
  };
}

/** Null if finding them takes too long. */
export function* countGates(formula: Formula, meter: Meter): Task<GateCounts | null> {
  const gates = yield* within(findGates(formula, meter), meter, GATE_TICKS);
  if (!gates) return null;
  const kinds: Record<string, number> = {};
  let clauses = 0;
  for (const gate of gates) {
    kinds[gate.kind] = (kinds[gate.kind] ?? 0) + 1;
    clauses += gate.clauses.length;
    if (meter.spend(3)) yield;
  }
  return { total: gates.length, clauses, kinds };
}
