import { IntMap } from './int-map.js';

/**
 * Finds names that the caller keeps or can work out, by indices from 1. A `Map` would do, but it grows in one native call,
 * which with millions of names passes a memory limit by a third.
 */
export class NameIndex {
  /** By hash, or by the next free key after it. */
  private readonly indices = new IntMap();

  constructor(private readonly nameAt: (index: number) => string) {}

  /** The name's index, or 0. */
  find(name: string): number {
    return this.indices.get(this.keyOf(name));
  }

  /** Takes note of a new name. */
  add(index: number): void {
    this.indices.set(this.keyOf(this.nameAt(index)), index);
  }

  private keyOf(name: string): number {
    let hash = 0;
    for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
    for (let key = hash | 1; ; key = (key + 2) | 0) {
      const index = this.indices.get(key);
      if (index === 0 || this.nameAt(index) === name) return key;
    }
  }
}
