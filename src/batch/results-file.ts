/** The file to which a batch appends its results. At any moment it holds whole lines and at most one torn one. */
import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  truncateSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { asFileError } from '../node/file-errors.js';
import { writeOutput } from '../node/output.js';
import { FileError, InputError, OptionError } from '../work/errors.js';
import { Lock, type Waiting } from './lock.js';
import { type Result, resultLine, resultsReader } from './results.js';

/** Small, so that the results in a chunk die young. */
const CHUNK_BYTES = 1 << 13;
const CLOSED = -1;

export class ResultsFile {
  private descriptor: number;
  private lock?: Lock;

  constructor(readonly path: string) {
    this.descriptor = this.writing(() => openSync(path, 'a+'));
  }

  /** Takes the file for this process, hands on what it holds, and mends its end. */
  async recover(onResult: (result: Result) => unknown, waiting?: Waiting): Promise<void> {
    if (!fstatSync(this.descriptor).isFile()) return;
    this.lock = await lock(this.path, waiting);
    // The last holder may have replaced the file meanwhile.
    this.reopen();
    const { size } = fstatSync(this.descriptor);
    if (size === 0) return;
    if (!'{\r\n\0'.includes(this.characterAt(0))) {
      throw new OptionError(
        `${this.path} is not a plain file of results: choose another name for the output`,
      );
    }
    const results = this.read();
    let next: IteratorResult<Result, number>;
    while (!(next = results.next()).done) await onResult(next.value);
    const end = size - next.value;
    this.checkLock();
    this.writing(() => {
      // By its path: Windows does not truncate through a descriptor that appends.
      if (end < size) truncateSync(this.path, end);
      if (end > 0 && this.characterAt(end - 1) !== '\n') appendFileSync(this.descriptor, '\n');
    });
  }

  append(result: Result): void {
    this.checkLock();
    this.writing(() => appendFileSync(this.descriptor, `${resultLine(result)}\n`));
  }

  /** Replaces the file, in one step, by one without the results at these places. */
  async remove(places: ReadonlySet<number>): Promise<void> {
    await writeOutput(this.path, this.linesWithout(places));
    this.reopen();
  }

  close(): void {
    try {
      this.writing(() => this.closeDescriptor());
    } finally {
      this.lock?.release();
    }
  }

  private *linesWithout(places: ReadonlySet<number>): Generator<string> {
    let place = 0;
    for (const result of this.read()) if (!places.has(place++)) yield resultLine(result);
    this.checkLock();
    // Windows does not replace a file that is open.
    this.closeDescriptor();
  }

  private reopen(): void {
    this.closeDescriptor();
    this.descriptor = this.writing(() => openSync(this.path, 'a+'));
  }

  private closeDescriptor(): void {
    const { descriptor } = this;
    this.descriptor = CLOSED;
    if (descriptor !== CLOSED) closeSync(descriptor);
  }

  private checkLock(): void {
    if (this.lock?.isHeld() === false)
      throw new FileError(
        `${this.path}: cannot write: another batch took it over while this one stood still`,
      );
  }

  /** The results one by one, and then the bytes of a torn last line. */
  private *read(): Generator<Result, number> {
    const found: Result[] = [];
    const reader = resultsReader((result) => found.push(result));
    try {
      for (let position = 0; ;) {
        const chunk = Buffer.alloc(CHUNK_BYTES);
        const length = readSync(this.descriptor, chunk, 0, CHUNK_BYTES, position);
        if (length === 0) break;
        position += length;
        reader.push(chunk.subarray(0, length));
        yield* found.splice(0);
      }
      const tornBytes = reader.finish();
      yield* found;
      return tornBytes;
    } catch (error) {
      if (error instanceof InputError) error.file = this.path;
      throw asFileError(error, 'read', this.path);
    }
  }

  private characterAt(position: number): string {
    const byte = Buffer.alloc(1);
    readSync(this.descriptor, byte, 0, 1, position);
    return byte.toString('latin1');
  }

  private writing<Value>(action: () => Value): Value {
    try {
      return action();
    } catch (error) {
      throw asFileError(error, 'write', this.path);
    }
  }
}

/** The lock lies beside the file itself, so that every link to it leads there. */
async function lock(path: string, waiting?: Waiting): Promise<Lock | undefined> {
  const real = realpathSync(path);
  const lockPath = join(dirname(real), `.${basename(real).slice(0, 100)}.lock`);
  const taken = new Lock(lockPath);
  try {
    const rival = await taken.take(waiting);
    if (rival === undefined) return taken;
    throw new FileError(`${path}: cannot write: another batch is writing to it (${rival})`);
  } catch (error) {
    // A file may be writable in a folder that is not.
    const isBarred = ['EACCES', 'EPERM', 'EROFS'].includes((error as NodeJS.ErrnoException).code!);
    if (isBarred && !existsSync(lockPath)) return undefined;
    throw asFileError(error, 'write', lockPath);
  }
}
