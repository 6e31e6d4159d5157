/**
 * The limit of `ulimit -v`, which counts what a process has reserved, used or not. Node reserves about 1 GB to start,
 * and aborts where a reservation for its heap or for a thread fails, so we have to look first.
 */
import { readFileSync } from 'node:fs';

let limit: number | undefined;

/** The bytes that the process may still reserve: infinite without a limit, or where only Linux would tell. */
export function addressRoom(): number {
  limit ??= numberIn('/proc/self/limits', /^Max address space +(\d+)/m) ?? Infinity;
  if (limit === Infinity) return Infinity;
  return limit - 1024 * (numberIn('/proc/self/status', /^VmSize:\s*(\d+)/m) ?? 0);
}

function numberIn(path: string, pattern: RegExp): number | undefined {
  try {
    return Number(pattern.exec(readFileSync(path, 'utf8'))?.[1]) || undefined;
  } catch {
    return undefined;
  }
}
