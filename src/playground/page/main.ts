/** Starts the page, and connects its controls: examples, files, links and keys. */
import { draftOfFile } from '../file.js';
import { draftOf, fragmentOf } from '../link.js';
import type { Draft } from '../messages.js';
import { AnswerPanel } from './answer-panel.js';
import { byId, fill, messageOf } from './dom.js';
import { formatNamed, SourcePanel } from './source-panel.js';

/** The build fills this in from docs/examples. */
declare const EXAMPLES: readonly { readonly name: string; readonly text: string }[];

/** The tab keeps the draft, as `{ text, format }`, so that a reload loses nothing. */
const STORAGE_KEY = 'qbf-playground-draft-1';

const examples = byId<HTMLSelectElement>('examples');
const picker = byId<HTMLInputElement>('file');
const answer = new AnswerPanel((error) => error.line !== undefined && source.editor.goTo(error));
const source: SourcePanel = new SourcePanel({
  onEdit() {
    answer.markStale();
    tell('');
    // The link in the address bar no longer holds this text.
    if (location.hash) history.replaceState(null, '', location.href.split('#')[0]);
  },
  onPause(draft) {
    answer.compareWith(draft);
    examples.value = EXAMPLES.find(({ text }) => text === draft.text)?.name ?? '';
    keep(draft);
  },
});

function tell(message: string, kind: 'news' | 'error' = 'news'): void {
  fill(byId('notice'), message !== '' && message).className = kind;
}

function keep(draft: Draft): void {
  try {
    sessionStorage.removeItem(STORAGE_KEY);
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(draft));
  } catch {
    // Storage is full or switched off, and the page works without it.
  }
}

function kept(): Draft | undefined {
  try {
    const { text, format } = JSON.parse(sessionStorage.getItem(STORAGE_KEY)!);
    return typeof text === 'string' ? { text, format: formatNamed(format) } : undefined;
  } catch {
    return undefined;
  }
}

function load(draft: Draft): void {
  answer.clear();
  source.load(draft);
}

async function openFile(file: File | undefined): Promise<void> {
  if (!file) return;
  try {
    load(await draftOfFile(file));
  } catch (error) {
    tell(`Cannot open ${file.name}: ${messageOf(error)}.`, 'error');
  }
}

/** A link only fills the editor: solving is up to the user. */
async function openLink(fallback?: Draft): Promise<void> {
  const { href, hash } = location;
  try {
    const linked = await draftOf(hash.slice(1));
    if (linked ?? fallback) load(linked ?? fallback!);
    if (linked) history.replaceState(null, '', href);
  } catch (error) {
    if (fallback) load(fallback);
    tell(`${messageOf(error)}.`, 'error');
  }
}

async function share(): Promise<void> {
  try {
    history.replaceState(null, '', `#${await fragmentOf(source.draft)}`);
  } catch (error) {
    return tell(`${messageOf(error)}.`, 'error');
  }
  try {
    await navigator.clipboard.writeText(location.href);
    tell('The link is copied. It holds the whole formula.');
  } catch {
    tell('The link is in the address bar. It holds the whole formula.');
  }
}

function solve(): void {
  void answer.solve(source.draft, source.editor.format);
  byId('answer').scrollIntoView({ block: 'nearest' });
}

function acceptDrops(): void {
  const hover = (isOver: boolean) => (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dropping', isOver);
    if (event.type === 'drop') void openFile(event.dataTransfer.files[0]);
  };
  addEventListener('dragover', hover(true));
  addEventListener('dragleave', hover(false));
  addEventListener('drop', hover(false));
}

examples.append(...EXAMPLES.map(({ name }) => new Option(name)));
examples.onchange = () => load(EXAMPLES.find(({ name }) => name === examples.value)!);
picker.onchange = () => openFile(picker.files?.[0]).then(() => (picker.value = ''));
byId('open').onclick = () => picker.click();
byId('share').onclick = share;
byId('solve').onclick = () => (answer.isRunning ? answer.stop() : solve());
addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) solve();
  if (key === 'Escape') answer.stop();
});
addEventListener('hashchange', () => openLink());
addEventListener('pagehide', () => keep(source.draft));
acceptDrops();
void openLink(kept() ?? EXAMPLES[0]);
