import { flag } from '../../../work/options.js';
import { nodeBudget } from '../../shared/node-budget.js';

export const OPTIONS = {
  nodes: nodeBudget('inductive'),
  simplify: flag('inductive.simplify', true, 'simplify each new node whose parts are equal or false'),
  sat: flag('inductive.sat', false, 'hand the formula to the SAT solver once no universal is left'),
  shortcuts: flag(
    'inductive.shortcuts',
    true,
    'use the cheaper forms of conjunction and existential elimination',
  ),
};
