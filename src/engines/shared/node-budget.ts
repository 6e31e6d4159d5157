import { integer, type Option } from '../../work/options.js';

/** The option that bounds an engine's decision diagrams. A node takes about 30 bytes with its tables. */
export function nodeBudget(engine: string): Option<number> {
  return {
    ...integer(`${engine}.nodes`, 8_000_000, [1, 60_000_000], 'give up beyond this many diagram nodes'),
    // Enough for most small formulas, and little enough that garbage must be collected on the way.
    sample: (random) => random.between(300, 3000),
  };
}
