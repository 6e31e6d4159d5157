/** The game against the strategy: the moves so far, and a form for the user's next one. */
import { countOf, valuesIn } from '../domains.js';
import type { Choice, Excerpt, Position } from '../messages.js';
import { button, byId, type Child, counted, element, fill, messageOf, note, sign, valueList } from './dom.js';
import { Cancelled, type Remote } from './remote.js';

/** A variable with more values than this gets a list or a field instead of buttons. */
const MOST_BUTTONS = 12;

export class GamePanel {
  private readonly panel = byId('game');
  private readonly body = byId('game-body');

  /** The worker must hold a certificate by the time that a game starts. */
  constructor(private readonly solver: Remote) {}

  async open(): Promise<void> {
    this.show(await this.solver.call('startGame'));
    this.panel.hidden = false;
  }

  close(): void {
    this.panel.hidden = true;
  }

  private async act(action: () => Promise<Position>): Promise<void> {
    if (this.solver.isBusy) return;
    try {
      this.show(await action());
      // The control that had the focus is gone.
      this.body.querySelector<HTMLElement>('input:checked, input[type=number], select, .ending')?.focus();
      this.body.querySelector('.actions')?.scrollIntoView({ block: 'nearest' });
    } catch (error) {
      if (!(error instanceof Cancelled)) fill(byId('game-error'), messageOf(error));
    }
  }

  private show(position: Position): void {
    const { user, moves, turn, canUndo } = position;
    const [goal, outcome] = user === 'exists' ? ['true', 'false'] : ['false', 'true'];
    const rows = moves.items.map((move) => {
      const mover = element(
        'span',
        { className: 'mover' },
        sign(move.side),
        move.side === user ? 'You' : 'qbf',
      );
      return element('li', {}, mover, valueList(move));
    });
    const actions = element(
      'div',
      { className: 'actions' },
      turn && element('button', { className: 'primary' }, 'Play'),
      canUndo && button('Take back', () => this.act(() => this.solver.call('undo'))),
      canUndo && button('Start again', () => this.act(() => this.solver.call('startGame'))),
    );
    const ending = `The formula is now ${outcome}${moves.items.length > 0 ? '' : ' before any move'}, so the strategy wins.`;
    fill(byId('game-error'));
    fill(
      this.body,
      note('You are ', sign(user), `, and try to make the formula ${goal}.`),
      moves.more > 0 && note(`After ${counted(moves.more, 'earlier move')}:`),
      element('ol', { className: 'moves', ariaLabel: 'Moves so far' }, ...rows),
      !turn && element('p', { className: 'ending', tabIndex: -1 }, ending),
      turn ? this.formFor(turn, actions) : actions,
    );
  }

  private formFor({ items: choices, more }: Excerpt<Choice>, actions: HTMLElement): HTMLElement {
    const onsubmit = (event: SubmitEvent): void => {
      event.preventDefault();
      const fields = new FormData(form);
      const entries = choices.map(({ name, domain }, place) => {
        const text = String(fields.get(fieldAt(place)));
        return [name, domain && 'low' in domain ? Number(text) : text];
      });
      void this.act(() => this.solver.call('play', Object.fromEntries(entries)));
    };
    const form = element(
      'form',
      { onsubmit, ariaLabel: 'Your move' },
      element('div', { className: 'choices' }, ...choices.flatMap(controlFor)),
      more > 0 && note(`The move has ${counted(more, 'more variable')}, left at false or the first value.`),
      adviceOn(choices),
      actions,
    );
    return form;
  }
}

/** A form has a property for each field, so the names of fields must not come from the formula. */
const fieldAt = (place: number): string => `choice-${place}`;

const isHopeless = ({ domain, losing }: Choice): boolean => losing.length === countOf(domain);

function adviceOn(choices: readonly Choice[]): Child {
  if (choices.some(isHopeless)) return note('Every move that is left loses at once.');
  const isMarked = choices.some(({ domain, losing }) => losing.length > 0 && countOf(domain) <= MOST_BUTTONS);
  return isMarked && note('A value that is struck out breaks a rule, or loses at once.');
}

function controlFor({ name, domain, suggested, losing }: Choice, place: number): HTMLElement[] {
  const label = element('span', { className: 'name' }, name);
  const field = { name: fieldAt(place), ariaLabel: name };
  if (domain && countOf(domain) > MOST_BUTTONS) {
    if ('low' in domain) {
      const range = { min: String(domain.low), max: String(domain.high), value: String(suggested) };
      return [label, element('input', { ...field, ...range, type: 'number', required: true })];
    }
    const options = domain.labels.map((value) => new Option(value, value, false, value === suggested));
    return [label, element('select', field, ...options)];
  }
  const buttons = valuesIn(domain).map((value) =>
    element(
      'label',
      losing.includes(value) ? { className: 'losing', title: 'Loses at once' } : {},
      element('input', {
        type: 'radio',
        name: field.name,
        value: String(value),
        checked: value === suggested,
      }),
      element('span', {}, String(value)),
    ),
  );
  return [label, element('div', { className: 'options', role: 'radiogroup', ariaLabel: name }, ...buttons)];
}
