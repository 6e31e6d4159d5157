/**
 * The flags that we give to V8. They are no stable interface, and V8 complains on standard error about one that it
 * does not know, so they are listed by version. Any other V8 gets none, and loses only speed.
 */

/**
 * A run of a few seconds passes through hundreds of functions that each get hot once, and optimising them is much of
 * its cost. Less inlining and a later start save about a quarter of such a run's CPU time, and slow no hot loop.
 */
const LESS_INLINING = ['--max-inlined-bytecode-size-cumulative=200', '--no-turbo-loop-peeling'];

/** Where V8 has its quick compiler, Maglev, only the hottest functions are worth the thorough one. */
const MAGLEV_FIRST = [
  ...LESS_INLINING,
  '--no-maglev-inlining',
  '--invocation-count-for-turbofan=100000',
  '--invocation-count-for-osr=20000',
];

/** Flags that say which functions may be inlined at all must stay out: a change aborts a compiler that is at work. */
const FLAGS_BY_V8: Readonly<Record<string, readonly string[] | undefined>> = {
  '11.3': [...LESS_INLINING, '--interrupt-budget=350000'], // Node 20
  '12.4': [...LESS_INLINING, '--invocation-count-for-turbofan=10000', '--invocation-count-for-osr=2000'], // Node 22
  '13.6': MAGLEV_FIRST, // Node 24
  '14.6': MAGLEV_FIRST, // Node 26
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
