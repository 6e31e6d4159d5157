/** The library's solver for many related questions about one changing formula. */
import { ABSTRACTION_OPTIONS } from '../engines/abstraction/options.js';
import { EXISTS, FORALL } from '../formula/prefix.js';
import { createContext, type Stats } from '../work/context.js';
import { deadlineIn, drive, type Limits } from '../work/drive.js';
import { OptionError, QbfError, Stopped, type StopReason } from '../work/errors.js';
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
  /** Why there is no answer. */
  readonly reason?: StopReason;
  /** Where the outermost player wins: a winning literal for each variable of that block. */
  readonly witness?: number[];
  /** Where that player loses: some of the assumptions, which lose by themselves. */
  readonly failed?: number[];
}

/** Variables and literals are DIMACS numbers. A variable in no block is existential and outermost. */
export class IncrementalSolver {
  private readonly formula = new IncrementalFormula();
  private readonly context = createContext();
  private game?: IncrementalGame;
  private busy = false;

  /** Counters over all calls so far. */
  get stats(): Stats {
    return { ...this.context.stats };
  }

  /** Quantifies variables inside all that have been so far. */
  exists(...numbers: number[]): this {
    return this.change(() => this.formula.quantify(EXISTS, numbers));
  }

  forall(...numbers: number[]): this {
    return this.change(() => this.formula.quantify(FORALL, numbers));
  }

  /** Adds new variables to the block that holds `member`. */
  extendBlock(member: number, numbers: Iterable<number>): this {
    return this.change(() => this.formula.extendBlock(member, [...numbers]));
  }

  clause(...literals: number[]): this {
    return this.addClause(literals);
  }

  addClause(literals: Iterable<number>): this {
    return this.change(() => this.formula.addClause([...literals]));
  }

  /** Opens a frame. The matching `pop` removes the clauses added since; variables stay. */
  push(): this {
    return this.change(() => this.formula.push());
  }

  pop(): this {
    return this.change(() => this.formula.pop());
  }

  /** A call that runs into its limit answers `unknown`, and the next goes on from what it has learned. */
  async solve(query: IncrementalQuery = {}): Promise<IncrementalResult> {
    const { assumptions, limits } = this.read(query);
    try {
      const { truth, ...evidence } = await this.run(this.currentGame().play(assumptions), limits);
      return { answer: truth ? 'true' : 'false', ...evidence };
    } catch (error) {
      if (error instanceof Stopped) return { answer: 'unknown', reason: error.reason };
      throw error;
    }
  }

  /**
   * Every assignment of the outermost block that holds the assumptions and wins for its player, once.
   * Throws `Stopped` at a limit, so that a list cut short is never taken for the whole.
   */
  async *winningMoves(query: IncrementalQuery = {}): AsyncGenerator<number[], void, void> {
    const { assumptions, limits } = this.read(query);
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

  private read({ timeout, signal, ...query }: IncrementalQuery): { assumptions: number[]; limits: Limits } {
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
