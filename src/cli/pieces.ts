/**
 * Loads the pieces into which bundle.config.js cuts `qbf solve` and its worker. Node's loader would take longer over
 * their modules than most formulas take, and so would reading one bundle of everything. A piece is a function that
 * returns its exports, and a file is a script whose value holds some pieces by name.
 */
import { readFileSync } from 'node:fs';
import { Bytecode } from './bytecode.js';

/** A hash of all the pieces, filled in by the build. */
declare const BUILD: string;

type Piece = (load: typeof loadPiece, require: NodeJS.Require, filename: string) => unknown;

const bytecode = new Bytecode(BUILD, `${__dirname}/bytecode`);
const files = new Map<string, Record<string, Piece>>();
const loaded = new Map<string, unknown>();

// Node 21 and 22.0 to 22.2 lack it.
process.getBuiltinModule ??= require;

function read(name: string): [source: string, filename: string, name: string] {
  const filename = `${__dirname}/pieces/${name}`;
  return [readFileSync(filename, 'latin1'), filename, name];
}

export function loadPiece(file: string, name = file): unknown {
  if (!files.has(file)) files.set(file, bytecode.script(...read(file)).runInThisContext());
  if (!loaded.has(name)) loaded.set(name, files.get(file)![name](loadPiece, require, __filename));
  return loaded.get(name);
}

export function prepareFile(file: string): void {
  bytecode.prepare(...read(file));
}
