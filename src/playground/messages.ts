/** What passes between the page and its workers. All of it is plain data, and long lists are cut short. */
import type { Format } from '../formats/reader.js';
import type { Domain, Value, Values } from '../formula/domain.js';

export type Side = 'exists' | 'forall';

/** What the editor holds. Without a format, the content tells it. */
export interface Draft {
  readonly text: string;
  readonly format?: Format;
}

/** The start of a list, and how many items were left off. */
export interface Excerpt<Item> {
  readonly items: readonly Item[];
  readonly more: number;
}

export interface Remark {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

export interface BlockOutline {
  readonly side: Side;
  readonly names: Excerpt<string>;
}

export interface Reading {
  readonly remarks: readonly Remark[];
  /** Absent after an error. */
  readonly prefix?: Excerpt<BlockOutline>;
}

export interface Move {
  readonly side: Side;
  readonly values: Excerpt<readonly [name: string, value: Value]>;
}

export interface Solution {
  readonly truth: boolean;
  readonly engine: string;
  /** Present if the player of the outermost block wins. */
  readonly move?: Move;
}

export interface Certificate {
  /** In ASCII AIGER. It has passed the checker. */
  readonly text: string;
  /** The strategy's own first move, which need not be that of the solution. */
  readonly move?: Move;
}

/** A variable that the user is to set. */
export interface Choice {
  readonly name: string;
  readonly domain?: Domain;
  readonly suggested: Value;
  /** Values that lose on the spot, whatever else the move holds. Known only where there are few moves. */
  readonly losing: readonly Value[];
}

export interface Position {
  readonly user: Side;
  /** The latest moves; `more` counts those before them. */
  readonly moves: Excerpt<Move>;
  readonly canUndo: boolean;
  /** Absent once the game is over. */
  readonly turn?: Excerpt<Choice>;
}

/** What the page may ask of a worker. Each call after `read` builds on the one before it. */
export interface Service {
  read(draft: Draft): Reading;
  solve(): Promise<Solution>;
  certify(): Promise<Certificate>;
  startGame(): Position;
  play(values: Values): Position;
  undo(): Position;
}

export interface Call {
  readonly id: number;
  readonly method: keyof Service;
  readonly argument?: unknown;
}

export type Reply =
  | { readonly id: number; readonly result: unknown }
  | { readonly id: number; readonly failure: string }
  | { readonly progress: string };

export function excerptOf<Item>(all: readonly Item[], most: number): Excerpt<Item> {
  return { items: all.slice(0, most), more: Math.max(0, all.length - most) };
}
