/** All winning strategies of a formula, as the library's users see them. */
import { type History, literalsOfHistory } from '../formula/history.js';
import { type FormulaSource, sourceOf } from '../input/given.js';
import { formulaOf } from '../input/parse.js';
import { described, warnOfExtra } from '../work/arguments.js';
import { deadlineIn, drive } from '../work/drive.js';
import { InputError } from '../work/errors.js';
import { LIMIT_OPTIONS, optionsOf } from '../work/option-bag.js';
import { complete, Meter, type Task } from '../work/task.js';
import { baseLines, readBase } from './base-file.js';
import { type LiteralBase, playerName, type PlayerName } from './base.js';
import { compileBase, type CompileMethod } from './compile.js';
import { type Count, countFirstMoves, countStrategies } from './count.js';
import { listStrategies, type StrategyTree } from './list.js';
import { type Moves, movesAfter } from './moves.js';

export interface GameLimits {
  /** Seconds. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

/** The methods that take limits throw `Stopped` at one. */
export class Game {
  readonly winner: PlayerName;
  /** The diagrams serve one long computation at a time, so each waits for the one before. */
  private idle: Promise<unknown> = Promise.resolve();

  private constructor(private readonly base: LiteralBase) {
    if (!base?.bdd) throw new InputError('a game comes from await Game.compile(formula), or Game.fromText');
    this.winner = playerName(base.winner);
  }

  static async compile(
    source: FormulaSource,
    ...options: [options?: GameLimits & { readonly method?: CompileMethod }]
  ): Promise<Game> {
    const { method, timeout, signal } = optionsOf('Game.compile', options, {
      ...LIMIT_OPTIONS,
      method: 'any',
    });
    const limits = { deadline: deadlineIn(timeout), signal };
    const formula = await formulaOf(sourceOf(source), {}, limits);
    const meter = new Meter();
    return new Game(await drive(compileBase(formula, meter, method), meter, limits));
  }

  /** Reads what `toText` or `qbf strategy compile` wrote. */
  static fromText(text: string | Uint8Array): Game {
    if (typeof text !== 'string' && !(text instanceof Uint8Array))
      throw new InputError(`expected the text of a compiled game, not ${described(text)}`);
    const decoded = typeof text === 'string' ? text : new TextDecoder().decode(text);
    return new Game(complete(readBase(decoded, new Meter())));
  }

  toText(): string {
    return `${[...complete(baseLines(this.base))].join('\n')}\n`;
  }

  /** The winning values of the next variable. Throws `OptionError` if the history is illegal. */
  moves(...history: History[]): Moves {
    return movesAfter(this.base, literalsOfHistory('moves', this.base, history));
  }

  /** The existential player's winning strategies. */
  count(...limits: [limits?: GameLimits]): Promise<Count> {
    return this.run(countStrategies(this.base), optionsOf('count', limits, LIMIT_OPTIONS));
  }

  countFirstMoves(...limits: [limits?: GameLimits]): Promise<Count> {
    return this.run(countFirstMoves(this.base), optionsOf('countFirstMoves', limits, LIMIT_OPTIONS));
  }

  strategies(...extra: []): Generator<StrategyTree> {
    warnOfExtra('strategies', extra, ': it yields them all, so leave the loop when you have enough');
    return listStrategies(this.base);
  }

  private run<Result>(task: Task<Result>, { timeout, signal }: GameLimits): Promise<Result> {
    const limits = { deadline: deadlineIn(timeout), signal };
    const result = this.idle.then(() => drive(task, this.base.bdd.meter, limits));
    this.idle = result.catch(() => {});
    return result;
  }
}
