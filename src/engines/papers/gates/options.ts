import { flag } from '../../../work/options.js';

export const GATES_OPTIONS = {
  recover: flag('gates.recover', true, 'find the gates that clauses define'),
  pure: flag('gates.pure', true, 'try one value only of a variable that all its triples favour'),
};
