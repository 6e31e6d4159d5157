/** Every pass, and the options of all. This is read at every start, so the passes load with preprocess.ts. */
import { OptionError } from '../work/errors.js';
import { choice, integer } from '../work/options.js';

export interface PassRow {
  readonly name: string;
  readonly summary: string;
  /** The most that can be carried back through it. It is left out when the goal asks for more. */
  readonly keeps: 'truth' | 'move' | 'strategy';
  /** Whether it runs when no passes are named. */
  readonly isDefault: boolean;
}

function row<const Name extends string>(
  name: Name,
  summary: string,
  { keeps = 'strategy', isDefault = true }: Partial<PassRow> = {},
): PassRow & { name: Name } {
  return { name, summary, keeps, isDefault };
}

const onRequest = { isDefault: false };

/** In the order of the default schedule. */
export const PASSES = [
  row('reduction', 'universal reduction; every other pass includes it'),
  row('units', 'unit propagation; every other pass includes it'),
  row('pure', 'pure literals'),
  row('equivalences', 'literals on a cycle of binary clauses become one'),
  row('subsumption', 'subsumption and strengthening'),
  row('gate-merging', 'gates with equal inputs become one'),
  row('gates-outward', 'quantifies each gate right after its inputs'),
  row('gates-inward', 'quantifies each gate last', onRequest),
  row('blocked-clauses', 'blocked clauses'),
  row('blocked-literals', 'blocked universal literals'),
  row('gate-substitution', 'replaces a gate by its definition, where the formula hardly grows'),
  row('elimination', 'resolves a variable away, where the formula hardly grows'),
  row('qubis', 'resolves the innermost variables away, within bounds on degree and diversity', onRequest),
  row('failed-literals', 'failed literals with abstraction', onRequest),
  row('extended-failed-literals', 'failed literals, and what both signs of a variable imply'),
  row('hyper-binary', 'hyper-binary resolution with universal reduction', onRequest),
  row('hidden-clauses', 'clauses that are implied or blocked once hidden literals are added', onRequest),
  row('covered-clauses', 'clauses that are implied or blocked once hidden and covered literals are added'),
  row('vivification', 'drops the literals that propagation shows to be needless'),
  row('resolution-paths', 'universal reduction by reflexive resolution paths'),
  row('reorder', 'the prefix with the fewest blocks, by resolution paths', { keeps: 'truth', ...onRequest }),
  row('trivial-truth', 'SAT check: the existentials alone satisfy the matrix'),
  row('trivial-falsity', 'SAT check: one choice of the universals leaves no model'),
  row('constants', 'SAT checks for literals that hold in every model of the matrix'),
  row('expansion', 'expands innermost universals, and keeps the result where it pays'),
  row('sat', 'SAT call, once no universal is left'),
];

export type PassName = (typeof PASSES)[number]['name'];

/** The rows of these names, in the order given; with none given, the default ones. */
export function findPasses(names?: readonly string[]): typeof PASSES {
  if (names === undefined) return PASSES.filter(({ isDefault }) => isDefault);
  return [...new Set(names)].map((name) => {
    const found = PASSES.find((pass) => pass.name === name);
    if (found) return found;
    throw new OptionError(
      `unknown pass '${name}': the passes are ${PASSES.map((pass) => pass.name).join(', ')}`,
    );
  });
}

const MOST = 1_000_000_000;
export const MOST_ROUNDS = 1000;

export const PREPROCESS_OPTIONS = {
  effort: integer(
    'preprocess.effort',
    200_000,
    [0, MOST],
    'budget of the passes, in thousands of ticks (100,000 is about a second)',
  ),
  satEffort: integer(
    'preprocess.sat-effort',
    100_000,
    [0, MOST],
    'further budget of the sat pass, in thousands of ticks',
  ),
  liftEffort: integer(
    'preprocess.lift-effort',
    50_000,
    [0, MOST],
    'further budget for finding the function of one expanded or dropped universal, in thousands of ticks',
  ),
  rounds: integer(
    'preprocess.rounds',
    20,
    [1, MOST_ROUNDS],
    'most rounds of all passes in a row; unless it is set, named passes run until nothing changes',
  ),
  pureUniversals: choice(
    'preprocess.pure-universals',
    'named',
    ['named', 'on', 'off'],
    'whether failed-literal probes falsify pure universals; named: only if the passes are named',
  ),
  extraClauses: integer(
    'preprocess.extra-clauses',
    0,
    [0, 1000],
    'clauses that eliminating one variable may add',
  ),
  extraLiterals: integer(
    'preprocess.extra-literals',
    30,
    [0, 100_000],
    'literals that eliminating one variable may add',
  ),
  longestResolvent: integer(
    'preprocess.longest-resolvent',
    40,
    [1, 10_000],
    'longest clause that elimination may grow',
  ),
  expansionLiterals: integer(
    'preprocess.expansion-literals',
    1_000_000,
    [0, MOST],
    'size at which expansion stops',
  ),
  degree: integer('qubis.deg', 20, [0, MOST], 'most neighbours of a variable that qubis eliminates'),
  diversity: integer(
    'qubis.div',
    2000,
    [0, MOST],
    'most pairs of clauses that qubis resolves for one variable',
  ),
};
