import { choice, integer } from '../../../work/options.js';
import { nodeBudget } from '../../shared/node-budget.js';

export const OPTIONS = {
  nodes: nodeBudget('bdd'),
  gates: choice(
    'bdd.gates',
    'auto',
    ['auto', 'on', 'off'],
    'work on given or recovered gates, not on clauses',
  ),
  method: choice(
    'bdd.method',
    'auto',
    ['auto', 'eliminate', 'search'],
    'eliminate every block, or search the outer ones as a game',
  ),
  order: choice(
    'bdd.order',
    'auto',
    ['auto', 'cardinality', 'prefix', 'depth-first', 'force'],
    'the first order of the variables in the diagrams',
  ),
  schedule: choice(
    'bdd.schedule',
    'auto',
    ['auto', 'bottom-up', 'narrowest'],
    'which variable of a block is eliminated next',
  ),
  sifting: integer('bdd.sifting', 100, [0, 10_000], 'effort on reordering, in percent of the other work'),
};
