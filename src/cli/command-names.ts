import { fstatSync, readdirSync } from 'node:fs';

export function commandNames(): string[] {
  return readdirSync(new URL('../cli/commands', import.meta.url))
    .filter((file) => file.endsWith('.js'))
    .map((file) => file.slice(0, -'.js'.length));
}

/** The command that the arguments call; none for the overview. */
export function commandFor([first]: readonly string[]): string | undefined {
  if (first === undefined) return isInputRedirected() ? 'solve' : undefined;
  if (['help', '--help', '-h', '--version', '-V'].includes(first)) return undefined;
  return first === 'solve' || !commandNames().includes(first) ? 'solve' : first;
}

/** From a file or a pipe, rather than a terminal or the null device. */
function isInputRedirected(): boolean {
  try {
    return !fstatSync(0).isCharacterDevice();
  } catch {
    return false;
  }
}
