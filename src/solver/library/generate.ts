/** The generators for library users. */
import { generateInstance, type GenerateOptions, instanceLines } from '../../generators/generate.js';
import { deadlineIn, drive } from '../../work/drive.js';
import { LIMIT_OPTIONS, optionsOf, type OptionTable } from '../../work/option-bag.js';
import { Meter, type Task } from '../../work/task.js';
import { formulaFrom, type FormulaSource } from '../../input/given.js';

export interface GenerateResult {
  /** QDIMACS or QCIR, as `qbf generate` writes it. */
  readonly text: string;
  /** The truth value where it is known, or else a phrase on it. */
  readonly answer: boolean | string;
  /** The truth value alone, and absent where it is not known. */
  readonly truth?: boolean;
}

type Options = Omit<GenerateOptions, 'formula'> & {
  readonly formula?: FormulaSource;
  /** Seconds. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
};

const OPTIONS: OptionTable<Options> = {
  parameters: 'record',
  seed: 'number',
  formula: 'any',
  text: 'any',
  ...LIMIT_OPTIONS,
};

/** Makes a formula of one of the families that `qbf generate` lists. */
export async function generate(family: string, ...given: [options?: Options]): Promise<GenerateResult> {
  const { formula, ...rest } = optionsOf('generate', given, OPTIONS);
  const options = { ...rest, formula: formula === undefined ? undefined : formulaFrom(formula) };
  const meter = new Meter();
  function* write(): Task<GenerateResult> {
    const instance = yield* generateInstance(family, options, meter);
    const lines: string[] = [];
    for (const line of instanceLines(instance)) {
      lines.push(line);
      if (meter.spend(20 + line.length)) yield;
    }
    const { answer } = instance;
    return { text: `${lines.join('\n')}\n`, answer, ...(typeof answer === 'boolean' && { truth: answer }) };
  }
  return drive(write(), meter, { deadline: deadlineIn(options.timeout), signal: options.signal });
}
