/** Colours for each format. Only the look depends on these rules: errors come from the real readers. */
import { StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { Tag, tagHighlighter } from '@lezer/highlight';
import { BUILT_INS } from '../../formats/infix/functions.js';
import type { Format } from '../../formats/reader.js';

/** Each is also a class in the style sheet, with `as-` before it. */
const STYLES = ['remark', 'exists', 'forall', 'word', 'call', 'value', 'symbol'] as const;

/** The first pattern that fits wins. One without a style passes over a name. */
type Rule = readonly [pattern: RegExp, style?: (typeof STYLES)[number]];

const NAME_PART = String.raw`[\p{L}\p{M}\p{N}_']`;
const words = (list: string, after = `(?!${NAME_PART})`): RegExp =>
  new RegExp(`^(?:${list.replaceAll(' ', '|')})${after}`, 'u');

const RULES: Readonly<Record<Format, readonly Rule[]>> = {
  infix: [
    [/^#.*/, 'remark'],
    [words('exists'), 'exists'],
    [words('forall'), 'forall'],
    [/^∃/, 'exists'],
    [/^∀/, 'forall'],
    [words([...BUILT_INS.keys(), 'ite'].join(' '), String.raw`(?=\()`), 'call'],
    [words('let const in where if then else all any sum each mod not and or xor'), 'word'],
    [words(String.raw`true false \d+`), 'value'],
    [new RegExp(`^${NAME_PART}+`, 'u')],
    [/^[-+*/<=>!~&|^¬∧∨⊕→↔≤≥≠∈]+/, 'symbol'],
  ],
  qdimacs: [
    [/^c.*/, 'remark'],
    [/^p.*/, 'word'],
    [/^e.*/, 'exists'],
    [/^a.*/, 'forall'],
    [/^0\b/, 'symbol'],
    [/^-?\d+/],
  ],
  qcir: [
    [/^#.*/, 'remark'],
    [/^(exists|free)(?=\s*\()/i, 'exists'],
    [/^forall(?=\s*\()/i, 'forall'],
    [/^output(?=\s*\()/i, 'word'],
    [/^\w+(?=\s*\()/, 'call'],
    [/^\w+/],
    [/^[-=]/, 'symbol'],
  ],
  limboole: [[/^%.*/, 'remark'], [/^\?/, 'exists'], [/^#/, 'forall'], [/^[-<>!~&|/]+/, 'symbol'], [/^\w+/]],
};

const TAGS = Object.fromEntries(STYLES.map((style) => [style, Tag.define()]));
const COLOURS = syntaxHighlighting(
  tagHighlighter(STYLES.map((style) => ({ tag: TAGS[style], class: `as-${style}` }))),
);
const COMMENT_SIGNS = { infix: '#', qcir: '#', qdimacs: 'c', limboole: '%' };

export function highlighting(format: Format): Extension {
  const language = StreamLanguage.define({
    tokenTable: TAGS,
    languageData: { commentTokens: { line: COMMENT_SIGNS[format] } },
    token(stream) {
      if (stream.eatSpace()) return null;
      const rule = RULES[format].find(([pattern]) => stream.match(pattern));
      if (!rule) stream.next();
      return rule?.[1] ?? null;
    },
  });
  return [language, COLOURS];
}
