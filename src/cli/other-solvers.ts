/** `qbf --as NAME`: the command lines and result lines of other solvers, for scripts that were written for them. */
import type { Formula } from '../formula/formula.js';
import type { Answer } from '../solver/pipeline/answer.js';
import { OptionError } from '../work/errors.js';

interface OtherSolver {
  /** Asks for the winning first move. */
  readonly moveFlag: string;
  /** Flags without effect. Those in `tuningWithValue` take the next word, or what follows `=`. */
  readonly tuning: RegExp;
  readonly tuningWithValue?: RegExp;
  /** Flags with a value, each with the one of ours that it becomes. */
  readonly renamed?: ReadonlyMap<string, string>;
  /** Flags that ask for other output, each with the nearest that we offer. */
  readonly refused?: ReadonlyMap<string, string>;
  lines(result: Answer, wantsMove: boolean, formula?: Formula): string[];
}

const WORDS = { true: 'SAT', false: 'UNSAT', unknown: 'UNKNOWN' };
const CAQE_WORDS = { true: 'Satisfiable', false: 'Unsatisfiable', unknown: 'Unknown' };
const CODES = { true: 1, false: 0, unknown: -1 };

function qdimacsOutput({ answer, witness = [] }: Answer, variables = 0, clauses = 0): string[] {
  return [`s cnf ${CODES[answer]} ${variables} ${clauses}`, ...witness.map((literal) => `V ${literal} 0`)];
}

export const OTHER_SOLVERS: Readonly<Record<string, OtherSolver>> = {
  depqbf: {
    moveFlag: '--qdo',
    tuning:
      /^(-v|--(incremental-use|traditional-qcdcl|long-dist-res|dep-man|dec-heur|seed|soft-max-space|max-(dec|btracks)|(no|qbce|dyn|trivial|lclauses|lcubes|[io]restart|var-act|bump)-[\w-]+))$/,
    renamed: new Map([
      ['--max-secs', '--timeout'],
      ['--max-space', '--memory-limit'],
    ]),
    refused: new Map([
      ['--trace', 'qbf solve --proof FILE'],
      ['--pretty-print', 'qbf convert'],
      ['--deps-only', 'qbf analyze'],
      ['--print-deps', 'qbf analyze'],
      ['--dump-dep-graph', 'qbf analyze'],
    ]),
    // DepQBF counts what it has read, not what the header declares.
    lines: (result, wantsMove, formula) =>
      wantsMove
        ? qdimacsOutput(
            result,
            formula?.numbers.reduce((a, b) => Math.max(a, b), 0),
            formula?.clauseCount,
          )
        : [WORDS[result.answer]],
  },
  caqe: {
    moveFlag: '--qdo',
    tuning: /^-v+$/,
    tuningWithValue:
      /^--(preprocessor|statistics|miniscoping|dependency-schemes|(strong-unsat|expansion)-refinement|refinement-literal-subsumption|abstraction-(literal-optimization|equivalence)|build-conflict-clauses|conflict-clause-expansion|collapse-empty-scopes|flip-initial-assignment|skip-levels)$/,
    // Scripts skip the first line, where CAQE describes its settings.
    lines: (result, wantsMove, formula) => [
      'c qbf in place of caqe',
      ...(wantsMove
        ? [...qdimacsOutput(result, formula?.declared.variables, formula?.declared.clauses), '']
        : []),
      `c ${CAQE_WORDS[result.answer]}`,
    ],
  },
  quabs: {
    moveFlag: '--partial-assignment',
    tuning: /^(-v|--statistics)$/,
    tuningWithValue:
      /^--(preprocessing|miniscoping|assignment-minimization|use-partial-deref|num-variables)$/,
    renamed: new Map([['--num-threads', '--threads']]),
    refused: new Map([['-c', 'qbf solve --certificate FILE']]),
    lines: ({ answer, witness = [] }) => [
      ...(witness.length > 0 ? [`V ${witness.join(' ')} 0`] : []),
      `r ${WORDS[answer]}`,
    ],
  },
};

/** Ours that no other solver has, and that leave its lines as they are. Each takes a value. */
const OWN_FLAGS = ['--timeout', '--memory-limit', '--threads', '--format', '--engine'];

/** Turns `--as NAME ARGS` into arguments of `qbf solve`. */
export function asSolveArguments([first, ...rest]: readonly string[]): string[] {
  const name = first.includes('=') ? first.slice('--as='.length) : (rest.shift() ?? '');
  if (!Object.hasOwn(OTHER_SOLVERS, name))
    throw new OptionError(`--as takes ${Object.keys(OTHER_SOLVERS).join(', ')}, not '${name}'`);
  const { moveFlag, tuning, tuningWithValue, renamed, refused } = OTHER_SOLVERS[name];
  const flags = ['--lines-of', name];
  const operands: string[] = [];
  while (rest.length > 0) {
    const word = rest.shift()!;
    const [flag, attached] = word.split(/=(.*)/s) as [string, string?];
    const value = (): string => {
      const given = attached ?? rest.shift();
      if (given === undefined) throw new OptionError(`${flag} needs a value`);
      return given;
    };
    if (word === '-h' || word === '--help') return ['--help'];
    if (word === '-V' || word === '--version') return ['--version'];
    if (word === '--') operands.push(...rest.splice(0));
    else if (!/^-./.test(word)) operands.push(word);
    else if (word === moveFlag) flags.push('--witness');
    else if (OWN_FLAGS.includes(flag) || renamed?.has(flag)) flags.push(renamed?.get(flag) ?? flag, value());
    else if (tuningWithValue?.test(flag)) {
      // CAQE lets a value with a default be left out.
      if (attached === undefined && /^(\d+|bloqqer|hqspre|none|light|full|overview|detailed)$/.test(rest[0]))
        rest.shift();
    } else if (refused?.has(flag))
      throw new OptionError(`--as ${name} does not offer ${flag}: see \`${refused.get(flag)}\``);
    else if (!tuning.test(flag)) throw new OptionError(`--as ${name} does not know ${flag}`);
  }
  return [...flags, '--', ...operands];
}
