import { accessSync, constants, statSync } from 'node:fs';
import { join } from 'node:path';

/** The file that starts under this name without a shell, if there is one. */
export function findProgram(
  name: string,
  searchPath = process.env.PATH ?? '',
  isWindows = process.platform === 'win32',
): string | undefined {
  const hasFolder = (isWindows ? /[/\\:]/ : /\//).test(name);
  // Windows looks in the current folder first, and only a shell runs the other suffixes of PATHEXT.
  const folders = isWindows ? ['', ...searchPath.replaceAll('"', '').split(';')] : searchPath.split(':');
  const suffixes = isWindows ? [...(/\.[^/\\.]+$/.test(name) ? [''] : []), '.com', '.exe'] : [''];
  return (hasFolder ? [''] : folders)
    .flatMap((folder) => suffixes.map((suffix) => join(folder, name + suffix)))
    .find(canRun);
}

function canRun(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
