/** Runs a generator by name, and writes its result with the known answer in a comment. */
import { Random } from '../collections/random.js';
import { qdimacsLines } from '../formats/qdimacs-writer.js';
import type { Formula } from '../formula/formula.js';
import { OptionError } from '../work/errors.js';
import { readOptions, type Settings } from '../work/options.js';
import type { Meter, Task } from '../work/task.js';
import type { FormulaGenerator, Generated } from './generator.js';
import { GENERATORS } from './table.js';

export interface GenerateOptions {
  /** By the names of their flags. */
  readonly parameters?: Settings;
  readonly seed?: number;
  /** The input of a reduction. */
  readonly formula?: Formula;
  /** The input of a family that reads another format. */
  readonly text?: string;
}

/** `recipe` is the family's name with the flags that make this formula again. */
export type Instance = Generated & { readonly recipe: string };

function findGenerator(name: string): FormulaGenerator {
  const generator = GENERATORS.find((candidate) => candidate.name === name);
  if (generator) return generator;
  throw new OptionError(
    `unknown family '${name}': choose from ${GENERATORS.map((row) => row.name).join(', ')}`,
  );
}

export function* generateInstance(family: string, options: GenerateOptions, meter: Meter): Task<Instance> {
  const generator = findGenerator(family);
  const { parameters = {}, seed = 0 } = options;
  const keys = Object.values(generator.parameters).map(({ key }) => key);
  const unknown = Object.keys(parameters).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw new OptionError(`${family} has no parameter '${unknown}'`);
  const { input } = generator;
  if (input && !input.optional && options[input.kind] === undefined) {
    throw new OptionError(`${family} needs an input: ${input.help}`);
  }
  const values = readOptions(generator.parameters, parameters);
  const flags = Object.entries(generator.parameters).map(([name, { key }]) => `--${key} ${values[name]}`);
  const recipe = [family, ...flags, ...(generator.seeded ? [`--seed ${seed}`] : [])].join(' ');
  const givens = { meter, random: new Random(seed), formula: options.formula, text: options.text };
  return { ...(yield* generator.generate(values, givens)), recipe };
}

/** The instance as lines of QDIMACS or QCIR. */
export function* instanceLines(instance: Instance): Generator<string> {
  const comments = [
    `qbf generate ${instance.recipe}`,
    `answer: ${instance.answer}`,
    ...(instance.notes ?? []),
  ];
  if ('formula' in instance) return yield* qdimacsLines(instance.formula, comments);
  for (const line of instance.qcir) {
    yield line;
    for (const comment of comments.splice(0)) yield* comment.split(/[\r\n]+/).map((part) => `# ${part}`);
  }
}
