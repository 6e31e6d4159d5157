import { choice, integer } from '../../../work/options.js';

export const OPTIONS = {
  decide: choice(
    'determinization.decide',
    'both',
    ['both', 'inputs', 'all'],
    'decide only variables that are no gates, or all, or take turns',
  ),
  restart: integer(
    'determinization.restart',
    32,
    [1, 1_000_000],
    'conflicts in the shortest spell between restarts',
  ),
  keep: integer(
    'determinization.keep',
    300,
    [1, 100_000_000],
    'learned clauses before the longer half is first dropped',
  ),
  cases: integer(
    'determinization.cases',
    5,
    [0, 100],
    'percentage of the work that goes into answering single cases',
  ),
  garbage: integer(
    'determinization.garbage',
    2000,
    [0, 100_000_000],
    'unused gates that are always put up with',
  ),
};
