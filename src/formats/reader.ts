import type { Formula } from '../formula/formula.js';
import type { Meter, Task } from '../work/task.js';

/** Input past these limits is refused. */
export const MAX_INPUT_BYTES = 2 ** 31;
export const MAX_VARIABLES = 2 ** 26;
export const MAX_BLOCKS = 2 ** 22;
export const MAX_LITERALS = 2 ** 28;

/** The limits are checked after a reader has been given so much. */
export const CHUNK_BYTES = 1 << 18;

/** DIMACS is QDIMACS without a prefix. */
export const FORMATS = ['qdimacs', 'qcir', 'infix', 'limboole'] as const;
export type Format = (typeof FORMATS)[number];

export interface Warning {
  readonly message: string;
  readonly line?: number;
}

export type Constant = number | boolean | string | readonly Constant[];

export interface ReadOptions {
  /** Overrides what the content suggests. */
  readonly format?: Format;
  /** Values for the `const` definitions of an infix text. A string is read as a term of that language. */
  readonly constants?: Readonly<Record<string, Constant>>;
  /** Refuse all that QDIMACS 1.1 forbids. */
  readonly strict?: boolean;
  /** Accept a file with fewer clauses than its header declares or with no header, or QCIR that seems to lack gates. */
  readonly ignoreHeader?: boolean;
  /** Told of a deviation that may hide a mistake, once for each kind. */
  readonly onWarning?: (warning: Warning) => void;
}

/** Takes input in chunks that may be cut anywhere. Either method may throw `InputError`. */
export interface Reader<Result = Formula> {
  push(chunk: Uint8Array): void;
  finish(): Result;
  /** The same as a task, where a short text can leave much to do. */
  finishing?(meter: Meter): Task<Result>;
}

export function* finishing<Result>(reader: Reader<Result>, meter: Meter): Task<Result> {
  return reader.finishing ? yield* reader.finishing(meter) : reader.finish();
}
