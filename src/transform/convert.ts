/** Translates a formula into another format. A target is one row of the table. */
import { aspLines } from '../formats/asp-writer.js';
import { infixLines } from '../formats/infix-writer.js';
import { qcirLines } from '../formats/qcir-writer.js';
import { qdimacsLines } from '../formats/qdimacs-writer.js';
import type { QuantifiedCircuit } from '../formula/expression-graph.js';
import type { Formula } from '../formula/formula.js';
import { negate } from '../formula/literal.js';
import { EXISTS, opponent } from '../formula/prefix.js';
import type { Scheme } from '../structure/dependencies/schemes.js';
import { recoverCircuit } from '../structure/recover-circuit.js';
import { OptionError } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';
import { cleanse } from './cleanse.js';
import { groundExpansion } from './ground.js';
import { chrLines } from './logic/to-chr.js';
import { programFor } from './logic/to-program.js';
import { prenex } from './prenex.js';
import { matrixCircuit, raise } from './raise.js';
import { reorderPrefix } from './reorder.js';
import { type CircuitOptions, toFormula } from './to-formula.js';

export interface ConvertOptions extends CircuitOptions {
  readonly to: Target;
  readonly negate?: boolean;
  /** Shortens the prefix of the clause form as far as this dependency scheme allows. */
  readonly reorder?: Scheme;
  /** Whether clauses that define gates turn into those gates where a circuit is needed. The default is true. */
  readonly gates?: boolean;
}

type Source = Formula | QuantifiedCircuit;
type Translation = (source: Source, options: ConvertOptions, meter: Meter) => Task<Iterable<string>>;

export type Target = 'qdimacs' | 'qcir' | 'infix' | 'dimacs' | 'asp' | 'chr';

const TRANSLATIONS: Readonly<Record<Target, Translation>> = {
  *qdimacs(source, options, meter) {
    const formula = yield* asFormula(source, options, meter);
    return qdimacsLines(formula, nameTable(formula));
  },
  *qcir(source, options, meter) {
    return qcirLines(yield* asCircuit(source, options, meter));
  },
  *infix(source, options, meter) {
    return infixLines(yield* asCircuit(source, options, meter));
  },
  *dimacs(source, options, meter) {
    const formula = yield* asFormula(source, options, meter);
    const ground = yield* groundExpansion(formula, meter);
    const outer = formula.blocks.at(0)?.player === EXISTS ? formula.blocks[0].last : 0;
    const comments = nameTable({ ...formula, names: formula.names?.slice(0, outer + 1) });
    return qdimacsLines({ ...ground, blocks: [] }, comments);
  },
  *asp(source, options, meter) {
    return aspLines(yield* programFor(yield* asFormula(source, options, meter), meter));
  },
  *chr(source, options, meter) {
    return chrLines(yield* programFor(yield* asFormula(source, options, meter), meter));
  },
};

export const TARGETS = Object.keys(TRANSLATIONS) as Target[];

/** The lines of the translation. */
export function* convert(source: Source, options: ConvertOptions, meter: Meter): Task<Iterable<string>> {
  if (!TARGETS.includes(options.to))
    throw new OptionError(`the target is one of ${TARGETS.join('|')}, not '${options.to}'`);
  if (options.negate) source = negated(yield* asCircuit(source, { ...options, prenex: undefined }, meter));
  if (options.reorder)
    source = yield* reorderPrefix(yield* asFormula(source, options, meter), options.reorder, meter);
  return yield* TRANSLATIONS[options.to](source, options, meter);
}

function* asFormula(source: Source, options: ConvertOptions, meter: Meter): Task<Formula> {
  return 'graph' in source ? yield* toFormula(source, options, meter) : source;
}

/** A cleansed circuit, which keeps its quantifier gates unless a prenexing method is named. */
function* asCircuit(source: Source, options: ConvertOptions, meter: Meter): Task<QuantifiedCircuit> {
  if ('graph' in source)
    return yield* options.prenex ? prenex(source, options.prenex, meter) : cleanse(source, meter);
  const matrix = yield* options.gates === false
    ? matrixCircuit(source, meter)
    : recoverCircuit(source, meter);
  return yield* raise(source, matrix, meter);
}

/** The circuit must be closed, since a free variable would stay existential. */
function negated({ graph, prefix, output }: QuantifiedCircuit): QuantifiedCircuit {
  const turned = prefix.map(({ player, variables }) => ({ player: opponent(player), variables }));
  return { graph, prefix: turned, output: negate(output) };
}

/** A comment for each variable whose name is not its number. */
export function* nameTable({ names = [], numbers }: Formula): Generator<string> {
  for (let variable = 1; variable < names.length; variable++) {
    if (names[variable] !== String(numbers[variable]))
      yield `variable ${numbers[variable]} ${names[variable]}`;
  }
}
