/** The solvers of the papers. Each is an engine with its options set as the paper describes, and ours switched off. */
import type { Settings } from '../../work/options.js';
import { bddRow } from '../core/bdd/row.js';
import type { EngineRow } from '../engine.js';
import { inductiveRow } from './inductive/row.js';
import { naiveRow } from './naive/row.js';
import { searchRow } from '../core/search/row.js';
import { skolemRow } from './skolem/row.js';
import { zddResolutionRow } from './zdd-resolution/row.js';
import { zddSearchRow } from './zdd-search/row.js';

export interface PaperSolver extends EngineRow {
  readonly engine: string;
  /** The user's settings override these. */
  readonly settings: Settings;
  /** The paper's own preprocessing. */
  readonly passes?: readonly string[];
}

function paper(
  name: string,
  authors: string,
  row: EngineRow,
  own: Settings,
  passes?: readonly string[],
): PaperSolver {
  const settings = Object.fromEntries(
    Object.entries(own).map(([key, value]) => [`${row.name}.${key}`, value]),
  );
  return {
    ...row,
    name,
    summary: `${row.name} as by ${authors}`,
    engine: row.name,
    settings,
    passes,
    async load() {
      const engine = await row.load();
      return (formula, context) =>
        engine(formula, { ...context, settings: { ...settings, ...context.settings } });
    },
  };
}

/** What the three papers on search share. */
const PLAIN_SEARCH = {
  backtracking: 'learning',
  'clause-learning': true,
  'cube-learning': true,
  'solution-jumps': true,
  'long-distance': true,
  minimise: false,
  pure: false,
  blocked: false,
  order: 'prefix',
  scheme: 'trivial',
  dual: 'never',
  branching: 'scores',
  restart: 0,
  keep: 1e9,
};

export const PAPER_SOLVERS: readonly PaperSolver[] = [
  // The paper forgets by relevance, but names neither the bound nor the period.
  paper('qube', 'Giunchiglia, Narizzano and Tacchella', searchRow, {
    ...PLAIN_SEARCH,
    'long-distance': false,
    pure: true,
    keep: 2000,
    relevance: 20,
  }),
  paper('quaffle', 'Zhang and Malik', searchRow, {
    ...PLAIN_SEARCH,
    'cube-learning': false,
    'solution-jumps': false,
  }),
  paper('iqtest', 'Zhang', searchRow, { ...PLAIN_SEARCH, dual: 'always' }),
  paper('qbdd', 'Pan and Vardi', bddRow, {
    method: 'eliminate',
    gates: 'off',
    order: 'cardinality',
    schedule: 'bottom-up',
    sifting: 0,
  }),
  paper('qmres', 'Pan and Vardi', zddResolutionRow, { order: 'cardinality' }),
  paper('fzqsat', 'GhasemZadeh, Klotz and Meinel', zddSearchRow, {
    memo: true,
    'true-first': true,
    simplify: true,
    circuit: true,
  }),
  paper('skizzo', 'Benedetti', skolemRow, {
    styles: 'QSRBG',
    learning: 1,
    'bdd-order': 'prefix',
    sifting: true,
    'unit-order': 'outermost',
    'resolution-order': 'resolvents',
  }),
  paper('fni', 'Beristain Oliden', inductiveRow, { simplify: true, shortcuts: true, sat: true }, [
    'pure',
    'units',
  ]),
  paper('naive-sat', 'Beristain Oliden', naiveRow, { simplify: true, sat: true }),
];
