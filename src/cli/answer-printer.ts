/** Prints the progress and the answer of `qbf solve`: QDIMACS result lines, or one JSON object. */
import type { ChalkInstance } from 'chalk';
import type { Command } from 'commander';
import type { Formula } from '../formula/formula.js';
import { writeOutput } from '../node/output.js';
import type { Answer, Witness } from '../solver/pipeline/answer.js';
import type { Stats } from '../work/context.js';
import { OptionError } from '../work/errors.js';
import { Progress } from './progress.js';

export interface PrintFlags {
  readonly json?: boolean;
  readonly stats?: boolean;
  readonly verbose?: boolean;
  readonly quiet?: boolean;
  readonly allWitnesses?: boolean;
}

export function addOutputOptions(command: Command): Command {
  return command
    .option('--json', 'print one object instead of lines')
    .option('--stats', 'print counters at the end')
    .option('--verbose', 'print progress')
    .option('--quiet', 'print nothing: the exit code tells');
}

export function checkOutputFlags({ quiet, json, verbose, stats }: PrintFlags): void {
  if (quiet && (json || verbose || stats))
    throw new OptionError('--quiet cannot be combined with --json, --verbose or --stats');
}

export function statLines(stats: Stats, flags: PrintFlags): string[] {
  return (flags.stats ? Object.keys(stats).sort() : []).map((key) => `c ${key} ${Math.round(stats[key])}`);
}

/** Under `--minimize` or `--maximize`, an answer has more to say. */
type Printed = Answer & { readonly cost?: number; readonly optimal?: boolean };

const VERDICTS = {
  true: { code: 1, words: 'SAT: the formula is true', colour: 'green' },
  false: { code: 0, words: 'UNSAT: the formula is false', colour: 'red' },
  unknown: { code: -1, words: 'no answer', colour: 'yellow' },
} as const;

export class AnswerPrinter {
  readonly progress: Progress;
  private readonly witnesses: Witness[] = [];
  private formula?: Formula;

  /** `otherLines` stands in for our own lines, under `qbf --as`. */
  constructor(
    private readonly flags: PrintFlags,
    private readonly otherLines?: (answer: Answer, formula?: Formula) => string[],
  ) {
    this.progress = new Progress(flags);
  }

  /** Starts the reports of progress. */
  announce(formula: Formula): void {
    const { variableCount, blocks, clauseCount } = (this.formula = formula);
    this.progress.log(`read ${variableCount} variables in ${blocks.length} blocks, ${clauseCount} clauses`);
    this.progress.start();
  }

  /** One of all the witnesses. Lines go out as they come, since there may be no end of them. */
  addWitness(witness: Witness): void {
    this.progress.erase();
    if (this.flags.json) this.witnesses.push(witness);
    else if (!this.flags.quiet) process.stdout.write(`${['V', ...witness, 0].join(' ')}\n`);
  }

  /** The cost of a better move. */
  addCost(cost: number): void {
    this.progress.erase();
    this.progress.status = `best cost ${cost}`;
    if (!this.flags.json && !this.flags.quiet) process.stdout.write(`o ${cost}\n`);
  }

  async print(answer: Printed): Promise<void> {
    this.progress.stop();
    const isColoured = process.stdout.isTTY && !process.env.NO_COLOR;
    const chalk = isColoured ? new (await import('chalk')).Chalk() : undefined;
    await writeOutput('-', this.lines(answer, chalk));
  }

  /** For a process that ends before the event loop turns again. */
  printAtOnce(answer: Printed): void {
    this.progress.stop();
    for (const line of this.lines(answer)) process.stdout.write(`${line}\n`);
  }

  private *lines(result: Printed, chalk?: ChalkInstance): Generator<string> {
    const { quiet, json, allWitnesses } = this.flags;
    if (quiet) return;
    if (this.otherLines) return yield* this.otherLines(result, this.formula);
    if (json)
      return yield JSON.stringify({ ...result, witnesses: allWitnesses ? this.witnesses : undefined });
    const { answer, message, seconds, engine, verified, formula, witness = [] } = result;
    const { code, words, colour } = VERDICTS[answer];
    const details = [`${seconds.toFixed(2)} s`, engine, verified && 'verified'].filter(Boolean).join(', ');
    yield* statLines(result.stats, this.flags);
    const hasCost = result.cost !== undefined;
    yield `c ${chalk?.[colour](words) ?? words}${message && !hasCost ? `: ${message}` : ''} (${details})`;
    if (hasCost)
      yield `c cost ${result.cost} is the best ${result.optimal ? 'there is' : `so far: ${message}`}`;
    yield `s cnf ${code} ${formula?.variables ?? 0} ${formula?.clauses ?? 0}`;
    for (const word of witness) {
      const [, name, value] = /^(.+)=([^=]+)$/.exec(String(word)) ?? [];
      yield name && String(result.values?.[name]) === value ? `V ${name} = ${value}` : `V ${word} 0`;
    }
  }
}
