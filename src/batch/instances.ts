/**
 * Finds the instances of a batch, in the order of sKizzo's batch mode (Benedetti's user manual): a folder's own
 * files by rising number of variables, then its subfolders.
 */
import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, normalize, posix, relative, resolve, sep } from 'node:path';
import { collecting, readWhole } from '../formats/collecting.js';
import { compressionOf } from '../formats/compression.js';
import { decoding } from '../formats/text.js';
import { asFileError } from '../node/file-errors.js';
import { peek, reading } from '../node/input.js';
import { breathe, enforce, type Limits, needsBreath } from '../work/drive.js';
import { FileError, InputError, OptionError } from '../work/errors.js';
import { HEAD_BYTES, startOf } from './file-bytes.js';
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

/** The parts of `Instance` that the files of a folder share. */
interface Folder {
  readonly path: string;
  readonly name: string;
  readonly family: string;
}

/** A batch holds all its instances at once, so each stores its own name alone, and spells out its paths on demand. */
class FolderEntry implements Instance {
  variables?: number;
  clauses?: number;
  expected?: Truth;
  bytes = 0;

  constructor(
    private readonly folder: Folder,
    private readonly baseName: string,
  ) {}

  get file(): string {
    return join(this.folder.path, this.baseName);
  }

  get name(): string {
    return posix.join(this.folder.name, this.baseName);
  }

  get family(): string {
    return this.folder.family;
  }

  toJSON(): Instance {
    const { file, name, family, variables, clauses, expected } = this;
    return { file, name, family, variables, clauses, expected };
  }
}

const FORMULA_SUFFIX = /\.(qdimacs|dimacs|qcnf|cnf|qcir|qbf|boole|limboole)$/i;

export function withoutCompressionSuffix(path: string): string {
  return path.replace(/\.(gz|xz|bz2|zst)$/i, '');
}

export async function findInstances(
  paths: readonly string[],
  recurse: boolean,
  limits: Limits,
): Promise<Instance[]> {
  const folders = new Set(paths.filter(isFolder));
  const files = paths.filter((path) => !folders.has(path)).map(normalize);
  const root = commonFolder([...folders, ...files.map(dirname)]);
  const folderAt = (path: string): Folder => {
    const name = relative(root, path).replaceAll(sep, '/');
    return { path, name, family: name || basename(root) };
  };

  const named = new Map<string, FolderEntry>();
  for (const file of files) {
    const entry = new FolderEntry(folderAt(dirname(file)), basename(file));
    await inspect(entry, limits);
    if (!named.has(entry.name)) named.set(entry.name, entry);
  }
  const groups = [[...named.values()]];
  const visited = new Set<string>();
  const waiting = [...folders].reverse();
  for (let path; (path = waiting.pop()) !== undefined;) {
    const folder = folderAt(path);
    const own: FolderEntry[] = [];
    const subfolders: string[] = [];
    for (const name of namesIn(path, visited)) {
      const entry = new FolderEntry(folder, name);
      const status = statusOf(entry.file);
      // A dangling link counts as a file, so that it is reported as unreadable.
      const isFile = status?.isFile() ?? true;
      if (recurse && status?.isDirectory()) subfolders.push(entry.file);
      else if (isFile && !named.has(entry.name) && (await inspect(entry, limits))) own.push(entry);
    }
    groups.push(own);
    for (const subfolder of subfolders.reverse()) waiting.push(subfolder);
  }
  const instances = groups.flatMap((group) => group.sort(bySize));
  if (instances.length === 0) throw new FileError(`${paths.join(', ')}: no formulas found`);
  return instances;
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
function namesIn(folder: string, visited: Set<string>): string[] {
  try {
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort();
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
function bySize(left: FolderEntry, right: FolderEntry): number {
  const difference = (count: 'variables' | 'clauses'): number =>
    (left[count] ?? Number.MAX_VALUE) - (right[count] ?? Number.MAX_VALUE);
  return difference('variables') || difference('clauses') || left.bytes - right.bytes;
}

/** Fills in the entry's sizes, and tells whether it looks like a formula. */
async function inspect(entry: FolderEntry, limits: Limits): Promise<boolean> {
  // Signals arrive only when the event loop turns.
  if (needsBreath()) await breathe();
  enforce(limits);
  const { file } = entry;
  const firstLine = /^[ \t]*[^c\s].*/m.exec(await headOf(resolve(file), limits))?.[0] ?? '';
  const counts = /^\s*p\s+cnf\s+(\d{1,15})\s+(\d{1,15})/.exec(firstLine)?.slice(1).map(Number);
  [entry.variables, entry.clauses] = counts ?? [];
  entry.bytes = statusOf(file)?.size ?? 0;
  return !!counts || /^#QCIR/i.test(firstLine) || FORMULA_SUFFIX.test(withoutCompressionSuffix(file));
}

/** The start of a file's text, or nothing: what is wrong with an instance is for its run to say. */
async function headOf(path: string, limits: Limits): Promise<string> {
  try {
    const stored = startOf(path, HEAD_BYTES);
    const head = compressionOf(stored) ? await unpackedHeadOf(path, limits) : stored;
    return readWhole(decoding(collecting((bytes) => Buffer.from(bytes).toString())), head);
  } catch (error) {
    if (error instanceof InputError || error instanceof FileError) return '';
    throw error;
  }
}

function unpackedHeadOf(path: string, limits: Limits): Promise<Uint8Array> {
  return reading(path, limits, async (chunks) => {
    const [head] = await peek(chunks, HEAD_BYTES);
    await chunks.return();
    return head;
  });
}
