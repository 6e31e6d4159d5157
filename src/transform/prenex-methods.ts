/** The names alone, for the command line, which loads the methods only when it meets a circuit. */
export const PRENEX_METHODS = ['auto', 'classic', 'definitions', 'naming', 'fusion', 'linear'] as const;
export type PrenexMethod = (typeof PRENEX_METHODS)[number];
