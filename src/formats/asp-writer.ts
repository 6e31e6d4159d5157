/** Writes a logic program in the language of clingo. */
import { type Program, type Rule, showTerm } from '../formula/logic-program.js';

export function* aspLines({ comments, rules, choices }: Program): Generator<string> {
  yield* commentLines(comments);
  for (const rule of rules) yield `${showRule(rule, ':-')}.`;
  for (const { least, most, elements } of choices) {
    const inside = elements.map((element) => showRule(element, ':')).join('; ');
    yield `${least} { ${inside} }${most === Infinity ? '' : ` ${most}`}.`;
  }
}

/** Prolog's comments look the same. */
export function commentLines(comments: readonly string[]): string[] {
  return comments.map((comment) => `% ${comment.replace(/[\p{C}\s]/gu, ' ')}`);
}

function showRule({ head, positive, negative, comparisons }: Rule, neck: string): string {
  const body = [
    ...positive.map(showTerm),
    ...negative.map((atom) => `not ${showTerm(atom)}`),
    ...comparisons.map(({ left, relation, right }) => `${showTerm(left)} ${relation} ${showTerm(right)}`),
  ];
  return [...(head ? [showTerm(head)] : []), ...(body.length > 0 ? [neck, body.join(', ')] : [])].join(' ');
}
