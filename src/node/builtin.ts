import { createRequire } from 'node:module';

/** Loads one of Node's own modules at once, and only when it is needed. Node 21 and 22.0 to 22.2 lack the function. */
export const builtin: typeof process.getBuiltinModule =
  process.getBuiltinModule ?? createRequire(process.execPath);
