/**
 * A program that cleans up after a batch that was killed outright. Its input lists the runs as they start (`+ID`)
 * and end (`-ID`), and closes when the batch dies.
 */
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ProcessTree } from './tree.js';

const [mark, scratchFolder] = process.argv.slice(2);
const tree = new ProcessTree(mark, new Set());
for await (const line of createInterface(process.stdin)) {
  if (line.startsWith('+')) tree.leaders.add(Number(line));
  else tree.leaders.delete(-Number(line));
}
tree.kill();
rmSync(scratchFolder, { recursive: true, force: true });
