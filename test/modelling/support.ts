/** Random models in three forms: as library terms, as infix text, and as plain JavaScript. */
import * as qbf from '../../src/portable.js';

export const range = (low, high) => Array.from({ length: high - low + 1 }, (_, at) => low + at);
const trues = (values) => values.filter(Boolean).length;
const call =
  (name) =>
  (...texts) =>
    `${name}(${texts.join(', ')})`;
const infix =
  (symbol) =>
  (...texts) =>
    `(${texts.join(` ${symbol} `)})`;

/** By name: the sorts of the result and of the operands (formula, number, enumeration), and the three forms. */
export const OPERATORS = {
  add: ['n', 'nnn', qbf.add, infix('+'), (a, b, c = 0) => a + b + c],
  sub: ['n', 'nn', qbf.sub, infix('-'), (a, b) => a - b],
  mul: ['n', 'nn', qbf.mul, infix('*'), (a, b) => a * b],
  min: ['n', 'nn', qbf.min, call('min'), Math.min],
  max: ['n', 'nn', qbf.max, call('max'), Math.max],
  abs: ['n', 'n', qbf.abs, call('abs'), Math.abs],
  weighted: [
    'n',
    'ffn',
    (...terms) => qbf.sum(terms, [3, -5, 2]),
    (a, b, c) => `(3 * ${a} - 5 * ${b} + ${c} * 2)`,
    (a, b, c) => 3 * a - 5 * b + 2 * c,
  ],
  iteNumber: ['n', 'fnn', qbf.ite, (c, a, b) => `(if ${c} then ${a} else ${b})`, (c, a, b) => (c ? a : b)],
  at: [
    'n',
    'ffnn',
    (p, q, a, b) => qbf.at([a, 7, b], qbf.add(p, q)),
    (p, q, a, b) => `[${a}, 7, ${b}][${p} + ${q}]`,
    (p, q, a, b) => [a, 7, b][p + q],
  ],
  iteLabel: [
    'e',
    'fe',
    (c, a) => qbf.ite(c, 'red', a),
    (c, a) => `ite(${c}, red, ${a})`,
    (c, a) => (c ? 'red' : a),
  ],
  eq: ['f', 'nn', qbf.eq, infix('=='), (a, b) => a === b],
  ne: ['f', 'nn', qbf.ne, infix('!='), (a, b) => a !== b],
  lt: ['f', 'nn', qbf.lt, infix('<'), (a, b) => a < b],
  le: ['f', 'nn', qbf.le, infix('<='), (a, b) => a <= b],
  gt: ['f', 'nn', qbf.gt, infix('>'), (a, b) => a > b],
  ge: ['f', 'nn', qbf.ge, infix('>='), (a, b) => a >= b],
  sameTruth: ['f', 'ff', qbf.eq, infix('=='), (a, b) => a === b],
  sameLabel: ['f', 'ee', qbf.eq, infix('=='), (a, b) => a === b],
  notRed: ['f', 'e', (a) => qbf.ne('red', a), (a) => `(red != ${a})`, (a) => a !== 'red'],
  distinct: ['f', 'nnn', qbf.distinct, call('distinct'), (...all) => new Set(all).size === 3],
  atMost: ['f', 'nfff', qbf.atMost, call('atMost'), (k, ...all) => trues(all) <= k],
  atLeast: ['f', 'nfff', qbf.atLeast, call('atLeast'), (k, ...all) => trues(all) >= k],
  exactly: ['f', 'nfff', qbf.exactly, call('exactly'), (k, ...all) => trues(all) === k],
  not: ['f', 'f', qbf.not, (a) => `!${a}`, (a) => !a],
  and: ['f', 'ff', qbf.and, infix('&'), (a, b) => a && b],
  or: ['f', 'ff', qbf.or, infix('|'), (a, b) => a || b],
  xor: ['f', 'fff', qbf.xor, infix('^'), (...all) => trues(all) % 2 === 1],
  implies: ['f', 'ff', qbf.implies, infix('->'), (a, b) => !a || b],
  ite: ['f', 'fff', qbf.ite, call('ite'), (c, a, b) => (c ? a : b)],
};

export function applied(name, operands) {
  const [sort, , term, text, value] = OPERATORS[name];
  return {
    sort,
    term: term(...operands.map((operand) => operand.term)),
    text: text(...operands.map((operand) => operand.text)),
    value: (values) => value(...operands.map((operand) => operand.value(values))),
  };
}

export const constant = (number) => ({ sort: 'n', term: number, text: `(${number})`, value: () => number });

export function variable(name, sort, [low, high] = [0, 0]) {
  const labels = ['red', 'green', 'blue', 'grey', 'pink'].slice(0, high - low + 1);
  const [term, declaration, domain] = {
    f: () => [name, name, [false, true]],
    n: () => [qbf.int(name, low, high), `${name} in ${low}..${high}`, range(low, high)],
    e: () => [qbf.enumeration(name, labels), `${name} in {${labels}}`, labels],
  }[sort]();
  return { sort, term, text: name, value: (values) => values[name], declaration, domain };
}

export function quantified(word, { term, text, declaration, domain }, condition, body) {
  const holds = (values) => (value) => body.value({ ...values, [text]: value });
  const legal = (values) => domain.filter((value) => condition?.value({ ...values, [text]: value }) ?? true);
  return {
    sort: 'f',
    term: condition ? qbf[word](term, { where: condition.term }, body.term) : qbf[word](term, body.term),
    text: `(${word} ${declaration}${condition ? ` where (${condition.text})` : ''}. ${body.text})`,
    value: (values) => legal(values)[word === 'exists' ? 'some' : 'every'](holds(values)),
    first: { word, name: text, legal, holds },
  };
}

/** A closed formula whose first quantifier is followed by one of the other player. More may stand anywhere. */
export function randomModel(random) {
  let count = 0;
  const bind = (scope, word, makeBody) => {
    const low = random.between(-3, 2);
    const fresh = variable(`v${count++}`, random.pick(['n', 'n', 'e', 'f']), [low, low + random.below(5)]);
    const inner = [...scope, fresh];
    return quantified(word, fresh, (random.chance(0.4) && term('f', inner, 1)) || undefined, makeBody(inner));
  };
  const term = (sort, scope, depth) => {
    const known = scope.filter((one) => one.sort === sort);
    if (sort === 'f' && depth > 1 && count < 5 && random.chance(0.2))
      return bind(scope, random.pick(['exists', 'forall']), (inner) => term('f', inner, depth - 1));
    if (depth <= 0 || random.chance(0.15)) {
      if (known.length > 0 && (sort === 'e' || random.chance(0.8))) return random.pick(known);
      const number = () => (sort === 'f' ? term('n', scope, 0) : constant(random.between(-4, 4)));
      return sort === 'n' ? number() : applied('le', [number(), number()]);
    }
    const hasLabels = scope.some((one) => one.sort === 'e');
    const names = Object.keys(OPERATORS).filter(
      (name) => OPERATORS[name][0] === sort && (hasLabels || !OPERATORS[name][1].includes('e')),
    );
    const name = random.pick(names);
    return applied(
      name,
      [...OPERATORS[name][1]].map((inner) => term(inner, scope, depth - 1)),
    );
  };
  const [first, second] = random.shuffle(['exists', 'forall']);
  return bind([], first, (one) => bind(one, second, (two) => bind(two, first, (all) => term('f', all, 3))));
}
