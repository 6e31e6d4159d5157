import { setFlags } from './compiler-flags.js';

/**
 * For a process that only starts runs and waits. Left alone, V8 lets its garbage grow for as long as it lives, by some
 * 60 MB in all, and the start of every run pays for that in page tables to copy.
 */
export function keepHeapSmall(): void {
  setFlags('--semi-space-growth-factor=1', '--optimize-for-size');
}
