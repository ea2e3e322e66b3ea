// The automaton: one state at a time, and the whole graph of a small one.
import { browser, matches } from './browse.js';
import { badge, counted, gradually, h, listing, note, section, spaced } from './dom.js';
import { graphView } from './graph.js';
import { actionView, decisionText, link, ruleView, setView, stateLink, symbolsView, symbolView } from './links.js';
import { cached, isConflict, pairsOf } from './model.js';
/** @import { Model } from './model.js' */

let shownState = 0;

/** @param {Model} model @returns {View} */
export function automatonView(model) {
  const list = browser({
    noun: 'state',
    placeholder: 'Symbol, rule or number',
    find: (query) => findStates(model, query),
    route: (state) => `automaton/${state}`,
    draw: (state) => {
      const [rule, dot] = model.states[state].k.reduce((best, item) => (item[1] > best[1] ? item : best));
      return h('span', { class: 'line' }, h('b', {}, state), model.conflictsOf.has(state) && badge('!', 'alarming'), h('code', {}, model.ruleText(rule, dot)));
    },
  });
  const graph = graphView();
  return {
    element: list.element,
    show(place) {
      shownState = place === '' ? shownState : Number(place);
      shownState = model.states[shownState] ? shownState : 0;
      list.choose(shownState, stateView(model, shownState), graph.element);
      graph.mark(shownState);
    },
  };
}

/**
 * A number finds that state and then that rule's states; a symbol finds first the states that it enters.
 * @param {Model} model
 * @param {string} query
 */
function findStates(model, query) {
  const states = [...model.states.keys()];
  const [, prefix, digits] = /^(r|rule\s*)?(\d+)$/i.exec(query) ?? [];
  if (digits) {
    const named = prefix || !model.states[Number(digits)] ? [] : [Number(digits)];
    /** @param {StateData} state */
    const hasRule = ({ k, r = [] }) => [...k, ...r].some(([rule]) => rule === Number(digits));
    return [...new Set([...named, ...states.filter((state) => hasRule(model.states[state]))])];
  }
  if (query === '') {
    return states;
  }
  const words = query.replace(/\s*(->|::=|→|:(?=\s))\s*/, `${model.data.arrow} `).replace(/\s+/g, ' ');
  const entered = states.filter((state) => state > 0 && model.entering(state) === (model.spellings.get(query) ?? model.nonterminals.find((symbol) => model.name(symbol) === query)));
  const holding = states.filter((state) => model.states[state].k.some(([rule, dot]) => matches(`${model.ruleText(rule)}\n${model.ruleText(rule, dot)}`, words)));
  return [...new Set([...entered, ...holding])];
}

/** @param {Model} model @param {number} state */
function stateView(model, state) {
  const conflicts = model.conflictsOf.get(state) ?? [];
  return [
    h('h2', {}, `State ${state} `, conflicts.length > 0 && badge(counted(conflicts.length, 'conflict'), 'alarming')),
    arrivalView(model, state),
    section('Items', itemsView(model, state)),
    section('Actions', actionsView(model, state)),
  ];
}

/** @param {Model} model @param {number} state */
function arrivalView(model, state) {
  const way = model.wayTo(state);
  if (way.length === 0) {
    return note(state === 0 ? 'The parser starts here.' : 'No input reaches this state.');
  }
  const symbols = way.map((at) => model.entering(at) ?? 0);
  const { tokens, cut } = model.sentence(symbols);
  return h('dl', {},
    h('dt', {}, 'Shortest input'), h('dd', {}, symbolsView(model, tokens), cut && ' …'),
    h('dt', {}, 'Stack'), gradually(h('dd', {}, stateLink(0)), way, 40, (at) => [' ', symbolsView(model, [model.entering(at) ?? 0]), ' ', stateLink(at)]),
    h('dt', {}, 'Reached from'), gradually(h('dd'), model.predecessors(state), 16, (from) => [stateLink(from), ' ']));
}

/** @param {Model} model @param {number} state */
function itemsView(model, state) {
  const { k, c } = model.states[state];
  const closure = pairsOf(model.list(c)).flatMap(([symbol, lookaheads]) =>
    (model.rulesOf.get(symbol) ?? []).filter((rule) => !model.rules[rule].useless).map((rule) => [rule, 0, lookaheads]));
  const items = [...k, ...closure];
  const longSet = 5;
  /** @param {[number, number[]]} entry */
  const row = ([i, [rule, dot, list]]) => h('tr', { class: i >= k.length && 'closure' },
    h('td', {}, ruleView(model, rule, dot)),
    model.data.k > 0 && h('td', {}, items[i - 1]?.[2] === list && model.list(list).length > longSet ? h('span', { class: 'note' }, 'the same') : setView(model, model.list(list), longSet)));
  const body = gradually(h('tbody'), [...items.entries()], items.length > 20 ? 10 : 20, row);
  return [listing(model.data.k > 0 ? ['Item', 'Lookaheads'] : ['Item'], body), closure.length > 0 && note('The items marked + come from the closure.')];
}

/**
 * Lookaheads with the same actions share a row; conflicts come first, and the many plain shifts last.
 * @param {Model} model
 * @param {number} state
 */
function actionsView(model, state) {
  /** @type {Map<string, {keys: Key[], actions: Action[], decisions: Decision[]}>} */
  const groups = new Map();
  for (const [key, actions] of model.row(state)) {
    const decisions = model.decisions(state, key);
    cached(groups, JSON.stringify([actions, decisions.map(({ reason }) => reason)]), () => ({ keys: [], actions, decisions })).keys.push(key);
  }
  /** @param {{actions: Action[], decisions: Decision[]}} group */
  const rank = ({ actions, decisions }) => (isConflict(actions) ? 0 : actions[0].kind !== 'shift' ? 1 : decisions.length > 0 ? 2 : 3);
  const body = gradually(h('tbody'), [...groups.values()].sort((a, b) => rank(a) - rank(b)), 14, ({ keys, actions, decisions }) => {
    const conflict = isConflict(actions) && model.conflictAt(state, keys[0]);
    return h('tr', { class: isConflict(actions) && 'conflict' },
      h('td', {}, setView(model, keys, 6)),
      h('td', {}, spaced(actions.map((action) => actionView(model, action)), ' or '), ' ',
        conflict && link(`conflicts/${conflict.id}`, { class: 'badge alarming' }, 'conflict ›'),
        decisions.map((decision) => note(decisionText(model, decision)))));
  });
  const gotos = model.exits(state).filter((symbol) => !model.isToken(symbol));
  return [
    h('div', { class: 'actions' }, listing(['On', 'Action'], body)),
    gotos.length > 0 && gradually(h('p', { class: 'chips' }, h('span', { class: 'note' }, 'After a reduction to ')), gotos, 12, (symbol) =>
      h('span', { class: 'chip' }, symbolView(model, symbol), ' → ', stateLink(model.target(state, symbol)))),
  ];
}
