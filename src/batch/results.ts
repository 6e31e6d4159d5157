/** The stored form of a run: one line of JSON that stands on its own. docs/batch.md describes each field. */
import type { Reader } from '../formats/reader.js';
import { concatenate } from '../formats/text.js';
import { InputError } from '../work/errors.js';

export const RESULTS_VERSION = 1;

const OPEN_STATUSES = ['timeout', 'memory', 'gave-up', 'skipped'] as const;
const FAILED_STATUSES = ['crashed', 'unreadable', 'invalid'] as const;
const STATUSES = ['solved', ...OPEN_STATUSES, ...FAILED_STATUSES] as const;

export type Status = (typeof STATUSES)[number];
export type Truth = 'true' | 'false';

/** What a result depends on. It stands for a run only where all of these are the same. */
export interface Conditions {
  /** The options of `qbf solve` other than the limits, or the outside command. */
  readonly options: string;
  /** The version of qbf, or a digest of the outside program. */
  readonly build: string;
  readonly timeout: number | null;
  readonly memoryLimit: number | null;
  /** Of the instance's bytes; empty if they cannot be read. */
  readonly digest: string;
}

export interface Result extends Conditions {
  readonly version: number;
  readonly file: string;
  readonly family: string;
  readonly solver: string;
  readonly answer: Truth | 'unknown';
  readonly status: Status;
  readonly message?: string;
  readonly expected?: Truth;
  readonly verified?: boolean;
  /** Under `--reuse` only: whether the worker process had done a run before this one. */
  readonly reused?: boolean;
  readonly seconds: number;
  readonly cpuSeconds: number | null;
  readonly memoryMb: number | null;
  readonly variables?: number;
  readonly clauses?: number;
  readonly blocks?: number;
  readonly prefix?: string;
  readonly engine?: string;
  readonly witness?: unknown;
  readonly witnesses?: unknown;
  readonly stats?: unknown;
  readonly host?: string;
}

/** The part of a result that judging and scoring need. */
export type Brief = Partial<Result> &
  Pick<Result, 'file' | 'family' | 'solver' | 'answer' | 'status' | 'seconds'> &
  Omit<Conditions, 'digest'>;

export function isFailure(status: Status): boolean {
  return FAILED_STATUSES.some((failed) => failed === status);
}

const LINE_START = '{"version":';
const NEWLINE = 10;

export function resultLine({ version, ...rest }: Result): string {
  return JSON.stringify({ version, ...rest });
}

type Check = (value: unknown) => boolean;
const isText: Check = (value) => typeof value === 'string';
const isAmount: Check = (value) => Number.isFinite(value) && (value as number) >= 0;
const isOneOf = (...values: unknown[]): Check => values.includes.bind(values);
const orNull =
  (check: Check): Check =>
  (value) =>
    value === null || check(value);
const orAbsent =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);

const FIELDS = Object.entries({
  file: isText,
  family: isText,
  solver: isText,
  answer: isOneOf('true', 'false', 'unknown'),
  status: isOneOf(...STATUSES),
  message: orAbsent(isText),
  expected: isOneOf('true', 'false', undefined),
  verified: isOneOf(true, false, undefined),
  reused: isOneOf(true, false, undefined),
  seconds: isAmount,
  cpuSeconds: orNull(isAmount),
  memoryMb: orNull(isAmount),
  variables: orAbsent(isAmount),
  clauses: orAbsent(isAmount),
  blocks: orAbsent(isAmount),
  prefix: orAbsent(isText),
  options: isText,
  build: isText,
  timeout: orNull(isAmount),
  memoryLimit: orNull(isAmount),
  digest: isText,
} satisfies Partial<Record<keyof Result, Check>>);

function parseJson(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function parseResult(text: string, line: number): Result {
  const fields = parseJson(text);
  if (typeof fields?.version !== 'number') throw new InputError('not a result of `qbf batch`', line);
  if (fields.version !== RESULTS_VERSION) {
    throw new InputError(
      `results of version ${fields.version}; this qbf reads version ${RESULTS_VERSION}`,
      line,
    );
  }
  for (const [name, check] of FIELDS) {
    if (!check(fields[name])) throw new InputError(`the field "${name}" is missing or has a bad value`, line);
  }
  if ((fields.status === 'solved') === (fields.answer === 'unknown')) {
    throw new InputError('the answer does not fit the status', line);
  }
  return fields as unknown as Result;
}

/** Hands on each result as its line ends. `finish` gives the bytes in a last line that a kill cut short, or 0. */
export function resultsReader(onResult: (result: Result) => void): Reader<number> {
  const decoder = new TextDecoder();
  const held: Uint8Array[] = [];
  let line = 0;
  const take = (text: string): void => {
    line++;
    if (text.trim() !== '') onResult(parseResult(text, line));
  };
  return {
    push(chunk) {
      let start = 0;
      for (let end; (end = chunk.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
        take(decoder.decode(concatenate([...held.splice(0), chunk.subarray(start, end)])));
      }
      held.push(chunk.subarray(start));
    },
    finish() {
      const bytes = concatenate(held);
      const text = decoder.decode(bytes);
      // After a power cut, a file may end in zeros where its last write should be.
      const start = text.slice(0, LINE_START.length).replace(/\0+$/, '');
      if (LINE_START.startsWith(start) && !text.includes('\r') && !parseJson(text)) return bytes.length;
      take(text);
      return 0;
    },
  };
}
