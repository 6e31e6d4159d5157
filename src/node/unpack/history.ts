/** The latest output of xz or zstd, from which matches copy. Its memory follows the output, not the declared window. */
import { copyInto } from '../../collections/copy.js';
import { limitReached, type Limits } from '../../work/drive.js';
import { demand } from './source.js';

const GROWTH = 8;
/** A shorter match is copied quicker by a loop than by a call. */
const LONG_MATCH = 48;

export class History {
  bytes = new Uint8Array(0);
  end = 0;
  private start = 0;

  constructor(
    private readonly window: number,
    private readonly limits: Limits,
  ) {}

  /** Makes room for the next piece of output. */
  begin(length: number): void {
    if (this.end + length > this.bytes.length) {
      const kept = this.bytes.subarray(Math.max(0, this.end - this.window), this.end);
      // The room beyond the window spreads the cost of moving it over many pieces.
      const size = Math.min(GROWTH * kept.length, Math.ceil(1.25 * this.window));
      if (Math.max(size, kept.length + length) > this.bytes.length) {
        if (this.limits.outOfMemory?.(kept.length)) throw limitReached('memory');
        this.bytes = new Uint8Array(size + length);
      }
      copyInto(this.bytes, kept);
      this.end = kept.length;
    }
    this.start = this.end;
  }

  /** A copy of the output since `begin`. */
  piece(): Uint8Array {
    return this.bytes.slice(this.start, this.end);
  }

  append(bytes: Uint8Array): void {
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
  }

  /** The match may overlap its own output, and then repeats. */
  match(distance: number, length: number): void {
    const { bytes } = this;
    let at = this.end;
    demand(distance > 0 && distance <= at && distance <= this.window);
    const end = (this.end = at + length);
    const from = at - distance;
    if (length < LONG_MATCH) {
      for (; at < end; at++) bytes[at] = bytes[at - distance];
      return;
    }
    for (; at < end; at += at - from) bytes.copyWithin(at, from, from + Math.min(at - from, end - at));
  }
}
