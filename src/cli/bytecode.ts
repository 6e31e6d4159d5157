/**
 * Compiles a script from saved bytecode where there is some, and saves it where there is none. V8 checks little of
 * what it is given, and crashes on bytecode that is damaged or comes from a sibling release. So a file carries a
 * checksum, and lies in a folder named after the very Node and the flags that made it.
 */
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { setFlags } from './compiler-flags.js';

const CHECKSUM_BYTES = 4;
const MILLISECONDS_KEPT = 30 * 24 * 3600 * 1000;
const WRITABLE_BY_OTHERS = 0o022;

/** Builds of one version differ too, such as a distribution's and the official one. */
const node = [process.version, process.arch, attempt(() => statSync(process.execPath).size)].join('-');

export class Bytecode {
  /** Null once it is known that there is none. */
  private cache?: string | null;

  /** `build` is a hash of all the scripts, and `built` the folder of the bytecode that came with them. */
  constructor(
    private readonly build: string,
    private readonly built: string,
  ) {}

  script(source: string, filename: string, name: string): Script {
    const path = this.pathOf(name);
    const saved = restore(source, filename, `${this.built}/${path}`);
    if (saved) return saved;
    if (this.cache === undefined) this.cache = attempt(userCache) ?? null;
    const cached = this.cache && `${this.cache}/${path}`;
    return (
      (cached && (restore(source, filename, cached) ?? attempt(() => save(source, filename, cached)))) ||
      new Script(source, { filename })
    );
  }

  /** For the build: saves the bytecode beside the scripts. */
  prepare(source: string, filename: string, name: string): void {
    save(source, filename, `${this.built}/${this.pathOf(name)}`);
  }

  /** The tag follows V8's flags, which change during a run. */
  private pathOf(name: string): string {
    return `${this.build}-${node}-${cachedDataVersionTag()}/${name}.bytecode`;
  }
}

/** Saved bytecode only ever buys time, so no failure to read or write it is an error. */
function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function restore(source: string, filename: string, path: string): Script | undefined {
  const bytes = attempt(() => statSync(path, { throwIfNoEntry: false }) && readFileSync(path));
  if (!bytes || bytes.length <= CHECKSUM_BYTES) return undefined;
  const cachedData = bytes.subarray(0, -CHECKSUM_BYTES);
  if (crc32(cachedData) !== bytes.readUInt32LE(cachedData.length)) return undefined;
  const script = new Script(source, { filename, cachedData });
  return script.cachedDataRejected ? undefined : script;
}

function save(source: string, filename: string, path: string): Script {
  const folder = dirname(path);
  if (mkdirSync(folder, { recursive: true, mode: 0o755 })) attempt(() => removeOld(dirname(folder)));
  // V8 would compile each function only when it first runs, and the next formula needs other functions.
  setFlags('--no-lazy');
  let script: Script;
  try {
    script = new Script(source, { filename });
  } finally {
    setFlags('--lazy');
  }
  const data = script.createCachedData();
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(data));
  const draft = `${path}.${Math.random().toString(36).slice(2)}`;
  try {
    writeFileSync(draft, Buffer.concat([data, checksum]), { flag: 'wx', mode: 0o644 });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
  return script;
}

function removeOld(root: string): void {
  for (const name of readdirSync(root)) {
    const path = join(root, name);
    if (Date.now() - statSync(path).mtimeMs > MILLISECONDS_KEPT) rmSync(path, { recursive: true });
  }
}

/** The user's own folder for bytecode. It holds code that we run, so nobody else may write to it. */
function userCache(): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME = '', LOCALAPPDATA = '' } = process.env;
  if (NODE_DISABLE_COMPILE_CACHE) return undefined;
  const isOwn = (path: string, forbidden: number): boolean => {
    const { uid, mode } = statSync(path);
    return !process.geteuid || (uid === process.geteuid() && (mode & forbidden) === 0);
  };
  const chosen = [XDG_CACHE_HOME, LOCALAPPDATA].find(isAbsolute);
  // Under sudo, the home may be that of another user.
  if (!chosen && !isOwn(homedir(), 0)) return undefined;
  const folder = join(chosen ?? join(homedir(), '.cache'), 'qbf', 'bytecode');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return [folder, dirname(folder)].every((path) => isOwn(path, WRITABLE_BY_OTHERS)) ? folder : undefined;
}
