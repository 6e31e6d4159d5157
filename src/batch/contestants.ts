/** Who runs on the instances of a folder: configurations of qbf, varied by the folder's qbf.conf, and outside programs. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { OptionError } from '../work/errors.js';
import { digestOf } from './file-bytes.js';
import { findProgram } from './find-program.js';
import type { Conditions } from './results.js';
import { errorAt, readLines } from './text-lines.js';
import { joinWords, splitWords } from './words.js';

/** Options of `qbf solve` that name no file, under the camel-case names of their flags. */
export interface SolveOptions {
  readonly timeout?: number;
  readonly memoryLimit?: number;
  readonly threads?: number;
  readonly set?: Readonly<Record<string, string>>;
  readonly constants?: Readonly<Record<string, string>>;
  readonly [name: string]: unknown;
}

/** Folders for the evidence of our runs. */
export interface EvidenceFolders {
  readonly certificate?: string;
  readonly proof?: string;
}

export interface Contestant extends Omit<Conditions, 'digest'> {
  readonly label: string;
  /** An outside program's command, or else the arguments of `qbf solve` other than limits and files. */
  readonly words: readonly string[];
  readonly isOutside: boolean;
  /** Its runs share worker processes. */
  readonly reuse?: boolean;
  readonly threads: number;
  readonly evidence: EvidenceFolders;
}

export interface Entries {
  /** For all. A qbf.conf overrides them, and a configuration overrides both. */
  readonly options: SolveOptions;
  /** Each `label=options`. */
  readonly configs: readonly string[];
  /** Each `label=command {}`. */
  readonly solvers: readonly string[];
  readonly evidence: EvidenceFolders;
  readonly reuse?: boolean;
  /** Throws `OptionError` on anything but solving options. */
  readonly parseOptions: (words: string[]) => SolveOptions;
}

/** One line of a qbf.conf. */
interface Variant {
  readonly name?: string;
  readonly options: SolveOptions;
}

const DEFAULT_LABEL = 'qbf';
const FOLDER_OPTIONS = 'qbf.conf';

/** Checks the entries, and returns the function that gives a folder's contestants. */
export async function enter(entries: Entries): Promise<(folder: string) => Promise<Contestant[]>> {
  const isAlone = entries.configs.length + entries.solvers.length === 0;
  const configs = (isAlone ? [`${DEFAULT_LABEL}=`] : entries.configs).map((text) =>
    parseEntry('--config', text, entries.parseOptions),
  );
  const solvers = entries.solvers.map((text) => parseEntry('--solver', text, parseCommand));
  const builds = await Promise.all(solvers.map(({ value }) => buildOf(value[0])));
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

  const lineUp = (variants: readonly Variant[]): Contestant[] => {
    const ours = configs.flatMap(({ label, value }) =>
      variants.map(({ name, options }) => {
        const merged = merge(entries.options, options, value);
        return configuration(name ? `${label} [${name}]` : label, merged, entries, `qbf ${version}`);
      }),
    );
    const shared = merge(entries.options, variants[0].options);
    const outside = solvers.map(({ label, value }, index) => program(label, value, shared, builds[index]));
    return checkLabels([...ours, ...outside]);
  };

  const usual = lineUp([{ options: {} }]);
  return async (folder) => {
    const path = join(folder, FOLDER_OPTIONS);
    try {
      const variants = existsSync(path) ? await readVariants(path, entries) : [];
      return variants.length > 0 ? lineUp(variants) : usual;
    } catch (error) {
      throw error instanceof OptionError ? errorAt(path, undefined, error.message) : error;
    }
  };
}

function parseEntry<Value>(
  flag: string,
  text: string,
  parse: (words: string[]) => Value,
): { label: string; value: Value } {
  try {
    const [label, rest] = splitLabel(text);
    if (!label) throw new OptionError('expected a label and `=` first');
    return { label, value: parse(splitWords(rest)) };
  } catch (error) {
    throw error instanceof OptionError ? new OptionError(`${flag} '${text}': ${error.message}`) : error;
  }
}

/** The `=` in `--set key=value` ends no label. */
function splitLabel(text: string): [label: string | undefined, rest: string] {
  const [, label, rest = text] = /^\s*([^-=\s][^=]*)=(.*)$/s.exec(text) ?? [];
  return [label?.trim(), rest];
}

function parseCommand(words: string[]): string[] {
  if (words.length === 0) throw new OptionError('expected a command');
  return words.some((word) => word.includes('{}')) ? words : [...words, '{}'];
}

function buildOf(program: string): Promise<string> {
  const path = findProgram(program);
  if (path === undefined) throw new OptionError(`--solver: no program ${program} that can be run`);
  return digestOf(path);
}

/** A lone line without a label keeps the contestants' names, so that their results add up across folders. */
async function readVariants(path: string, { parseOptions }: Entries): Promise<Variant[]> {
  if (!statSync(path).isFile()) throw errorAt(path, undefined, 'not a file');
  const lines = (await readLines(path)).map((line) => line.replace(/(^|\s)#.*/, '').trim());
  const isLone = lines.filter(Boolean).length === 1;
  return lines.flatMap((line, index) => {
    if (line === '') return [];
    try {
      const [label, rest] = splitLabel(line);
      const words = splitWords(rest);
      return { name: label ?? (isLone ? undefined : joinWords(words)), options: parseOptions(words) };
    } catch (error) {
      throw error instanceof OptionError ? errorAt(path, index + 1, error.message) : error;
    }
  });
}

function merge(...layers: SolveOptions[]): SolveOptions {
  return layers.reduce((lower, upper) => ({
    ...lower,
    ...upper,
    set: { ...lower.set, ...upper.set },
    constants: { ...lower.constants, ...upper.constants },
  }));
}

function configuration(label: string, options: SolveOptions, entries: Entries, build: string): Contestant {
  const { timeout = null, memoryLimit = null, ...rest } = options;
  const { evidence, reuse } = entries;
  const words = toArguments(rest);
  // Options that are sound apart may still clash.
  entries.parseOptions(words);
  return {
    label,
    words,
    isOutside: false,
    reuse,
    threads: options.threads ?? 1,
    evidence,
    options: joinWords(toArguments({ ...rest, ...evidence })),
    build,
    timeout,
    memoryLimit,
  };
}

function program(label: string, words: string[], options: SolveOptions, build: string): Contestant {
  const { timeout = null, memoryLimit = null, threads = 1 } = options;
  return {
    label,
    words,
    isOutside: true,
    threads,
    evidence: {},
    options: joinWords(words),
    build,
    timeout,
    memoryLimit,
  };
}

/** Sorted, so that the same options in another order are the same options. */
function toArguments(options: object): string[] {
  const sorted = (record: object): [string, unknown][] =>
    Object.entries(record).sort(([left], [right]) => (left < right ? -1 : 1));
  return sorted(options).flatMap(([name, value]) => {
    const flag =
      name === 'constants' ? 'const' : name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    if (value === undefined) return [];
    if (typeof value === 'boolean') return value ? `--${flag}` : `--no-${flag}`;
    if (typeof value !== 'object' || Array.isArray(value)) return [`--${flag}`, String(value)];
    return sorted(value!).flatMap((pair) => [`--${flag}`, pair.join('=')]);
  });
}

function checkLabels(contestants: Contestant[]): Contestant[] {
  const labels = new Set<string>();
  for (const { label } of contestants) {
    if (labels.has(label)) throw new OptionError(`two contestants have the label ${label}`);
    labels.add(label);
  }
  return contestants;
}
