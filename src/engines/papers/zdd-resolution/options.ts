import { choice } from '../../../work/options.js';
import { nodeBudget } from '../../shared/node-budget.js';

export const OPTIONS = {
  nodes: nodeBudget('zdd-resolution'),
  order: choice(
    'zdd-resolution.order',
    'elimination',
    ['elimination', 'cardinality'],
    'the diagram follows the order of elimination, or ignores the prefix',
  ),
};
