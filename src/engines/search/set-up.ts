/** Chooses the techniques that fit the options and the goal, and builds them. */
import type { Formula } from '../../formula/formula.js';
import type { Variable } from '../../formula/literal.js';
import { EXISTS, variablesOf } from '../../formula/prefix.js';
import type { Dependencies } from '../../structure/dependencies/dependencies.js';
import { findDependencies } from '../../structure/dependencies/find.js';
import { findGates } from '../../structure/gates.js';
import { recoverCircuit } from '../../structure/recover-circuit.js';
import type { Context, Goal } from '../../work/context.js';
import { GaveUp } from '../../work/errors.js';
import { readOptions } from '../../work/options.js';
import { type Meter, type Task, TICKS_PER_SECOND, within } from '../../work/task.js';
import { fillBuckets } from './buckets.js';
import { Cover } from './cover.js';
import { Derivation } from './derivation.js';
import { clauseGame, dualGame } from './game.js';
import { SEARCH_OPTIONS, type SearchOptions } from './options.js';
import { PureLiterals } from './pure.js';
import { Relation } from './relation.js';
import type { SolverParts } from './solver.js';
import { Trail } from './trail.js';

const SCHEME_TICKS = TICKS_PER_SECOND / 10;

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

export function* setUp(
  formula: Formula,
  options: SearchOptions,
  { goal, meter }: Context,
): Task<SolverParts> {
  const derivation = needsDerivation(goal) ? new Derivation() : undefined;
  const isLearned = options.order === 'learned';
  if (options.dual === 'always' || (options.dual === 'circuits' && formula.circuit)) {
    const game = yield* dualGame(formula, yield* recoverCircuit(formula, meter), meter);
    const relation = new Relation(game.rank, isLearned, undefined, 0);
    return { game, trail: new Trail(game.variableCount), relation, derivation };
  }
  const game = clauseGame(formula);
  const trail = new Trail(game.variableCount);
  const lastKept = goal === 'move' ? (formula.blocks.at(0)?.last ?? 0) : 0;
  const relation = new Relation(game.rank, isLearned, yield* schemeOf(formula, options, meter), lastKept);
  const gates = options.blocked ? (yield* findGates(formula, meter)).map(({ output }) => output >> 1) : [];
  // A strategy needs the values of all but the gates.
  const free = options.blocked && !derivation ? innermostInputs(formula, gates) : [];
  const buckets = yield* fillBuckets(formula, [...free, ...gates], meter);
  const cover = new Cover(formula, buckets, free.length + 1, trail, meter);
  const pure = options.pure ? new PureLiterals(formula, trail, meter) : undefined;
  return { game, trail, relation, cover, pure, derivation };
}

function innermostInputs({ blocks, numbers }: Formula, gates: readonly Variable[]): Variable[] {
  if (blocks.length < 2 || blocks.at(-1)!.player !== EXISTS) return [];
  const isGate = new Set(gates);
  return variablesOf(blocks.at(-1)!)
    .filter((variable) => !isGate.has(variable))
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
