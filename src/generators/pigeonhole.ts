/**
 * Pigeonhole formulas, all existential. The variants follow Oliva, "On the Complexity of Resolution-based
 * Proof Systems" (2013).
 */
import { OptionError } from '../work/errors.js';
import { choice, integer } from '../work/options.js';
import { bitsFor, checkSize, type Clause, defineGenerator, differsFrom, Draft, range } from './generator.js';

function* pairs<Item>(items: readonly Item[]): Generator<[Item, Item]> {
  for (let i = 0; i < items.length; i++)
    for (let j = i + 1; j < items.length; j++) yield [items[i], items[j]];
}

/** By source and target: whether the one goes to the other. */
function relation(draft: Draft, sources: number, targets: number): number[][] {
  return range(sources).map(() => draft.exists(targets));
}

/** No two sources share a target, as far as both have `excuses` that are false. */
function* injective(goes: number[][], excuses: (source: number) => number[] = () => []): Generator<Clause> {
  for (const [a, b] of pairs(range(goes.length))) {
    for (const target of goes[a].keys()) {
      yield [...excuses(a), ...excuses(b), -goes[a][target], -goes[b][target]];
    }
  }
}

function* unary(sits: number[][], functional: boolean): Generator<Clause> {
  yield* sits;
  yield* injective(sits);
  if (functional) for (const holes of sits) for (const [a, b] of pairs(holes)) yield [-a, -b];
}

function* binary(holeOf: number[][], holes: number): Generator<Clause> {
  for (const bits of holeOf)
    for (let code = holes; code < 2 ** bits.length; code++) yield differsFrom(bits, code);
  for (const [a, b] of pairs(holeOf)) {
    for (let hole = 0; hole < holes; hole++) yield [...differsFrom(a, hole), ...differsFrom(b, hole)];
  }
}

/** The pigeons choose distinct places, and only the chosen places must go to distinct holes. */
function* relativized(rests: number[][], chosen: number[], goes: number[][]): Generator<Clause> {
  yield* unary(rests, false);
  for (const places of rests) for (const place of places.keys()) yield [-places[place], chosen[place]];
  for (const place of goes.keys()) yield [-chosen[place], ...goes[place]];
  yield* injective(goes, (place) => [-chosen[place]]);
}

export const pigeonhole = defineGenerator({
  name: 'pigeonhole',
  summary: 'false if there are more pigeons than holes; no universals',
  parameters: {
    holes: integer('holes', 6, [1, 10_000], 'holes'),
    pigeons: integer('pigeons', 0, [0, 10_000], 'pigeons; 0 for one more than holes'),
    variant: choice('variant', 'plain', ['plain', 'functional', 'binary', 'relativized'], 'the encoding'),
    places: integer('places', 0, [0, 10_000], 'relativized: places on the way; 0 for twice the pigeons'),
  },
  *generate(values, { meter }) {
    const { holes, variant } = values;
    if (values.places > 0 && variant !== 'relativized')
      throw new OptionError('places needs the relativized variant');
    const pigeons = values.pigeons || holes + 1;
    const places = values.places || 2 * pigeons;
    const draft = new Draft();
    let clauses: Iterable<Clause>;
    if (variant === 'binary') {
      checkSize(pigeons * (pigeons + 1) * holes * bitsFor(holes + 1));
      clauses = binary(relation(draft, pigeons, bitsFor(holes)), holes);
    } else if (variant === 'relativized') {
      checkSize(pigeons * (pigeons + 2) * places + 2 * places ** 2 * holes);
      const rests = relation(draft, pigeons, places);
      clauses = relativized(rests, draft.exists(places), relation(draft, places, holes));
    } else {
      checkSize(pigeons * holes * (pigeons + (variant === 'functional' ? holes : 0)));
      clauses = unary(relation(draft, pigeons, holes), variant === 'functional');
    }
    return { answer: pigeons <= Math.min(holes, places), formula: yield* draft.finish(clauses, meter) };
  },
});
