import { choice, flag, integer, type OptionValues } from '../../../work/options.js';

export const SEARCH_OPTIONS = {
  backtracking: choice(
    'search.backtracking',
    'learning',
    ['learning', 'backjumping', 'chronological'],
    'keep what a dead end teaches, use it for one jump only, or just flip the latest choice',
  ),
  clauseLearning: flag('search.clause-learning', true, 'keep the clauses derived from conflicts'),
  cubeLearning: flag('search.cube-learning', true, 'keep the cubes derived from solutions'),
  longDistance: flag(
    'search.long-distance',
    true,
    'allow long-distance resolution; without it, the search keeps to the prefix as written',
  ),
  solutionJumps: flag(
    'search.solution-jumps',
    true,
    'after a solution, jump over the universals that it does not need',
  ),
  minimise: flag('search.minimise', true, 'drop the literals of a learned constraint that its others imply'),
  pure: flag('search.pure', true, 'assign pure literals'),
  blocked: flag('search.blocked', true, 'leave blocked clauses and unused gates out of initial cubes'),
  thorough: choice(
    'search.thorough',
    'auto',
    ['never', 'auto', 'always'],
    'look for blocked clauses anew at each solution; auto: as long as the cubes get shorter',
  ),
  order: choice(
    'search.order',
    'prefix',
    ['prefix', 'learned'],
    'decide in prefix order, or freely but for the dependencies learned from conflicts',
  ),
  scheme: choice(
    'search.scheme',
    'reflexive-resolution-path',
    ['trivial', 'standard', 'reflexive-resolution-path'],
    'the dependency scheme for universal reduction; trivial when a certificate or proof is wanted',
  ),
  dual: choice(
    'search.dual',
    'auto',
    ['never', 'auto', 'always'],
    'propagate the cubes of a circuit beside its clauses; auto: for circuits, and in turns where gates are found',
  ),
  branching: choice(
    'search.branching',
    'activity',
    ['activity', 'scores', 'random'],
    'choose the most active variable with its last value, the literal with the best score as in QuBE, or any',
  ),
  restart: integer(
    'search.restart',
    100,
    [0, 1e9],
    'dead ends in the shortest run between restarts; 0: none',
  ),
  keep: integer('search.keep', 2000, [1, 1e9], 'learned clauses, and cubes, held before the first clean-up'),
  relevance: integer(
    'search.relevance',
    0,
    [0, 1e9],
    'at a clean-up, forget what has more open literals than this; 0: forget the least used half',
  ),
};

export type SearchOptions = OptionValues<typeof SEARCH_OPTIONS>;
