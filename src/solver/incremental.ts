/** The library's solver for many related questions about one changing formula. */
import { ABSTRACTION_OPTIONS } from '../engines/abstraction/options.js';
import { isCompound } from '../formula/term.js';
import { clausesOf, isFormula, signedNumber } from '../formula/formula.js';
import { EXISTS, FORALL } from '../formula/prefix.js';
import { formulaFrom, type FormulaSource } from '../input/given.js';
import { isList, listOf, ownArguments, warn, warnOfExtra } from '../work/arguments.js';
import { createContext, type Stats } from '../work/context.js';
import { deadlineIn, drive, type Limits } from '../work/drive.js';
import { InputError, OptionError, QbfError, Stopped, type StopReason } from '../work/errors.js';
import { LIMIT_OPTIONS, optionsOf } from '../work/option-bag.js';
import { readOptions } from '../work/options.js';
import type { Task } from '../work/task.js';
import { IncrementalFormula } from './incremental-formula.js';
import { IncrementalGame } from './incremental-game.js';

export interface IncrementalQuery {
  /** Literals of the outermost block that its player must play, in this call only. */
  readonly assumptions?: Iterable<number>;
  /** In seconds. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

export interface IncrementalResult {
  readonly answer: 'true' | 'false' | 'unknown';
  /** The answer as a boolean, and absent if it is unknown. */
  readonly truth?: boolean;
  /** Why there is no answer. */
  readonly reason?: StopReason;
  /** Where the outermost player wins: a winning literal for each variable of that block. */
  readonly witness?: number[];
  /** Where that player loses: some of the assumptions, which lose by themselves. */
  readonly failed?: number[];
}

type Numbers = number | Iterable<number>;

/** The assumptions may also come first, by themselves. */
type Query = [query?: IncrementalQuery] | [assumptions: Iterable<number>, limits?: IncrementalQuery];

function queryOf(caller: string, given: readonly unknown[]): IncrementalQuery {
  const table = { assumptions: 'list', ...LIMIT_OPTIONS } as const;
  const own = ownArguments(given);
  const count = own.findLastIndex((item) => isList(item) || typeof item === 'number') + 1;
  const query = optionsOf(caller, own.slice(count) as [IncrementalQuery?], table);
  const leading = listOf(caller, own.slice(0, count) as Numbers[]);
  return { ...query, assumptions: [...leading, ...(query.assumptions ?? [])] };
}

/** Variables and literals are DIMACS numbers. A variable in no block is existential and outermost. */
export class IncrementalSolver {
  private readonly formula = new IncrementalFormula();
  private readonly context = createContext();
  private game?: IncrementalGame;
  private busy = false;

  /** Starts from a formula, if one is given. */
  constructor(source?: FormulaSource, ...extra: []) {
    warnOfExtra('new IncrementalSolver', extra);
    if (source === undefined || source === null) return;
    if (source.constructor === Object && !isFormula(source) && !isCompound(source)) {
      if (Object.keys(source).length > 0)
        warn('new IncrementalSolver takes no options: give limits to its solve');
      return;
    }
    const formula = formulaFrom(source);
    for (const { player, first, last } of formula.blocks)
      this.formula.quantify(player, Array.from(formula.numbers.subarray(first, last + 1)));
    for (const clause of clausesOf(formula))
      this.formula.addClause(Array.from(clause, (literal) => signedNumber(formula, literal)));
  }

  /** Counters over all calls so far. */
  get stats(): Stats {
    return { ...this.context.stats };
  }

  /** Quantifies variables inside all that have been so far. */
  exists(...numbers: Numbers[]): this {
    return this.change(() => this.formula.quantify(EXISTS, listOf('exists', numbers)));
  }

  forall(...numbers: Numbers[]): this {
    return this.change(() => this.formula.quantify(FORALL, listOf('forall', numbers)));
  }

  /** Adds new variables to the block that holds `member`. */
  extendBlock(member: number, ...numbers: Numbers[]): this {
    return this.change(() => this.formula.extendBlock(member, listOf('extendBlock', numbers)));
  }

  clause(...literals: Numbers[]): this {
    return this.addClause(listOf('clause', literals));
  }

  addClause(...literals: [literals: Iterable<number>]): this {
    if (!literals[0]) throw new InputError('addClause takes a list of literals');
    return this.change(() => this.formula.addClause([...listOf<number>('addClause', literals)]));
  }

  /** Opens a frame. The matching `pop` removes the clauses added since; variables stay. */
  push(...extra: []): this {
    warnOfExtra('push', extra, ': it opens one frame');
    return this.change(() => this.formula.push());
  }

  pop(...extra: []): this {
    warnOfExtra('pop', extra, ': it closes one frame');
    return this.change(() => this.formula.pop());
  }

  /** A call that runs into its limit answers `unknown`, and the next goes on from what it has learned. */
  async solve(...query: Query): Promise<IncrementalResult> {
    const { assumptions, limits } = this.read('solve', query);
    try {
      const { truth, ...evidence } = await this.run(this.currentGame().play(assumptions), limits);
      return { answer: truth ? 'true' : 'false', truth, ...evidence };
    } catch (error) {
      if (error instanceof Stopped) return { answer: 'unknown', reason: error.reason };
      throw error;
    }
  }

  /**
   * Every assignment of the outermost block that holds the assumptions and wins for its player, once.
   * Throws `Stopped` at a limit, so that a list cut short is never taken for the whole.
   */
  async *winningMoves(...query: Query): AsyncGenerator<number[], void, void> {
    const { assumptions, limits } = this.read('winningMoves', query);
    const { revision } = this.formula;
    const game = this.currentGame();
    const listing = game.addSwitch();
    for (;;) {
      const { witness } = await this.run(game.play(assumptions, listing), limits);
      if (!witness) return;
      yield [...witness];
      if (this.formula.revision !== revision)
        throw new QbfError('the formula changed while its moves were listed');
      await this.run(game.forbid(witness, listing), limits);
    }
  }

  private change(edit: () => void): this {
    this.checkIdle();
    edit();
    return this;
  }

  private checkIdle(): void {
    if (this.busy) throw new QbfError('the solver is still busy with a call: await it first');
  }

  private read(caller: string, given: Query): { assumptions: number[]; limits: Limits } {
    const { timeout, signal, ...query } = queryOf(caller, given);
    this.checkIdle();
    if (timeout !== undefined && !(typeof timeout === 'number' && timeout >= 0))
      throw new OptionError(`timeout takes a number of seconds, not '${timeout}'`);
    const assumptions = [...(query.assumptions ?? [])];
    this.formula.checkAssumptions(assumptions);
    return { assumptions, limits: { deadline: deadlineIn(timeout), signal } };
  }

  private currentGame(): IncrementalGame {
    if (!this.game?.canFollow)
      this.game = new IncrementalGame(this.formula, readOptions(ABSTRACTION_OPTIONS, {}), this.context);
    return this.game;
  }

  private async run<Result>(task: Task<Result>, limits: Limits): Promise<Result> {
    this.checkIdle();
    this.busy = true;
    try {
      return await drive(task, this.context.meter, limits);
    } catch (error) {
      // Limits strike at pauses, where the game is whole. A failed allocation can strike anywhere.
      if (!(error instanceof Stopped) || error.reason === 'memory') this.game = undefined;
      throw error;
    } finally {
      this.busy = false;
    }
  }
}
