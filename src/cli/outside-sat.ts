/** Has another program answer the SAT question of a certificate. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Supervisor } from '../batch/process/supervisor.js';
import { splitWords } from '../batch/words.js';
import { beatenBy } from '../certificates/check-strategy.js';
import { invalid, type Judgement, VALID } from '../certificates/judgement.js';
import { type Question, questionLines } from '../certificates/question.js';
import type { Formula } from '../formula/formula.js';
import { writeOutput } from '../node/output.js';
import { enforce, limitReached, type Limits } from '../work/drive.js';
import { FileError, GaveUp, OptionError } from '../work/errors.js';

const SATISFIABLE = 10;
const UNSATISFIABLE = 20;

/** The words of the command. `{}` stands for the file with the question, which otherwise comes last. */
function satCommand(text: string): string[] {
  const words = splitWords(text);
  if (words.length === 0) throw new OptionError("--sat-solver needs a command, such as 'cadical {}'");
  return words.some((word) => word.includes('{}')) ? words : [...words, '{}'];
}

/** "Unsatisfiable" is taken on the program's word. Throws `Stopped` if it gives no answer. */
export async function askOutside(
  commandLine: string,
  formula: Formula,
  question: Question,
  limits: Limits,
  megabytes: number,
): Promise<Judgement> {
  const command = satCommand(commandLine);
  const supervisor = new Supervisor();
  try {
    mkdirSync(supervisor.scratchFolder, { mode: 0o700 });
    const path = join(supervisor.scratchFolder, 'question.cnf');
    await writeOutput(path, questionLines(formula, question), limits);
    const seconds = ((limits.deadline ?? Infinity) - performance.now()) / 1000;
    const { exit, exceeded, output, errors } = await supervisor.run(
      command.map((word) => word.split('{}').join(path)),
      { seconds, megabytes, signal: limits.signal ?? new AbortController().signal },
      'pipe',
    );
    if (exceeded) throw limitReached(exceeded);
    enforce(limits);
    // A shell's codes, which GNU time also uses.
    if (exit === 126 || exit === 127) throw new FileError(`${command[0]}: cannot start`);
    const says = (code: number, line: RegExp): boolean => exit === code || line.test(output);
    const satisfiable = says(SATISFIABLE, /^(s )?SATISFIABLE\s*$/m);
    const endedWell = exit === 0 || exit === SATISFIABLE || exit === UNSATISFIABLE;
    if (!endedWell || satisfiable === says(UNSATISFIABLE, /^(s )?UNSATISFIABLE\s*$/m)) {
      const lastWords = errors.trim().split('\n').at(-1)!.replace(/\p{C}/gu, '?');
      throw new GaveUp(
        `${command[0]} gave no clear answer, and ended with ${exit}${lastWords && `: ${lastWords}`}`,
      );
    }
    if (!satisfiable) return VALID;
    const play = playIn(output, question);
    if (!play) return invalid(`${command[0]} says that the opponent can beat the strategy`);
    const judgement = beatenBy(formula, question, play);
    if (judgement) return judgement;
    throw new GaveUp(`the model that ${command[0]} gave does not beat the strategy`);
  } finally {
    supervisor.close();
  }
}

/** By variable: its value in the `v` lines, if there are any. */
function playIn(output: string, { circuit }: Question): Uint8Array | undefined {
  let play: Uint8Array | undefined;
  for (const [line] of output.matchAll(/^v .*/gm)) {
    play ??= new Uint8Array(circuit.inputCount + 1);
    for (const [, number] of line.matchAll(/\s(\d+)/g)) if (+number < play.length) play[+number] = 1;
  }
  return play;
}
