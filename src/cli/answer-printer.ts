/** Prints the progress and the answer of `qbf solve`: QDIMACS result lines, or one JSON object. */
import type { Formula } from '../formula/formula.js';
import { writeOutput } from '../node/output.js';
import type { Answer, Witness } from '../solver/answer.js';
import type { Stats } from '../work/context.js';

const MILLISECONDS_BETWEEN_REPORTS = 2000;

export interface PrintFlags {
  readonly json?: boolean;
  readonly stats?: boolean;
  readonly verbose?: boolean;
  readonly quiet?: boolean;
  readonly allWitnesses?: boolean;
}

const VERDICTS = {
  true: { code: 1, words: 'SAT: the formula is true', colour: 'green' },
  false: { code: 0, words: 'UNSAT: the formula is false', colour: 'red' },
  unknown: { code: -1, words: 'no answer', colour: 'yellow' },
} as const;

export class AnswerPrinter {
  readonly stats: Stats = {};
  private readonly witnesses: Witness[] = [];
  private ticker?: NodeJS.Timeout;

  constructor(private readonly flags: PrintFlags) {}

  readonly log = (line: string): void => {
    if (this.flags.verbose) process.stderr.write(`c ${(performance.now() / 1000).toFixed(2)} s: ${line}\n`);
  };

  /** Starts the reports of progress. */
  announce({ variableCount, blocks, clauseCount }: Formula): void {
    if (!this.flags.verbose) return;
    this.log(`read ${variableCount} variables in ${blocks.length} blocks, ${clauseCount} clauses`);
    this.ticker = setInterval(() => this.log(this.progress()), MILLISECONDS_BETWEEN_REPORTS).unref();
  }

  /** One of all the witnesses. Lines go out as they come, since there may be no end of them. */
  addWitness(witness: Witness): void {
    if (this.flags.json) this.witnesses.push(witness);
    else if (!this.flags.quiet) process.stdout.write(`${['V', ...witness, 0].join(' ')}\n`);
  }

  async print(answer: Answer): Promise<void> {
    const { quiet, json, allWitnesses } = this.flags;
    clearInterval(this.ticker);
    if (quiet) return;
    const witnesses = allWitnesses ? this.witnesses : undefined;
    await writeOutput('-', json ? [JSON.stringify({ ...answer, witnesses })] : await this.lines(answer));
  }

  private async lines({
    answer,
    message,
    seconds,
    engine,
    verified,
    formula,
    witness = [],
  }: Answer): Promise<string[]> {
    const { code, words, colour } = VERDICTS[answer];
    const details = [`${seconds.toFixed(2)} s`, engine, verified && 'verified'].filter(Boolean).join(', ');
    const isColoured = process.stdout.isTTY && !process.env.NO_COLOR;
    const headline = isColoured ? new (await import('chalk')).Chalk()[colour](words) : words;
    const counters = this.flags.stats ? Object.keys(this.stats).sort() : [];
    return [
      ...counters.map((key) => `c ${key} ${Math.round(this.stats[key])}`),
      `c ${headline}${message ? `: ${message}` : ''} (${details})`,
      `s cnf ${code} ${formula?.variables ?? 0} ${formula?.clauses ?? 0}`,
      ...witness.map((literal) => `V ${literal} 0`),
    ];
  }

  private progress(): string {
    const work = Object.entries(this.stats)
      .filter(([key]) => /^[^.]+\.ticks$/.test(key))
      .map(([key, ticks]) => `${key.split('.')[0]} ${Math.round(ticks / 1e6)}M`);
    return `${Math.round(process.memoryUsage.rss() / 2 ** 20)} MB; ticks: ${work.join(', ')}`;
  }
}
