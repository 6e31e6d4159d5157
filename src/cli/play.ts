/** The dialogue of `qbf strategy play`: at a prompt on a terminal, or from piped words. */
import { createInterface } from 'node:readline';
import { showDomain } from '../formula/domain.js';
import { tightened } from '../formula/history.js';
import type { Literal } from '../formula/literal.js';
import { quoted } from '../formula/named-literals.js';
import { opponent } from '../formula/prefix.js';
import { type UserVariable, wordsOf } from '../formula/values.js';
import { displayName } from '../node/input.js';
import { writeOutput } from '../node/output.js';
import { type Board, playerName } from '../strategies/base.js';
import type { Guide } from '../strategies/guide.js';
import { Match } from '../strategies/match.js';
import { untilStopped } from '../work/drive.js';
import { InputError, VerificationError } from '../work/errors.js';

/** Moves may be set apart by blanks or commas. */
export function splitMoves({ domains }: Board, text: string): string[] {
  return (domains ? tightened(text) : text).split(/[\s,]+/).filter((word) => word !== '');
}

const say = (line: string): Promise<void> => writeOutput('-', [line]);

/** The words that the user types, which may come several on a line. */
class Words {
  readonly interactive = process.stdin.isTTY === true;
  private readonly input = createInterface({ input: process.stdin, terminal: false });
  private readonly lines = this.input[Symbol.asyncIterator]();
  private pending: string[] = [];
  private line = 0;

  constructor(
    private readonly board: Board,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Nothing at the end of the input. */
  async next(prompt: string): Promise<string | undefined> {
    while (this.pending.length === 0) {
      if (this.interactive) process.stderr.write(prompt);
      const { done, value } = await untilStopped(this.lines.next(), { signal: this.signal });
      if (done) return undefined;
      this.line++;
      this.pending = splitMoves(this.board, value).reverse();
    }
    return this.pending.pop();
  }

  close(): void {
    this.input.close();
  }

  /** A person may try again, but a script must not go on with its moves out of step. */
  complain(message: string): void {
    if (!this.interactive)
      throw Object.assign(new InputError(message, this.line || 1), { file: displayName('-') });
    process.stderr.write(`${message}\n`);
    this.pending = [];
  }
}

function answersTo({ name, domain }: UserVariable): string {
  return domain ? `a value of ${name} in ${showDomain(domain)}` : `${name}, -${name}, 1 or 0`;
}

function helpLines(match: Match): string[] {
  return [
    `c answer with ${answersTo(match.next)}; a line may hold several answers`,
    'c undo takes back your last answer, and quit ends the game',
    `c played so far: ${wordsOf(match.guide.board, match.history).join(' ') || 'nothing'}`,
  ];
}

/** Asks for the variables of one block. Returns false if the user leaves. */
async function takeTurn(match: Match, words: Words): Promise<boolean> {
  while (match.isOpponentsTurn) {
    const { name, domain } = match.next;
    const word = await words.next(domain ? `${name} in ${showDomain(domain)}? ` : `${name}? `);
    if (word === undefined) {
      words.complain(`the input ends before ${name} is set`);
      return false;
    }
    // A move goes before a command of the same name, which a colon then calls.
    if (match.playOpponent(word)) continue;
    const command = word.toLowerCase().replace(/^:/, '');
    if (command === 'quit') return false;
    if (command === 'help' || command === '?') await writeOutput('-', helpLines(match));
    else if (command === 'undo') {
      const taken = wordsOf(match.guide.board, match.undo()).join(' ');
      await say(taken ? `c taken back: ${taken}` : 'c you have no move to take back');
    } else words.complain(`expected ${answersTo(match.next)}, not ${quoted(word)}`);
  }
  return true;
}

export async function play(guide: Guide, signal: AbortSignal | undefined): Promise<void> {
  const { board, winner } = guide;
  const match = new Match(guide);
  const words = new Words(board, signal);
  const report = async (who: string, literals: Literal[]): Promise<void> => {
    if (literals.length > 0) await say(`${who}: ${wordsOf(board, literals).join(' ')}`);
  };
  await say(`c qbf plays ${playerName(winner)}, you play ${playerName(opponent(winner))}`);
  if (words.interactive) process.stderr.write('c at a prompt you may also type help, undo or quit\n');
  try {
    for (;;) {
      await report('qbf', match.playWinner());
      const victor = guide.victorAfter(match.history);
      if (victor === winner)
        return await say(match.over ? 'qbf wins' : 'qbf wins, whatever is played from here');
      if (victor !== undefined) throw new VerificationError('you win, so the certificate is invalid');
      if (!(await takeTurn(match, words))) return;
      await report('you', match.history.slice(board.blocks[board.depth[match.history.length]].first - 1));
    }
  } finally {
    words.close();
  }
}
