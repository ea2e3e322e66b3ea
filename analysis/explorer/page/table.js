// ACTION and GOTO. A large table is shown a page of states at a time, with the columns that those use.
import { matches, searchBox } from './browse.js';
import { fill, h, note, section, spaced } from './dom.js';
import { hostKind, reveal } from './host.js';
import { decisionText, link, ruleView, stateLink, symbolsView } from './links.js';
import { isConflict } from './model.js';
/** @import { Model } from './model.js' */

const mostCellsPerPage = 6000;
const mostColumns = 150;
const mostRulesBeside = 60;

/** @type {Record<string, (model: Model, state: number) => boolean>} */
const rowFilters = {
  'All states': () => true,
  'With conflicts': (model, state) => model.conflictsOf.has(state),
  'With precedence': (model, state) => model.states[state].d !== undefined,
};

let rowFilter = 'All states';

/** @param {Model} model @returns {View} */
export function tableView(model) {
  const rowsPerPage = Math.floor(mostCellsPerPage / Math.min(model.data.symbols.length, mostColumns));
  const grid = h('div', { class: 'grid', tabindex: 0, role: 'region', 'aria-label': 'ACTION and GOTO' });
  const range = h('span', { class: 'note', role: 'status' });
  let first = 0;
  const box = searchBox('table', 'Symbols, or a state', () => turnTo(0));
  const filter = h('select', { 'aria-label': 'States to show' }, Object.keys(rowFilters).map((name) => h('option', { selected: name === rowFilter }, name)));
  const earlier = h('button', { class: 'action', 'aria-label': 'Earlier states', onclick: () => turnTo(first - rowsPerPage) }, '‹');
  const later = h('button', { class: 'action', 'aria-label': 'Later states', onclick: () => turnTo(first + rowsPerPage) }, '›');
  filter.addEventListener('change', () => {
    rowFilter = filter.value;
    turnTo(0);
  });

  /** @param {number} index */
  function turnTo(index) {
    const words = box.value.split(/\s+/).filter(Boolean);
    const [from = 0] = words.filter((word) => /^\d+$/.test(word)).map(Number);
    const names = words.filter((word) => !/^\d+$/.test(word));
    const wanted = model.data.symbols.map(({ name }) => names.length === 0 || names.some((word) => matches(name, word)));
    const states = [...model.states.keys()].filter((state) => state >= from && rowFilters[rowFilter](model, state) && (names.length === 0 || usesAny(model, state, wanted)));
    first = Math.max(index, 0);
    const page = states.slice(first, first + rowsPerPage);
    earlier.disabled = first === 0;
    later.disabled = first + rowsPerPage >= states.length;
    earlier.hidden = later.hidden = states.length <= rowsPerPage;
    const { table, omitted } = gridOf(model, page, wanted);
    fill(range, states.length > rowsPerPage && `${first + 1}–${first + page.length} of ${states.length.toLocaleString('en')} states`,
      omitted > 0 && ` · ${omitted} more columns: search for their symbols`);
    fill(grid, page.length > 0 ? table : note('No state matches.'));
  }

  turnTo(0);
  const legend = h('p', { class: 'legend note' },
    h('span', {}, h('code', {}, 's4'), ' shift to state 4'), h('span', {}, h('code', {}, 'r2'), ' reduce by rule 2'),
    model.data.conflictCount > 0 && h('span', {}, h('code', { class: 'conflict' }, 's4/r2 !'), ' conflict; the first is the default'),
    model.data.settled > 0 && h('span', {}, h('code', { class: 'settled' }, 'r2 ', h('del', {}, 's')), ' removed by precedence'));
  const rules = model.rules.length <= mostRulesBeside &&
    h('div', { class: 'rules' }, section('Rules', model.rules.map(({ useless }, rule) => !useless && h('div', {}, ruleView(model, rule)))));
  return { element: h('div', { class: 'sheet' }, h('div', { class: 'toolbar' }, box, filter, earlier, later, range), h('div', { class: 'beside' }, grid, rules), legend) };
}

/** @param {Model} model @param {number} state @param {boolean[]} wanted by symbol */
function usesAny(model, state, wanted) {
  const { r = [], e } = model.states[state];
  return model.exits(state).some((symbol) => wanted[symbol]) || [e, ...r.map(([, keys]) => keys)].some((keys) => model.list(keys).some((key) => wanted[model.data.keys[key][0]]));
}

/** @param {Model} model @param {number[]} states @param {boolean[]} wanted by symbol */
function gridOf(model, states, wanted) {
  const cells = states.flatMap((state) => [...model.row(state)].map(([key, actions]) => ({ key, notable: actions.length > 1 || model.decisions(state, key).length > 0 })));
  const allKeys = [...new Set([...cells.filter((cell) => cell.notable), ...cells].map((cell) => cell.key))].filter((key) => wanted[model.data.keys[key][0]]);
  const allGotos = [...new Set(states.flatMap((state) => model.exits(state)))].filter((symbol) => !model.isToken(symbol) && wanted[symbol]);
  const gotos = allGotos.slice(0, Math.max(mostColumns - allKeys.length, mostColumns / 3)).sort((a, b) => a - b);
  const keys = allKeys.slice(0, mostColumns - gotos.length);
  const omitted = allKeys.length + allGotos.length - keys.length - gotos.length;
  // Textbooks put $end last. Where columns must be left out, those with conflicts stay first.
  if (omitted === 0) {
    keys.sort((a, b) => (a || Infinity) - (b || Infinity));
  }
  /** @param {number} state */
  const row = (state) => {
    const exits = new Set(model.exits(state));
    const unseen = [...model.row(state).keys()].filter((key) => !keys.includes(key)).length;
    return h('tr', {}, h('th', { scope: 'row' }, stateLink(state), omitted > 0 && unseen > 0 && h('small', { class: 'note', title: 'Actions in the columns that are left out' }, ` +${unseen}`)),
      keys.map((key) => cellView(model, state, key)),
      gotos.map((symbol, i) => h('td', { class: i === 0 && 'divide' }, exits.has(symbol) && cellLink(model.target(state, symbol), ''))));
  };
  const table = h('table', {},
    h('thead', {},
      h('tr', {}, h('td'), keys.length > 0 && h('th', { colspan: keys.length, class: 'part' }, 'ACTION'), gotos.length > 0 && h('th', { colspan: gotos.length, class: 'part divide' }, 'GOTO')),
      h('tr', {}, h('th', {}, 'State'),
        keys.map((key) => h('th', { scope: 'col' }, symbolsView(model, model.data.keys[key]))),
        gotos.map((symbol, i) => h('th', { scope: 'col', class: i === 0 && 'divide' }, symbolsView(model, [symbol]))))),
    h('tbody', {}, states.map(row)));
  return { table, omitted };
}

/** @param {number} state @param {string} prefix */
function cellLink(state, prefix) {
  return link(`automaton/${state}`, { tabindex: -1 }, prefix, state);
}

/** @param {Model} model @param {number} state @param {Key} key */
function cellView(model, state, key) {
  const actions = model.row(state).get(key);
  if (!actions) {
    return h('td');
  }
  const codes = actions.map(({ kind, to }) => {
    if (kind === 'reduce') {
      return h('span', { title: model.ruleText(to), class: hostKind === 'vscode' && 'opens', onclick: () => reveal('rule', to) }, `r${to}`);
    }
    return kind === 'shift' ? cellLink(to, 's') : h('b', {}, kind === 'accept' ? 'acc' : 'err');
  });
  const decisions = model.decisions(state, key);
  const removed = new Set(decisions.flatMap(({ shiftLoses, reduceLoses, rule }) => [shiftLoses && 's', reduceLoses && `r${rule}`]).filter(Boolean));
  const conflict = isConflict(actions) && model.conflictAt(state, key);
  return h('td', { class: isConflict(actions) ? 'conflict' : decisions.length > 0 && 'settled', title: decisions.map((d) => decisionText(model, d)).join('\n') || undefined },
    spaced(codes, '/'),
    isConflict(actions) && [' ', conflict ? link(`conflicts/${conflict.id}`, { class: 'mark', 'aria-label': 'Open this conflict' }, '!') : '!'],
    [...removed].map((code) => [' ', h('del', {}, code)]));
}
