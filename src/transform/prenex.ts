/** The prenexing methods. */
import type { QuantifiedCircuit } from '../formula/expression-graph.js';
import type { Vanished } from '../formula/formula.js';
import { OptionError } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';
import { cleanse, type CleansedCircuit, isPrenex, sizeLimit } from './cleanse.js';
import { liftDefinitions } from './lift-definitions.js';
import { ClassicPrenexing } from './prenex-classic.js';
import { LinearPrenexing } from './prenex-linear.js';
import { PRENEX_METHODS, type PrenexMethod } from './prenex-methods.js';
import { FusingPrenexing, NamingPrenexing } from './prenex-naming.js';
import { type Rewritten, TooLarge } from './rewriter.js';
import { innerVariables, vanishedFrom } from './vanished.js';

/** Takes a cleansed circuit that has quantifier gates, and may change its graph. */
type Method = (circuit: QuantifiedCircuit, meter: Meter) => Task<Rewritten>;

/** By default the classic rules may multiply the size by this much and add a little, since they add no alternation. */
const CLASSIC_GROWTH = 8;
const CLASSIC_SPARE = 1000;

const METHODS: Readonly<Record<PrenexMethod, Method>> = {
  *auto(circuit, meter) {
    yield* liftDefinitions(circuit.graph, circuit.output, meter);
    try {
      return yield* new ClassicPrenexing(circuit, meter).run(
        CLASSIC_SPARE + CLASSIC_GROWTH * circuit.graph.size,
      );
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      return yield* new LinearPrenexing(circuit, meter).run(Infinity);
    }
  },
  classic: (circuit, meter) => new ClassicPrenexing(circuit, meter).run(sizeLimit(circuit)),
  *definitions(circuit, meter) {
    yield* liftDefinitions(circuit.graph, circuit.output, meter);
    return yield* new ClassicPrenexing(circuit, meter).run(sizeLimit(circuit));
  },
  naming: (circuit, meter) => new NamingPrenexing(circuit, meter).run(sizeLimit(circuit)),
  fusion: (circuit, meter) => new FusingPrenexing(circuit, meter).run(sizeLimit(circuit)),
  linear: (circuit, meter) => new LinearPrenexing(circuit, meter).run(Infinity),
};

/** A closed circuit without quantifier gates. */
export interface PrenexCircuit extends CleansedCircuit {
  /** How many variables the outermost block had before prenexing. They are still its first. */
  readonly outerCount: number;
  readonly vanished?: Vanished;
}

export function* prenex(circuit: QuantifiedCircuit, method: PrenexMethod, meter: Meter): Task<PrenexCircuit> {
  if (!Object.hasOwn(METHODS, method))
    throw new OptionError(`prenexing takes ${PRENEX_METHODS.join('|')}, not '${method}'`);
  const cleansed = yield* cleanse(circuit, meter);
  const outerCount = cleansed.prefix.at(0)?.variables.length ?? 0;
  if (isPrenex(cleansed)) return { ...cleansed, outerCount };
  try {
    const inner = yield* innerVariables(cleansed, meter);
    const flat = yield* METHODS[method](cleansed, meter);
    const vanished = vanishedFrom(cleansed.graph, inner, flat);
    return { ...flat, outerCount, freeCount: cleansed.freeCount, vanished };
  } catch (error) {
    if (error instanceof TooLarge) error.message += ' (--prenex linear copies nothing)';
    throw error;
  }
}
