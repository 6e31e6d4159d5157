import { choice, flag, integer, type Option, type OptionValues } from '../../../work/options.js';
import { nodeBudget } from '../../shared/node-budget.js';

const styles: Option<string> = {
  key: 'skolem.styles',
  default: 'QSRBG',
  help: 'Q plain rules, S symbolic rules, R resolution, B branching, G grounding to SAT',
  range: 'some of the letters QSRBG',
  parse: (text) => (/^[QSRBG]+$/i.test(text) ? text.toUpperCase() : undefined),
  sample: (random) =>
    random
      .shuffle([...'QSRBG'])
      .slice(0, random.between(1, 3))
      .join(''),
};

export const OPTIONS = {
  nodes: nodeBudget('skolem'),
  styles,
  tree: flag('skolem.tree', true, 'ground along the quantifier tree, not the linear prefix'),
  ground: integer('skolem.ground', 1_000_000, [0, 2 ** 26], 'ground a formula of at most this many literals'),
  units: flag('skolem.units', true, 'symbolic unit propagation'),
  pure: flag('skolem.pure', true, 'symbolic pure literals'),
  subsumption: flag('skolem.subsumption', true, 'symbolic subsumption, also of part of a clause'),
  hyperBinary: flag('skolem.hyper-binary', true, 'units from chains of binary symbolic clauses'),
  equivalences: flag('skolem.equivalences', true, 'substitute literals that binary clauses make equivalent'),
  resolution: flag('skolem.resolution', true, 'in style S, resolve variables away where the formula shrinks'),
  learning: integer(
    'skolem.learning',
    1,
    [0, 10],
    'in style B, keep this many learned clauses for each given one',
  ),
  branching: choice(
    'skolem.branching',
    'moms',
    ['moms', 'vsids'],
    'split on what occurs most in short clauses, or on what has lately been to blame',
  ),
  bddOrder: choice(
    'skolem.bdd-order',
    'prefix',
    ['prefix', 'reverse', 'shallow', 'deep', 'unbalanced', 'balanced', 'frequent', 'rare'],
    'which universals start at the top of the diagrams',
  ),
  sifting: flag('skolem.sifting', true, 'improve the order of the diagrams as they grow'),
  unitOrder: choice(
    'skolem.unit-order',
    'newest',
    [
      'newest',
      'random',
      'outermost',
      'innermost',
      'most-copies',
      'fewest-copies',
      'largest-bdd',
      'smallest-bdd',
      'shortest-clauses',
    ],
    'which unit clause is propagated first',
  ),
  resolutionOrder: choice(
    'skolem.resolution-order',
    'resolvents',
    ['resolvents', 'depth', 'random'],
    'resolve away first what gives the fewest resolvents, or the shallowest ones',
  ),
};

export type SkolemOptions = OptionValues<typeof OPTIONS>;
