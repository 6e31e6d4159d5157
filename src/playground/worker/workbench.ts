/** One formula on its way from text to an answer, a checked certificate and a game. */
import { evidenceReader } from '../../certificates/read.js';
import { firstMove } from '../../certificates/strategy.js';
import { outerPlayerWins } from '../../certificates/verdict.js';
import { playableStrategy } from '../../certificates/winning-strategy.js';
import { certificateContent } from '../../certificates/write.js';
import { readWhole } from '../../formats/collecting.js';
import type { Values } from '../../formula/domain.js';
import type { Formula } from '../../formula/formula.js';
import type { Literal } from '../../formula/literal.js';
import { parse } from '../../input/parse.js';
import { fulfil, wholeMove, type Wishes } from '../../solver/pipeline/answer.js';
import { checkEvidence } from '../../solver/checking/check.js';
import type { Decision } from '../../solver/pipeline/lane.js';
import { type Board, boardOf } from '../../strategies/base.js';
import { certifiedGuide, type Guide } from '../../strategies/guide.js';
import type { Stats } from '../../work/context.js';
import { InputError, VerificationError } from '../../work/errors.js';
import { complete, Meter } from '../../work/task.js';
import type { Certificate, Draft, Move, Position, Reading, Remark, Service, Solution } from '../messages.js';
import { Bout } from './bout.js';
import { moveOf, outlineOf } from './users-view.js';

const MILLISECONDS_BETWEEN_REPORTS = 300;
const ENGINES_REPORTED = 3;

export class Workbench implements Service {
  private formula!: Formula;
  private board!: Board;
  private truth!: boolean;
  private guide!: Guide;
  private bout!: Bout;

  constructor(private readonly report: (progress: string) => void = () => {}) {}

  read({ text, format }: Draft): Reading {
    const remarks: Remark[] = [];
    try {
      this.formula = parse(text, {
        format,
        onWarning: (warning) => remarks.push({ severity: 'warning', ...warning }),
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { message, line, column } = error;
      return { remarks: [{ severity: 'error', message, line, column }, ...remarks] };
    }
    this.board = boardOf(this.formula);
    return { remarks, prefix: outlineOf(this.board) };
  }

  /** A strategy may cost far more than the answer, so it is left to a second run. */
  async solve(): Promise<Solution> {
    const { truth, engine, move } = await this.decide({ witness: true });
    this.truth = truth;
    return { truth, engine, move: this.winningMove(move) };
  }

  /** What is checked, and then played, is the very text that the user downloads. */
  async certify(): Promise<Certificate> {
    const { formula } = this;
    const strategy = (await this.decide({ certificate: true })).strategy!;
    const text = `${[...certificateContent(formula, strategy, 'aag')].join('\n')}\n`;
    this.report('checking it');
    const evidence = readWhole(evidenceReader(), text);
    const result = await checkEvidence(formula, evidence, {}, {});
    if (!result.valid) throw new VerificationError(`the certificate is invalid: ${result.reason}`);
    if (result.answer !== `${this.truth}`)
      throw new VerificationError('the certificate is for the other answer');
    this.guide = certifiedGuide(formula, complete(playableStrategy(formula, evidence, new Meter())));
    return { text, move: this.winningMove(firstMove(formula, strategy)) };
  }

  startGame(): Position {
    this.bout = new Bout(this.guide, this.formula.literals.length);
    return this.bout.position();
  }

  play(values: Values): Position {
    this.bout.play(values);
    return this.bout.position();
  }

  undo(): Position {
    this.bout.undo();
    return this.bout.position();
  }

  private winningMove(move: readonly Literal[] | undefined): Move | undefined {
    if (!move || !outerPlayerWins(this.formula, this.truth)) return undefined;
    const literals = wholeMove(this.formula, move);
    return literals.length > 0 ? moveOf(this.board, literals) : undefined;
  }

  private async decide(wishes: Wishes): Promise<Decision> {
    const stats: Stats = {};
    const ticker = setInterval(() => this.report(sharesOfWork(stats)), MILLISECONDS_BETWEEN_REPORTS);
    try {
      return await fulfil(this.formula, { ...wishes, threads: 1 }, {}, { stats });
    } finally {
      clearInterval(ticker);
    }
  }
}

/** The busiest engines, such as `search 41M, abstraction 12M steps`. */
function sharesOfWork(stats: Stats): string {
  const work = Object.entries(stats)
    .filter(([key]) => /^[^.]+\.ticks$/.test(key))
    .sort(([, one], [, other]) => other - one)
    .slice(0, ENGINES_REPORTED)
    .map(([key, ticks]) => `${key.split('.')[0]} ${Math.ceil(ticks / 1e6)}M`);
  return work.length > 0 ? `${work.join(', ')} steps` : '';
}
