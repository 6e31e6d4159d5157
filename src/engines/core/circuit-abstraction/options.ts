import { flag } from '../../../work/options.js';

export const OPTIONS = {
  relax: flag(
    'circuit-abstraction.relax',
    true,
    'start each block from what it must do if all later moves go its way',
  ),
};
