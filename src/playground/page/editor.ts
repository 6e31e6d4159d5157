/** CodeMirror, set up for formulas. Tab is left to the browser, so the keyboard is never trapped here. */
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { Compartment } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { Format } from '../../formats/reader.js';
import { SNIFFED_TEXT, sniffFormat } from '../../input/sniff.js';
import type { Remark } from '../messages.js';
import { highlighting } from './highlighting.js';

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private highlighted?: Format;

  constructor(parent: HTMLElement, onChange: () => void) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      highlightSpecialChars(),
      placeholder('Type a formula, choose an example, or drop a file here.'),
      this.language.of([]),
      // The page takes Ctrl-Enter and dropped files for itself.
      keymap.of([{ key: 'Mod-Enter', run: () => true }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Formula' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** The format whose colours the text has. */
  get format(): Format {
    return this.highlighted ?? 'infix';
  }

  /** One step of undo brings the old text back. */
  replace(text: string): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      annotations: isolateHistory.of('full'),
      scrollIntoView: true,
    });
    this.mark([]);
  }

  highlightAs(named: Format | undefined): void {
    const format = named ?? this.guessFormat();
    if (format === this.highlighted) return;
    this.highlighted = format;
    this.view.dispatch({ effects: this.language.reconfigure(highlighting(format)) });
  }

  mark(remarks: readonly Remark[]): void {
    const diagnostics = remarks
      .filter(({ line }) => line !== undefined)
      .map((remark) => ({ ...this.rangeOf(remark), severity: remark.severity, message: remark.message }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(remark: Remark): void {
    this.view.dispatch({ selection: { anchor: this.rangeOf(remark).from }, scrollIntoView: true });
    this.view.focus();
  }

  /** The word or sign at the remark's column, or without a column its whole line. */
  private rangeOf({ line = 1, column }: Remark): { from: number; to: number } {
    const { doc } = this.view.state;
    const { from, to, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    if (column === undefined) return { from, to };
    const start = Math.max(0, Math.min(column - 1, text.length));
    const [word] = /^(?:-?[\p{L}\p{N}_']+|.|)/u.exec(text.slice(start))!;
    return { from: from + start, to: from + start + word.length };
  }

  private guessFormat(): Format {
    try {
      return sniffFormat(new TextEncoder().encode(this.view.state.sliceDoc(0, SNIFFED_TEXT)));
    } catch {
      return 'infix';
    }
  }
}
