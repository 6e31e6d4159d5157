/** The best winning first move. */
import { outerPlayerWins } from '../../certificates/verdict.js';
import { Circuit } from '../../formula/circuit.js';
import { type Formula, outerVariables } from '../../formula/formula.js';
import { type Literal, negate } from '../../formula/literal.js';
import { EXISTS } from '../../formula/prefix.js';
import { clausify } from '../../transform/clausify.js';
import { enforce, type Limits } from '../../work/drive.js';
import { Stopped } from '../../work/errors.js';
import type { Meter, Task } from '../../work/task.js';
import { type Answer, answerOf, noAnswer } from '../pipeline/answer.js';
import type { Host } from '../pipeline/decide.js';
import { Bounds } from './bounds.js';
import { tightenByCores } from './core-guided.js';
import { atMost } from './counting.js';
import { Duel, stoppable, type Tuning } from './duel.js';
import type { Objective, Penalty } from './objective.js';
import { closed, copyOf, formulaOver, circuitKeeping, runsOf } from './variants.js';

/** At a limit it has a `reason`, and with it the answer and the best move so far, if there is one. */
export interface BestMove extends Answer {
  /** The weight of the witness's true literals. */
  cost?: number;
  /** Whether there is a witness, and it is proved that no move is better. */
  optimal: boolean;
}

export class Optimization {
  private readonly bounds: Bounds;
  private readonly duel: Duel;
  private best?: { move: Literal[]; cost: number };
  private engine = 'abstraction';

  constructor(
    private readonly formula: Formula,
    { penalties, offset, unit }: Objective,
    tuning: Tuning,
    host: Host,
    onBetter: (cost: number) => void,
  ) {
    this.duel = new Duel(tuning, host);
    this.bounds = new Bounds(penalties, outerVariables(formula).length, (move, penalty) => {
      this.best = { move, cost: offset + unit * penalty };
      onBetter(this.best.cost);
    });
  }

  /** Throws `Stopped` at a limit. */
  async run(limits: Limits): Promise<void> {
    const { formula, bounds, duel } = this;
    await duel.run(tightenByCores(formula, bounds, duel.context), (inner) => this.bisect(inner), limits);
  }

  /** What is known: all of it once `run` has ended by itself. */
  result(seconds: number, stop?: Stopped): BestMove {
    const { formula, best, engine } = this;
    const { stats } = this.duel.context;
    if (stop && !best) return { ...noAnswer(formula, stop, stats, seconds), optimal: false };
    const truth = (formula.blocks[0].player === EXISTS) === (best !== undefined);
    return {
      ...answerOf(formula, { truth, engine, move: best?.move }, { witness: true }, stats, seconds),
      ...(stop && { reason: stop.reason, message: stop.message }),
      ...(best && { cost: best.cost }),
      optimal: best !== undefined && !stop,
    };
  }

  /** Asks the portfolio for ever larger steps down from the best move, but never for more than half the gap. */
  private async bisect(limits: Limits): Promise<true> {
    const { formula, bounds } = this;
    for (let step = 1; !bounds.areTight;) {
      const most = Math.max(bounds.upper - step, Math.floor((bounds.lower + bounds.upper - 1) / 2));
      const { inner, stop } = stoppable(limits);
      const isSettled = (): boolean =>
        (bounds.upper <= most && bounds.upper < Infinity) || bounds.lower > most;
      bounds.onChange = () => isSettled() && stop();
      try {
        const build = (meter: Meter): Task<Formula> => bounded(formula, bounds.penalties, most, meter);
        const { truth, move, engine } = await this.duel.ask(build, 'move', inner);
        if (!outerPlayerWins(formula, truth)) bounds.raise(most + 1);
        else if (bounds.offer(move!) > most) throw new Error(`${engine} gave a move beyond the bound`);
        else step *= 2;
        if (bounds.areTight || this.duel.isOneSided) this.engine = engine;
      } catch (error) {
        enforce(limits);
        if (!(error instanceof Stopped && error.reason === 'interrupted' && isSettled())) throw error;
      } finally {
        stop();
      }
    }
    return true;
  }
}

/** The game in which the outer player loses with any move whose penalties exceed `most`. */
function* bounded(
  formula: Formula,
  penalties: readonly Penalty[],
  most: number,
  meter: Meter,
): Task<Formula> {
  if (most === Infinity) return formula;
  const isExistential = formula.blocks[0].player === EXISTS;
  const staysClauses = isExistential && !formula.circuit;
  const matrix = staysClauses
    ? undefined
    : yield* copyOf(yield* circuitKeeping(formula, outerVariables(formula).length, meter), meter);
  const gates = matrix?.gates ?? new Circuit(formula.variableCount);
  const isAllowed = yield* atMost((edges) => gates.andAll(edges), penalties, most, meter);
  const runs = runsOf(formula, 1, gates.inputCount);
  if (matrix) {
    const output = isExistential
      ? gates.and(matrix.output, isAllowed)
      : gates.or(matrix.output, negate(isAllowed));
    return yield* formulaOver(runs, { gates, output }, meter);
  }
  const more = yield* clausify(gates, isAllowed, 'tseitin', meter);
  const end = formula.starts[formula.clauseCount];
  return {
    ...closed(runs, more.variableCount),
    clauseCount: formula.clauseCount + more.clauseCount,
    starts: joined(
      formula.starts.subarray(0, formula.clauseCount),
      more.starts.map((start) => start + end),
    ),
    literals: joined(formula.literals.subarray(0, end), more.literals),
    declared: formula.declared,
  };
}

function joined(first: Int32Array, second: Int32Array): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
