/** Chooses the techniques that fit the options and the goal, and builds them. */
import type { Formula } from '../../../formula/formula.js';
import type { Variable } from '../../../formula/literal.js';
import { EXISTS, variablesOf } from '../../../formula/prefix.js';
import type { Dependencies } from '../../../structure/dependencies/dependencies.js';
import { findDependencies } from '../../../structure/dependencies/find.js';
import { findGates } from '../../../structure/find-gates.js';
import type { RecoveredCircuit } from '../../../structure/recover-circuit.js';
import type { Context, Goal } from '../../../work/context.js';
import { GaveUp } from '../../../work/errors.js';
import { readOptions } from '../../../work/options.js';
import { type Meter, type Task, TICKS_PER_SECOND, within } from '../../../work/task.js';
import { fillBuckets } from './buckets.js';
import { Cover } from './cover.js';
import { Derivation } from './derivation.js';
import { clauseForm, dualForm } from './constraint-form.js';
import { SEARCH_OPTIONS, type SearchOptions } from './options.js';
import { PureLiterals } from './pure.js';
import { Relation } from './relation.js';
import type { SolverParts } from './solver.js';
import { Trail } from './trail.js';

const SCHEME_TICKS = TICKS_PER_SECOND / 25;

const needsDerivation = (goal: Goal): boolean => goal === 'strategy' || goal === 'proof';

/** The user's options, less what the goal or another option rules out. */
export function effectiveOptions({ settings, goal }: Context): SearchOptions {
  const options = readOptions(SEARCH_OPTIONS, settings);
  if (needsDerivation(goal)) options.scheme = 'trivial';
  if (needsDerivation(goal) && options.backtracking === 'chronological') options.backtracking = 'backjumping';
  if (goal === 'proof') Object.assign(options, { dual: 'never', blocked: false });
  if (!options.longDistance || options.backtracking === 'chronological') {
    Object.assign(options, { order: 'prefix', scheme: 'trivial' });
  }
  return options;
}

export function* dualParts(
  formula: Formula,
  circuit: RecoveredCircuit,
  options: SearchOptions,
  context: Context,
): Task<SolverParts> {
  const form = yield* dualForm(formula, circuit, context.meter);
  return {
    form,
    trail: new Trail(form.variableCount),
    relation: new Relation(form.rank, options.order === 'learned', undefined, 0, context.meter),
    derivation: needsDerivation(context.goal) ? new Derivation() : undefined,
  };
}

export function* clauseParts(formula: Formula, options: SearchOptions, context: Context): Task<SolverParts> {
  const { goal, meter } = context;
  const form = clauseForm(formula);
  const trail = new Trail(form.variableCount);
  const lastKept = goal === 'move' ? (formula.blocks.at(0)?.last ?? 0) : 0;
  return {
    form,
    trail,
    relation: new Relation(
      form.rank,
      options.order === 'learned',
      yield* schemeOf(formula, options, meter),
      lastKept,
      meter,
    ),
    buildCover: buildCover(formula, trail, options, context),
    pure: options.pure ? new PureLiterals(formula, trail, meter) : undefined,
    derivation: needsDerivation(goal) ? new Derivation() : undefined,
  };
}

function* buildCover(
  formula: Formula,
  trail: Trail,
  { blocked, thorough }: SearchOptions,
  { goal, meter }: Context,
): Task<Cover> {
  const gates = blocked ? (yield* findGates(formula, meter)).map(({ output }) => output >> 1) : [];
  // A strategy needs the values of all but the gates.
  const free = blocked && !needsDerivation(goal) ? innermostInputs(formula, gates) : [];
  const buckets = yield* fillBuckets(formula, [...free, ...gates], meter);
  return new Cover(formula, buckets, free.length + 1, trail, thorough, meter);
}

function innermostInputs(
  { blocks, numbers, variableCount }: Formula,
  gates: readonly Variable[],
): Variable[] {
  if (blocks.length < 2 || blocks.at(-1)!.player !== EXISTS) return [];
  const isGate = new Uint8Array(variableCount + 1);
  for (const gate of gates) isGate[gate] = 1;
  return variablesOf(blocks.at(-1)!)
    .filter((variable) => !isGate[variable])
    .sort((a, b) => numbers[a] - numbers[b]);
}

/** Nothing where the relation costs too much: the prefix always serves. */
function* schemeOf(
  formula: Formula,
  { scheme }: SearchOptions,
  meter: Meter,
): Task<Dependencies | undefined> {
  if (scheme === 'trivial') return undefined;
  try {
    return yield* within(
      findDependencies(formula, scheme, meter, { universalOnly: true }),
      meter,
      SCHEME_TICKS,
    );
  } catch (error) {
    if (error instanceof GaveUp) return undefined;
    throw error;
  }
}
