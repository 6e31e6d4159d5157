import { flag } from '../../../work/options.js';
import { nodeBudget } from '../../shared/node-budget.js';

export const OPTIONS = {
  nodes: nodeBudget('zdd-search'),
  memo: flag('zdd-search.memo', true, 'remember the answer of every clause set met'),
  trueFirst: flag('zdd-search.true-first', true, 'try true before false at each split'),
  simplify: flag('zdd-search.simplify', true, 'assign units and pure literals before each split'),
  circuit: flag('zdd-search.circuit', true, 'multiply a circuit out, with no variables for its gates'),
};
