/** The condition on the free variables under which a formula is true. */
import { infixLines } from '../../formats/infix-writer.js';
import { qcirLines } from '../../formats/qcir-writer.js';
import { Circuit } from '../../formula/circuit.js';
import { type Formula, outerVariables, ownCount } from '../../formula/formula.js';
import { FALSE, type Literal, negate, positive, TRUE } from '../../formula/literal.js';
import { type Block, createPrefix, EXISTS, FORALL, type Player } from '../../formula/prefix.js';
import { restrict } from '../../formula/restrict.js';
import { raise } from '../../transform/raise.js';
import type { Context, Stats } from '../../work/context.js';
import { drive, type Limits } from '../../work/drive.js';
import { GaveUp, OptionError } from '../../work/errors.js';
import { Meter, type Task, TICKS_PER_SECOND, within } from '../../work/task.js';
import type { Host } from '../pipeline/decide.js';
import { Duel, type Tuning } from './duel.js';
import { byDiagrams, byExpansion, byRegions, type OpenFormula, smaller } from './elimination-methods.js';
import { copyOf, formulaOver, type RootedCircuit, circuitKeeping, runsOf } from './variants.js';

export const CONDITION_FORMATS = ['qcir', 'infix'] as const;
export type ConditionFormat = (typeof CONDITION_FORMATS)[number];

const MOST_SPLIT_VARIABLES = 16;
const TURN_TICKS = TICKS_PER_SECOND / 100;
/** Each with its share of the work. */
const METHODS = new Map([
  [byDiagrams, 3],
  [byRegions, 3],
  [byExpansion, 1],
]);

/** The variables `1 .. freeCountOf` stay: the free ones, or else the outermost block. */
function freeCountOf(formula: Formula): number {
  return formula.freeCount || outerVariables(formula).length;
}

export interface Condition {
  /** The condition as a formula without quantifiers. */
  text: string;
  /** The variables that it speaks of, by name, or by number where the formula has no names. */
  variables: (string | number)[];
  gates: number;
  /** Present if the circuit is just this constant. */
  constant?: boolean;
  seconds: number;
  stats: Stats;
}

/** Throws `Stopped` at a limit. */
export async function findCondition(
  formula: Formula,
  { to = 'infix', ...tuning }: Tuning & { readonly to?: ConditionFormat },
  limits: Limits,
  { stats = {}, ...host }: Host,
): Promise<Omit<Condition, 'text' | 'seconds'> & { lines: Iterable<string> }> {
  if (!CONDITION_FORMATS.includes(to))
    throw new OptionError(`a condition is written as ${CONDITION_FORMATS.join('|')}, not '${to}'`);
  const condition = await findCircuit(formula, tuning, limits, { ...host, stats });
  const { gates, output } = condition;
  const meter = new Meter();
  return {
    lines: await drive(conditionLines(formula, condition, to, meter), meter, limits),
    variables: Array.from(
      (formula.names ?? formula.numbers).slice(1, gates.inputCount + 1) as ArrayLike<string | number>,
    ),
    gates: gates.gateCount,
    ...(output <= TRUE && { constant: output === TRUE }),
    stats,
  };
}

/** A circuit whose inputs are the variables that stay. */
function findCircuit(formula: Formula, tuning: Tuning, limits: Limits, host: Host): Promise<RootedCircuit> {
  const duel = new Duel(tuning, host);
  const freeCount = freeCountOf(formula);
  const gates = new Circuit(freeCount);
  /** The portfolio gives no circuit, but it can tell where the remaining free variables do not matter. */
  const byCases = async (chosen: readonly Literal[], inner: Limits): Promise<Literal> => {
    for (const player of [EXISTS, FORALL] as const) {
      const build = (meter: Meter): Task<Formula> => closedBy(player, formula, chosen, freeCount, meter);
      const { truth } = await duel.ask(build, 'truth', inner);
      if (truth === (player === FORALL) || chosen.length === freeCount) return truth ? TRUE : FALSE;
    }
    if (freeCount > MOST_SPLIT_VARIABLES && !duel.isOneSided) throw new GaveUp('there are too many cases');
    const next = positive(chosen.length + 1);
    return gates.ite(
      next,
      await byCases([...chosen, next], inner),
      await byCases([...chosen, negate(next)], inner),
    );
  };
  const portfolio = async (inner: Limits): Promise<RootedCircuit> => {
    const meter = new Meter();
    return drive(copyOf({ gates, output: await byCases([], inner) }, meter), meter, inner);
  };
  return duel.run(takeTurns(formula, freeCount, duel.context), portfolio, limits);
}

/** The first variables have the chosen values, and the player gets the other free ones. */
function* closedBy(
  player: Player,
  formula: Formula,
  chosen: readonly Literal[],
  freeCount: number,
  meter: Meter,
): Task<Formula> {
  const runs = [{ player, size: freeCount }, ...runsOf(formula, freeCount + 1, ownCount(formula))];
  if (!formula.circuit) return { ...restrict(formula, chosen), ...createPrefix(runs) };
  const matrix = yield* copyOf(formula.circuit, meter, ownCount(formula), (input) =>
    input > chosen.length ? positive(input) : TRUE ^ (chosen[input - 1] & 1),
  );
  return yield* formulaOver(runs, matrix, meter);
}

export function* opened(formula: Formula, freeCount: number, meter: Meter): Task<OpenFormula> {
  const { gates, output } = yield* circuitKeeping(formula, freeCount, meter);
  const blocks = formula.blocks
    .map(({ player, first, last }): Block => ({
      player,
      first: Math.max(first, freeCount + 1),
      last: Math.min(last, gates.inputCount),
    }))
    .filter(({ first, last }) => first <= last);
  return { formula, freeCount, gates, output, blocks };
}

/** The methods take turns. When one has finished, each other gets one more turn to find a smaller circuit. */
function* takeTurns(formula: Formula, freeCount: number, context: Context): Task<RootedCircuit> {
  const { meter } = context;
  const open = yield* opened(formula, freeCount, meter);
  const queue = [...METHODS].map(([method, share]) => ({ task: method(open, context), share }));
  let best: RootedCircuit | undefined;
  // The regions never give up, so the queue lasts until there is a result.
  while (queue.length > 0) {
    const turn = queue.shift()!;
    try {
      const found = yield* within(turn.task, meter, turn.share * TURN_TICKS);
      const trimmed = found && (yield* copyOf(found, meter, freeCount));
      if (trimmed) best = best ? smaller(best, trimmed) : trimmed;
      else if (!best) queue.push(turn);
    } catch (error) {
      if (!(error instanceof GaveUp)) throw error;
      context.log(`a method drops out: ${error.message}`);
    }
  }
  return best!;
}

/** The condition under the formula's names, with its variables left free. */
function* conditionLines(
  formula: Formula,
  condition: RootedCircuit,
  format: ConditionFormat,
  meter: Meter,
): Task<Iterable<string>> {
  const { blocks } = createPrefix([{ player: EXISTS, size: condition.gates.inputCount }]);
  const circuit = yield* raise({ ...formula, blocks }, condition, meter);
  return unbound(format === 'qcir' ? qcirLines(circuit) : infixLines(circuit), format);
}

/** The writers close a circuit with a prefix, which here is its only quantifier. */
function* unbound(lines: Iterable<string>, format: ConditionFormat): Generator<string> {
  for (const line of lines) {
    if (format === 'qcir') yield line.replace(/^exists\(/, 'free(');
    // A text that starts with c or p could pass for DIMACS.
    else if (/^[cp]/.test(line)) yield `(${line})`;
    else if (!line.startsWith('exists ')) yield line;
  }
}
