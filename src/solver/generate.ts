/** The generators for library users. */
import { generateInstance, type GenerateOptions, instanceLines } from '../generators/generate.js';
import { deadlineIn, drive } from '../work/drive.js';
import { Meter, type Task } from '../work/task.js';

export interface GenerateResult {
  /** QDIMACS or QCIR, as `qbf generate` writes it. */
  readonly text: string;
  /** The truth value where it is known, or else a phrase on it. */
  readonly answer: boolean | string;
}

/** Makes a formula of one of the families that `qbf generate` lists. `timeout` is in seconds. */
export function generate(
  family: string,
  options: GenerateOptions & { readonly timeout?: number; readonly signal?: AbortSignal } = {},
): Promise<GenerateResult> {
  const meter = new Meter();
  function* write(): Task<GenerateResult> {
    const instance = yield* generateInstance(family, options, meter);
    const lines: string[] = [];
    for (const line of instanceLines(instance)) {
      lines.push(line);
      if (meter.spend(20 + line.length)) yield;
    }
    return { text: `${lines.join('\n')}\n`, answer: instance.answer };
  }
  return drive(write(), meter, { deadline: deadlineIn(options.timeout), signal: options.signal });
}
