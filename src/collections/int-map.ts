import { scramble } from './hash.js';

/** A hash map from non-zero 32-bit integers to 32-bit integers, free of `Map`'s limit of 2^24 entries. */
export class IntMap {
  size = 0;
  /** Key and value side by side; key 0 marks a free slot. */
  private slots = new Int32Array(32);

  /** The key's value, or 0 if it has none. */
  get(key: number): number {
    return this.slots[this.find(key) + 1];
  }

  set(key: number, value: number): void {
    const slot = this.find(key);
    this.slots[slot + 1] = value;
    if (this.slots[slot] !== 0) return;
    this.slots[slot] = key;
    if (4 * ++this.size > this.slots.length) this.rehash();
  }

  private find(key: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = scramble(key) & mask;
    while (slots[slot] !== 0 && slots[slot] !== key) slot = (slot + 2) & mask;
    return slot;
  }

  private rehash(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.size = 0;
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot] !== 0) this.set(old[slot], old[slot + 1]);
  }
}
