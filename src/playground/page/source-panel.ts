/** The formula being written: the editor, and what a worker finds on reading it after each pause in typing. */
import { type Format, FORMATS } from '../../formats/reader.js';
import type { Draft, Reading, Remark } from '../messages.js';
import { button, byId, element, fill, messageOf, note } from './dom.js';
import { Editor } from './editor.js';
import { prefixPicture } from './prefix-picture.js';
import { Cancelled, Remote } from './remote.js';

const PAUSE_MILLISECONDS = 300;

interface Listener {
  /** At each keystroke. */
  onEdit(): void;
  onPause(draft: Draft): void;
}

export function formatNamed(name: unknown): Format | undefined {
  return FORMATS.find((format) => format === name);
}

export class SourcePanel {
  readonly editor = new Editor(byId('editor'), () => this.changed());
  private readonly format = byId<HTMLSelectElement>('format');
  private readonly reader = new Remote();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly listener: Listener) {
    this.format.onchange = () => this.changed();
  }

  get draft(): Draft {
    return { text: this.editor.text, format: formatNamed(this.format.value) };
  }

  load({ text, format }: Draft): void {
    this.format.value = format ?? '';
    this.editor.replace(text);
    void this.read();
  }

  private changed(): void {
    // What is being read is out of date, and may take long.
    if (this.reader.isBusy) this.reader.stop();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.read(), PAUSE_MILLISECONDS);
    this.listener.onEdit();
  }

  private async read(): Promise<void> {
    const { draft } = this;
    clearTimeout(this.timer);
    this.editor.highlightAs(draft.format);
    this.listener.onPause(draft);
    byId('prefix').ariaBusy = 'true';
    try {
      this.show(draft.text.trim() === '' ? { remarks: [] } : await this.reader.call('read', draft));
    } catch (error) {
      if (error instanceof Cancelled) return;
      this.show({ remarks: [{ severity: 'error', message: messageOf(error) }] });
    }
  }

  private show({ remarks, prefix }: Reading): void {
    this.editor.mark(remarks);
    fill(byId('remarks'), ...remarks.map((remark) => this.itemFor(remark)));
    const picture = prefix ? prefixPicture(prefix) : [note('It is drawn once the formula can be read.')];
    fill(byId('prefix'), ...picture).ariaBusy = 'false';
  }

  private itemFor(remark: Remark): HTMLElement {
    const { severity, message, line, column } = remark;
    const place = `Line ${line}${column === undefined ? '' : `, column ${column}`}`;
    const link = line !== undefined && button(place, () => this.editor.goTo(remark));
    return element('li', { className: severity }, link, message);
  }
}
