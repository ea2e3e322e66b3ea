// A railroad diagram for each nonterminal.
import { browser, matches } from './browse.js';
import { counted, drawing, fill, gradually, h, pressable } from './dom.js';
import { reveal } from './host.js';
import { canOpen, go, link, ruleView } from './links.js';
import { choice, loop, rail, sequence, station, wrapped } from './tracks.js';
/** @import { Model } from './model.js' */

/** Up to this many nonterminals, all diagrams are on one page. */
const mostDiagramsTogether = 30;
const mostAlternatives = 24;
const widestLine = 560;

let shownNonterminal = '';

/** @param {Model} model @returns {View} */
export function railroadView(model) {
  const { nonterminals } = model;
  const list = browser({
    noun: 'nonterminal',
    placeholder: 'Find a nonterminal',
    find: (query) => nonterminals.filter((symbol) => matches(model.name(symbol), query)),
    route: (symbol) => `diagrams/${model.name(symbol)}`,
    draw: (symbol) => h('code', {}, model.name(symbol)),
  });
  return {
    element: list.element,
    show(place) {
      shownNonterminal = place || shownNonterminal;
      const chosen = nonterminals.find((symbol) => model.name(symbol) === shownNonterminal) ?? nonterminals[0];
      const shown = nonterminals.length <= mostDiagramsTogether ? nonterminals : [chosen];
      const diagrams = shown.map((symbol) => diagramView(model, symbol, symbol === chosen));
      list.choose(chosen, diagrams);
      diagrams[shown.indexOf(chosen)].scrollIntoView({ block: 'nearest' });
    },
  };
}

/** @param {Model} model @param {number} symbol @param {boolean} isChosen */
function diagramView(model, symbol, isChosen) {
  const rules = model.rulesOf.get(symbol) ?? [];
  const users = [...new Set(model.rules.filter(({ lhs, rhs }) => lhs !== symbol && lhs !== model.acceptSymbol && rhs.includes(symbol)).map(({ lhs }) => lhs))];
  const picture = h('div');
  /** @param {number} most */
  const draw = (most) => {
    const alternatives = rules.map((rule) => model.rules[rule].rhs);
    const isCut = alternatives.length > most;
    const track = isCut ? choice(alternatives.slice(0, most).map((rhs) => line(model, rhs))) : trackOf(model, symbol, alternatives);
    const [y, end] = [track.up + 8, track.width + 26];
    fill(picture,
      drawing(end + 26, y + track.down + 8, { class: 'railroad', 'aria-label': `Diagram of ${model.name(symbol)}` },
        [rail(`M4 ${y - 7}v14m4 -14v14m0 -7H26M${end} ${y}h18m0 -7v14m4 -14v14`), track.draw(26, y)]),
      isCut && h('button', { class: 'more', onclick: () => draw(Infinity) }, `${alternatives.length - most} more alternatives`));
  };
  draw(mostAlternatives);
  return h('article', { class: 'diagram', 'aria-current': isChosen && 'true' },
    h('h2', {}, h('code', { class: 'nonterminal', onclick: () => reveal('symbol', symbol) }, model.name(symbol))),
    picture,
    users.length > 0 && gradually(h('p', { class: 'chips' }, h('span', { class: 'note' }, 'Used by ')), users, 12, (user) => link(`diagrams/${model.name(user)}`, { class: 'chip' }, model.name(user))),
    h('details', {}, h('summary', {}, counted(rules.length, 'rule')), gradually(h('div'), rules, mostAlternatives, (rule) => h('div', {}, ruleView(model, rule)))));
}

/** @param {Model} model @param {number[]} symbols */
function line(model, symbols, widest = widestLine) {
  return wrapped(symbols.map((symbol) => {
    const open = () => {
      reveal('symbol', symbol);
      if (!model.isToken(symbol)) {
        go(`diagrams/${model.name(symbol)}`);
      }
    };
    return station(model.name(symbol), model.isToken(symbol), canOpen(model, symbol) ? pressable(model.name(symbol), open) : {});
  }), widest);
}

/**
 * Draws recursion at one end as a loop: A → A t | b is b followed by any number of t, and A → t A | b mirrors
 * that. Any other recursion stays a box.
 * @param {Model} model @param {number} symbol @param {number[][]} alternatives
 */
function trackOf(model, symbol, alternatives) {
  const any = (/** @type {number[][]} */ options) => choice(options.map((rhs) => line(model, rhs)));
  const bases = alternatives.filter((rhs) => !rhs.includes(symbol));
  const recursive = alternatives.filter((rhs) => rhs.includes(symbol));
  const isLeft = recursive.every((rhs) => rhs.lastIndexOf(symbol) === 0);
  const isRight = recursive.every((rhs) => rhs.indexOf(symbol) === rhs.length - 1);
  if (bases.length === 0 || recursive.length === 0 || !(isLeft || isRight)) {
    return any(alternatives);
  }
  const repeated = recursive.map((rhs) => rhs.filter((other) => other !== symbol));
  const [base] = bases;
  /** @param {number[]} rhs */
  const holdsBase = (rhs) => String(isLeft ? rhs.slice(rhs.length - base.length) : rhs.slice(0, base.length)) === String(base);
  if (bases.length === 1 && base.length > 0 && repeated.every(holdsBase)) {
    // The way back runs from right to left.
    const separators = repeated.map((rhs) => (isLeft ? rhs.slice(0, rhs.length - base.length) : rhs.slice(base.length)).reverse());
    return loop(line(model, base), choice(separators.map((symbols) => line(model, symbols, Infinity))));
  }
  const repetition = choice([sequence([]), loop(any(repeated), sequence([]))]);
  if (bases.length === 1 && base.length === 0) {
    return repetition;
  }
  return sequence(isLeft ? [any(bases), repetition] : [repetition, any(bases)]);
}
