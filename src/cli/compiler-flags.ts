/**
 * The flags that we give to V8. They are no stable interface, and V8 complains on standard error about one that it
 * does not know, so they are listed by version. Any other V8 gets none, and loses only speed.
 */

/**
 * A run of a few seconds passes through hundreds of functions that each get hot once, and optimising them is much of
 * its cost. Less inlining and a later start save about a quarter of such a run's CPU time, and slow no hot loop.
 */
const LESS_INLINING = ['--max-inlined-bytecode-size-cumulative=200', '--no-turbo-loop-peeling'];

const FLAGS_BY_V8: Readonly<Record<string, readonly string[] | undefined>> = {
  '11.3': [...LESS_INLINING, '--interrupt-budget=250000'], // Node 20
  '12.4': LESS_INLINING, // Node 22
  '13.6': LESS_INLINING, // Node 24
  '14.6': LESS_INLINING, // Node 26
};

const MILLISECONDS_OF_A_SHORT_RUN = 25;

const flags = FLAGS_BY_V8[process.versions.v8.split('.', 2).join('.')];

/** Sets flags that every V8 in the table knows. Any other is left alone. */
export function setFlags(...given: string[]): void {
  if (flags) for (const flag of given) process.getBuiltinModule('node:v8').setFlagsFromString(flag);
}

export function tuneCompiler(): void {
  setFlags(...(flags ?? []));
}

/** Changed flags make V8 ignore the bytecode of Node's own modules, so a run that is over at once is left alone. */
export function tuneCompilerSoon(): void {
  setTimeout(tuneCompiler, MILLISECONDS_OF_A_SHORT_RUN).unref();
}
