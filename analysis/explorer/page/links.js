// Symbols, rules and states as they appear in every view, and the way from one view to another.
import { gradually, h, spaced } from './dom.js';
import { hostKind, reveal } from './host.js';
/** @import { Model } from './model.js' */

/** Goes to a route such as "automaton/12". @param {string} route */
export function go(route) {
  dispatchEvent(new CustomEvent('route', { detail: route }));
}

/** @param {string} route @param {Attributes} attributes @param {Content[]} content */
export function link(route, attributes, ...content) {
  const onclick = (/** @type {Event} */ event) => {
    event.preventDefault();
    event.stopPropagation();
    go(route);
  };
  return h('a', { href: `#${encodeURI(route)}`, onclick, ...attributes }, content);
}

/** @param {number} state */
export function stateLink(state) {
  return link(`automaton/${state}`, { class: 'state', title: `State ${state}` }, state);
}

/** A click shows a symbol in the editor or, without one, its diagram. @param {Model} model @param {number} symbol */
export function openSymbol(model, symbol) {
  if (hostKind === 'vscode') {
    reveal('symbol', symbol);
  } else {
    go(`diagrams/${model.name(symbol)}`);
  }
}

/** @param {Model} model @param {number} symbol */
export function canOpen(model, symbol) {
  return !model.data.symbols[symbol].builtin && (hostKind === 'vscode' || !model.isToken(symbol));
}

/** Symbols are too many to be tab stops, except where one is asked for. @param {Model} model @param {number} symbol */
export function symbolView(model, symbol, tabindex = -1) {
  const kind = model.isToken(symbol) ? 'token' : 'nonterminal';
  if (!canOpen(model, symbol)) {
    return h('span', { class: kind }, model.name(symbol));
  }
  return h('button', { class: `symbol ${kind}`, tabindex, onclick: () => openSymbol(model, symbol) }, model.name(symbol));
}

/**
 * Symbols with "•" before the one at an index, if that is not negative.
 * @param {Model} model
 * @param {number[]} symbols
 */
export function symbolsView(model, symbols, dot = -1) {
  const words = symbols.map((symbol) => symbolView(model, symbol));
  if (dot >= 0) {
    words.splice(dot, 0, h('span', { class: 'dot' }, '•'));
  }
  return h('code', {}, words.length > 0 ? spaced(words) : 'ε');
}

/**
 * A rule, or an item. In VS Code its number and its left side lead to the rule.
 * @param {Model} model
 * @param {number} rule
 */
export function ruleView(model, rule, dot = -1) {
  const { lhs, rhs } = model.rules[rule];
  const head = [h('span', { class: 'number' }, rule), h('span', { class: 'nonterminal' }, model.name(lhs))];
  const open = () => (hostKind === 'vscode' ? reveal('rule', rule) : openSymbol(model, lhs));
  return h('code', { class: 'rule' },
    canOpen(model, lhs) ? h('button', { class: 'symbol', title: `Rule ${rule}`, onclick: open }, head) : head,
    `${model.data.arrow} `,
    symbolsView(model, rhs, dot));
}

/** A set of lookaheads, of which a size may be more than the keys at hand. @param {Model} model @param {Key[]} keys */
export function setView(model, keys, first = 12, size = keys.length) {
  const members = gradually(h('span', { class: 'set' }), keys, first, (key) => [
    h('span', { class: 'member' }, symbolsView(model, model.data.keys[key])),
    ' ',
  ]);
  return [members, size > keys.length && h('span', { class: 'note' }, ` of ${size.toLocaleString('en')} in all`)];
}

/** @param {Model} model @param {Action} action @returns {Content} */
export function actionView(model, { kind, to }) {
  const verb = h('b', {}, kind);
  if (kind === 'shift') {
    return [verb, ' and go to ', stateLink(to)];
  }
  return kind === 'reduce' ? [verb, ' ', ruleView(model, to)] : verb;
}

/** @param {Model} model @param {Decision} decision */
export function decisionText(model, { rule, shiftLoses, reduceLoses, reason }) {
  const losers = [shiftLoses && 'the shift', reduceLoses && `reducing ${model.ruleText(rule)}`].filter(Boolean);
  return `Precedence removed ${losers.join(' and ')}, since ${reason}.`;
}
