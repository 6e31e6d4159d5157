/**
 * Finds the instances of a batch, in the order of sKizzo's batch mode (Benedetti's user manual): a folder's own
 * files by rising number of variables, then its subfolders.
 */
import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, normalize, relative, resolve, sep } from 'node:path';
import { decoding } from '../formats/text.js';
import { asFileError } from '../node/file-errors.js';
import { peek, reading } from '../node/input.js';
import { enforce, type Limits } from '../work/drive.js';
import { FileError, InputError, OptionError } from '../work/errors.js';
import type { Truth } from './results.js';

export interface Instance {
  /** The path, starting as the user wrote it. */
  readonly file: string;
  /** The path from the folder that holds all the batch's paths, with `/` on every system. */
  readonly name: string;
  readonly family: string;
  /** The counts in the header, where there is one. */
  readonly variables?: number;
  readonly clauses?: number;
  expected?: Truth;
}

interface Candidate extends Pick<Instance, 'file' | 'variables' | 'clauses'> {
  readonly bytes: number;
  readonly isFormula: boolean;
}

const HEAD_BYTES = 1 << 16;
const FORMULA_SUFFIX = /\.(qdimacs|dimacs|qcnf|cnf|qcir|qbf)$/i;

export function withoutCompressionSuffix(path: string): string {
  return path.replace(/\.(gz|xz|bz2|zst)$/i, '');
}

export async function findInstances(
  paths: readonly string[],
  recurse: boolean,
  limits: Limits,
): Promise<Instance[]> {
  const folders = paths.filter(isFolder);
  const files = paths.filter((path) => !folders.includes(path)).map(normalize);
  const root = commonFolder([...folders, ...files.map(dirname)]);
  const instances = new Map<string, Instance>();
  const add = (candidates: Candidate[]): void => {
    for (const { file, variables, clauses } of candidates.sort(bySize)) {
      const name = relative(root, file).replaceAll(sep, '/');
      const family = name.includes('/') ? dirname(name) : basename(root);
      if (!instances.has(name)) instances.set(name, { file, name, family, variables, clauses });
    }
  };

  add(await inspectAll(files, limits));
  const visited = new Set<string>();
  const waiting = folders.toReversed();
  for (let folder; (folder = waiting.pop()) !== undefined;) {
    const entries = entriesOf(folder, visited);
    // A dangling link counts as a file, so that it is reported as unreadable.
    const own = entries.filter((path) => statusOf(path)?.isFile() ?? true);
    add((await inspectAll(own, limits)).filter(({ isFormula }) => isFormula));
    if (!recurse) continue;
    for (const path of entries.reverse()) if (statusOf(path)?.isDirectory()) waiting.push(path);
  }
  if (instances.size === 0) throw new FileError(`${paths.join(', ')}: no formulas found`);
  return [...instances.values()];
}

/** Tells whether a file has changed. Empty if it cannot be read. */
export async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk);
  } catch {
    return '';
  }
  return hash.digest('hex').slice(0, 16);
}

function isFolder(path: string): boolean {
  try {
    const status = path === '-' ? undefined : statSync(path);
    if (status?.isFile() || status?.isDirectory()) return status.isDirectory();
  } catch (error) {
    throw asFileError(error, 'read', path);
  }
  throw new OptionError(`${path}: a batch takes files and folders, not streams`);
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Hidden entries are left out. So is a folder that was met before, which ends a cycle of links. */
function entriesOf(folder: string, visited: Set<string>): string[] {
  try {
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    throw asFileError(error, 'read', folder);
  }
}

function commonFolder(folders: readonly string[]): string {
  let common = resolve(folders[0]);
  for (const folder of folders) {
    while (relative(common, folder).split(sep)[0] === '..') common = dirname(common);
  }
  return common;
}

/** Files without a header come last, by their bytes. The order is the same on every machine, as shards need. */
function bySize(left: Candidate, right: Candidate): number {
  const difference = (count: 'variables' | 'clauses'): number =>
    (left[count] ?? Number.MAX_VALUE) - (right[count] ?? Number.MAX_VALUE);
  return difference('variables') || difference('clauses') || left.bytes - right.bytes;
}

async function inspectAll(files: readonly string[], limits: Limits): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const file of files) {
    const head = await headOf(resolve(file), limits);
    const firstLine = /^[ \t]*[^c\s].*/m.exec(head)?.[0] ?? '';
    const counts = /^\s*p\s+cnf\s+(\d{1,15})\s+(\d{1,15})/.exec(firstLine)?.slice(1).map(Number);
    const isFormula =
      !!counts || /^#QCIR/i.test(firstLine) || FORMULA_SUFFIX.test(withoutCompressionSuffix(file));
    const bytes = statusOf(file)?.size ?? 0;
    candidates.push({ file, variables: counts?.[0], clauses: counts?.[1], bytes, isFormula });
    // Signals arrive only when the event loop turns.
    await new Promise(setImmediate);
    enforce(limits);
  }
  return candidates;
}

/** The start of a file's text, or nothing: what is wrong with an instance is for its run to say. */
async function headOf(path: string, limits: Limits): Promise<string> {
  let text = '';
  const reader = decoding({ push: (chunk) => (text += new TextDecoder().decode(chunk)), finish: () => text });
  try {
    return await reading(path, limits, async (chunks) => {
      const [head] = await peek(chunks, HEAD_BYTES);
      await chunks.return();
      reader.push(head);
      return reader.finish();
    });
  } catch (error) {
    if (error instanceof InputError || error instanceof FileError) return '';
    throw error;
  }
}
