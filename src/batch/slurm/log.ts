import { existsSync, readFileSync } from 'node:fs';

/** The best account of why a task was lost. */
export function lastLogLine(path: string): string {
  if (!existsSync(path)) return 'it never started, or its node does not share this folder';
  const lines = readFileSync(path, 'utf8').split('\n');
  return lines.findLast((line) => /^\S/.test(line)) ?? 'its log is empty';
}
