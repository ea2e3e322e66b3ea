// The overview: counts, classes, and the nullable, FIRST and FOLLOW table.
import { matches, searchBox } from './browse.js';
import { fill, gradually, h, listing, note, section } from './dom.js';
import { askOrExcuse } from './host.js';
import { link, setView, symbolView } from './links.js';
/** @import { Model } from './model.js' */

/** @param {Model} model @returns {View} */
export function overviewView(model) {
  const classes = h('div', {}, note('Testing…'));
  void askOrExcuse('classes').then((answer) => fill(classes, classesView(answer)));
  return { element: h('div', { class: 'page' }, figuresView(model), section('Classes', classes), setsSection(model)) };
}

/** @param {Model} model */
function figuresView({ data, nonterminals, rules, acceptSymbol }) {
  /** @param {string} route @param {string | number} value @param {string} label */
  const figure = (route, value, label, tone = '') =>
    link(route, { class: `figure ${value === 0 ? '' : tone}` }, h('b', {}, value.toLocaleString('en')), h('span', {}, label));
  return h('div', { class: 'figures' },
    figure('table', data.method, 'method'),
    figure('automaton', data.stateCount, 'states'),
    figure('conflicts', data.shiftReduce, 'shift/reduce', 'alarming'),
    figure('conflicts', data.reduceReduce, 'reduce/reduce', 'alarming'),
    data.settled > 0 && figure('table', data.settled, 'settled by precedence'),
    figure('diagrams', rules.filter((rule) => rule.lhs !== acceptSymbol).length, 'rules'),
    figure('diagrams', nonterminals.length, 'nonterminals'),
    figure('table', data.symbols.slice(0, data.terminals).filter((symbol) => !symbol.builtin).length, 'tokens'));
}

/** @param {Answer | undefined} answer */
function classesView({ classes, properties = [], excuse } = {}) {
  if (!classes) {
    return note(`The classes are not known: ${excuse}.`);
  }
  const why = h('p', { class: 'note', role: 'status' }, 'Precedence plays no part here. Choose a class to see the reason.');
  /** @param {ClassAnswer} answer */
  const chip = ({ name, holds, reason }) => {
    const [mark, verdict] = holds === null ? ['?', 'undecided'] : holds ? ['✓', 'yes'] : ['✗', 'no'];
    const sentence = `${name}: ${verdict}${reason && `; ${reason}`}.`;
    return h('button', { class: `class ${verdict}`, title: sentence, 'aria-label': `${name}: ${verdict}`, onclick: () => fill(why, sentence) }, `${mark} ${name}`);
  };
  const [lr0, ...byK] = classes.map(chip);
  return [
    h('div', { class: 'classes' }, h('div', {}, lr0), h('div', { class: 'by-k' }, byK), h('div', { class: 'properties' }, properties.map(chip))),
    why,
  ];
}

/** @param {Model} model */
function setsSection(model) {
  const table = h('div');
  const suffix = model.data.k > 1 ? ` (k = ${model.data.k})` : '';
  /** @param {[List, number]} set */
  const setCell = ([list, size] = [0, 0]) => h('td', {}, setView(model, model.list(list), 8, size));
  /** @param {number} symbol */
  const row = (symbol) => {
    const { nullable, first, follow } = model.data.symbols[symbol];
    return h('tr', {}, h('td', {}, h('code', {}, symbolView(model, symbol, 0))), h('td', {}, nullable ? 'yes' : h('span', { class: 'note' }, 'no')), setCell(first), setCell(follow));
  };
  /** @param {string} query */
  const draw = (query) => {
    const symbols = model.nonterminals.filter((symbol) => matches(model.name(symbol), query));
    fill(table, listing(['Nonterminal', 'Nullable', `FIRST${suffix}`, `FOLLOW${suffix}`], gradually(h('tbody'), symbols, 40, row)));
  };
  const box = model.nonterminals.length > 15 && searchBox('sets', 'Find a nonterminal', draw);
  draw(box ? box.value.trim() : '');
  return section('Sets', box && h('div', { class: 'toolbar' }, box), table);
}
