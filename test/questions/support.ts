import { generate } from '../../src/portable.js';

/** Every assignment of the names, as an object. */
export function* assignmentsOf(names) {
  for (let bits = 0; bits < 2 ** names.length; bits++)
    yield Object.fromEntries(names.map((name, at) => [name, ((bits >> at) & 1) === 1]));
}

/** The literals of a formula's first variables under an assignment by variable. */
export const literalsOf = (values) =>
  Object.entries(values).map(([variable, value]) => 2 * +variable + (value ? 0 : 1));

export const upTo = (count) => Array.from({ length: count }, (_, at) => at + 1);

/** Half of the runs leave all questions to one engine of the portfolio. */
export const randomTuning = (random) => ({
  seed: random.between(0, 99),
  ...(random.chance(0.5)
    ? { engine: random.pick(['search', 'expansion', 'bdd', 'abstraction']), preprocess: random.chance(0.5) }
    : { set: { 'abstraction.expansion': random.pick([0, 8]), 'abstraction.strong': random.chance(0.5) } }),
});

/** A false formula that takes abstraction exponentially many steps, and other engines few. */
export async function beyondAbstraction() {
  return (await generate('equality', { parameters: { size: 24 } })).text;
}
