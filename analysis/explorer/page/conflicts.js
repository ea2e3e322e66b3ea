// The conflicts: each with its cause, the competing derivations side by side, and its fixes.
import { browser, matches } from './browse.js';
import { derive, differingNodes, focusOf } from './derivation.js';
import { badge, counted, fill, gradually, h, note, section, spaced } from './dom.js';
import { askOrExcuse, hostKind } from './host.js';
import { go, link, ruleView, stateLink, symbolsView } from './links.js';
import { cached, pairsOf } from './model.js';
import { loadExample } from './parse.js';
import { isTiny, treesView } from './tree.js';
/** @import { Model } from './model.js' */
/** @import { Derivation } from './derivation.js' */

const causeNames = { ambiguous: 'ambiguous', method: 'made by the method', lookahead: 'needs more lookahead', unbounded: 'decided too early', precedence: 'left over from precedence', unknown: 'cause unknown' };

let wholeTrees = false;

/**
 * Names a conflict in a way that outlives an edit, unlike its number.
 * @param {Model} model
 * @param {Conflict} conflict
 */
function identityOf(model, { key, sides }) {
  return [model.spellKey(key), ...sides.map(({ rule }) => (rule < 0 ? 'shift' : model.ruleText(rule)))].join('\n');
}

let shownIdentity = '';

/** @param {Conflict} conflict */
function kindOf(conflict) {
  return conflict.sides[0].rule < 0 ? 'shift/reduce' : 'reduce/reduce';
}

/** @param {Conflict} conflict */
function firstReduction(conflict) {
  return conflict.sides.find((side) => side.rule >= 0)?.rule ?? 0;
}

/** @param {Model} model @returns {View} */
export function conflictsView(model) {
  const { conflicts, conflictCount, method, settled } = model.data;
  if (conflicts.length === 0) {
    return {
      element: h('div', { class: 'page empty-state' }, h('h2', {}, `✓ No conflicts under ${method}`),
        settled > 0 && note(`Precedence settled ${counted(settled, 'choice')}; the `, link('table', {}, 'table'), ' marks them.')),
    };
  }
  /** @type {Map<number, Conflict[]>} */
  const groups = new Map();
  conflicts.forEach((conflict) => cached(groups, conflict.group, () => []).push(conflict));
  const list = browser({
    noun: 'rule',
    placeholder: 'Rule, token or cause',
    find: (query) => [...groups.values()].filter((group) => group.some((c) => matches(`${identityOf(model, c)} ${kindOf(c)} ${causeNames[c.cause]}`, query))),
    route: (group) => `conflicts/${group[0].id}`,
    draw: (group) => groupEntry(model, group),
  });
  list.element.classList.toggle('single', groups.size === 1);
  /** @type {Map<number, HTMLElement>} */
  const fixes = new Map();
  return {
    element: list.element,
    show(place) {
      const conflict = conflicts.find((c) => (place === '' ? identityOf(model, c) === shownIdentity : String(c.id) === place)) ?? conflicts[0];
      const group = groups.get(conflict.group) ?? [];
      shownIdentity = identityOf(model, conflict);
      list.choose(group,
        conflictHeading(model, conflict, group),
        sidesView(model, conflict),
        section('Fixes', cached(fixes, conflict.group, () => fixesView(conflict.group))),
        conflictCount > conflicts.length && note(`The explorer lists the first ${counted(conflicts.length, 'conflict')} of ${conflictCount.toLocaleString('en')}.`));
    },
  };
}

/** @param {Model} model @param {Conflict[]} group */
function groupEntry(model, group) {
  const rule = firstReduction(group[0]);
  const lookaheads = [...new Set(group.map((conflict) => model.spellKey(conflict.key)))];
  const on = lookaheads.length > 3 ? counted(lookaheads.length, 'lookahead') : lookaheads.join(', ');
  return [
    h('code', {}, model.ruleText(rule, model.rules[rule].rhs.length)),
    h('small', {}, group.some((conflict) => conflict.new) && badge('new', 'alarming'), kindOf(group[0]), model.data.k > 0 && ` on ${on}`,
      group.every((conflict) => conflict.expected) && ' · expected'),
  ];
}

/** @param {Model} model @param {Conflict} conflict @param {Conflict[]} group */
function conflictHeading(model, conflict, group) {
  const manyStates = group.some((other) => other.state !== conflict.state);
  /** @param {Conflict} other */
  const chip = (other) => link(`conflicts/${other.id}`, { class: 'chip', 'aria-current': other === conflict && 'true' },
    model.data.k > 0 && model.spellKey(other.key), manyStates && h('small', {}, ` state ${other.state}`));
  return [
    h('h2', {}, `${kindOf(conflict)} conflict`, model.data.k > 0 && [' on ', symbolsView(model, model.data.keys[conflict.key])], ' in state ', stateLink(conflict.state), ' ',
      conflict.new && badge('new', 'alarming'), conflict.expected && badge('covered by %expect'), badge(causeNames[conflict.cause], 'cause')),
    h('p', { class: 'explanation' }, conflict.explanation?.join(' ') ?? 'The search for the cause has not finished.'),
    group.length > 1 && gradually(h('p', { class: 'chips' }, h('span', { class: 'note' }, `${group.length} conflicts on this rule:`)), group, Math.max(10, group.indexOf(conflict) + 1), chip),
  ];
}

/** @param {Model} model @param {Conflict} conflict */
function sidesView(model, conflict) {
  const derivations = conflict.sides.map((side) => derive(model, conflict, side));
  const sentences = conflict.sides.map(({ example }) => example && `${example.tokens} ${example.dot}`);
  const cards = h('div', { class: 'sides' });
  const draw = () => {
    fill(cards, conflict.sides.map((side, i) =>
      sideView(model, conflict, side, derivations[i], derivations.find((_, j) => j !== i && sentences[j] === sentences[i]))));
    cards.style.setProperty('--widest', `${Math.max(0, ...[...cards.querySelectorAll('svg')].map((tree) => tree.viewBox.baseVal.width))}px`);
  };
  const toggle = h('input', { type: 'checkbox', checked: wholeTrees });
  toggle.addEventListener('change', () => {
    wholeTrees = toggle.checked;
    draw();
  });
  draw();
  return [cards, h('p', { class: 'legend note' },
    h('span', {}, h('span', { class: 'dot' }, '•'), ' is where the parser must choose; the boxed node takes the action. A triangle unfolds.'),
    h('label', {}, toggle, ' Whole trees'))];
}

/**
 * @param {Model} model
 * @param {Conflict} conflict
 * @param {Side} side
 * @param {Derivation} [own]
 * @param {Derivation} [rival]
 */
function sideView(model, conflict, side, own, rival) {
  const { rule, example, limit } = side;
  const verb = rule < 0 ? 'Shift' : model.rules[rule].lhs === model.acceptSymbol ? 'Accept' : 'Reduce';
  const item = rule >= 0 ? [rule, model.rules[rule].rhs.length] : own?.actor ? [own.actor.rule, own.dot] : shiftedItem(model, conflict);
  const stepThrough = () => {
    if (example) {
      loadExample(model, conflict, rule, example);
      go('parse/example');
    }
  };
  return h('article', { class: 'side' },
    h('header', {}, h('b', {}, verb), side === conflict.sides[0] && badge('default'),
      example && model.states.length > 0 && h('button', { class: 'action', onclick: stepThrough }, 'Step through')),
    item && h('p', {}, ruleView(model, item[0], item[1])),
    own && derivationView(model, verb, own, rival),
    example && h('footer', {}, h('span', { class: 'note' }, 'Input '), symbolsView(model, example.tokens, example.dot),
      example.text && h('p', { class: 'real-text' }, h('span', { class: 'note' }, 'Text '), h('code', {}, example.text.join('• ').replaceAll('\n', '\\n'))),
      example.overruled && note('This example takes a step that precedence removed.')),
    !example && h('p', { class: 'note absent' }, limit ? `No example: the search ${limit}.` : 'No input needs this action here; only the method puts it in the table.'));
}

/** An item that shifts in a conflict without an example. @param {Model} model @param {Conflict} conflict */
function shiftedItem(model, { state, key }) {
  const { k = [], c } = model.states[state] ?? {};
  const closure = pairsOf(model.list(c)).flatMap(([symbol]) => (model.rulesOf.get(symbol) ?? []).map((rule) => [rule, 0]));
  return [...k, ...closure].find(([rule, dot]) => model.rules[rule].rhs[dot] === (model.data.keys[key][0] ?? -1));
}

/** @param {Model} model @param {string} verb @param {Derivation} own @param {Derivation} [rival] */
function derivationView(model, verb, own, rival) {
  const top = wholeTrees ? own.root : focusOf(own, rival);
  const differing = rival && differingNodes(own, rival);
  const context = own.spine.slice(0, own.spine.indexOf(top)).map((node) => model.name(node.symbol));
  /** @param {Tree} tree */
  const isFolded = (tree) => !wholeTrees && !own.open.has(tree) && !differing?.has(tree) && !isTiny(tree);
  return h('figure', {},
    context.length > 0 && h('figcaption', { class: 'note', title: context.join(' › ') }, 'inside ', spaced(context.length > 3 ? ['…', ...context.slice(-2)] : context, ' › ')),
    treesView(model, [top], `The tree if the parser chooses to ${verb.toLowerCase()}`, { isFolded, marked: own.actor, dot: own.dot, differing }));
}

/** @param {number} group */
function fixesView(group) {
  const holder = h('div', {}, note('Trying fixes…'));
  /** @param {Fix} fix */
  const apply = async (fix) => {
    const answer = await askOrExcuse(`apply/${group}/${fix.title}`);
    if (answer?.excuse) {
      holder.prepend(note(`The fix was not applied: ${answer.excuse}.`));
    }
  };
  /** @param {Fix} fix */
  const draw = (fix) => h('div', { class: 'fix' },
    h('header', {}, h('span', {}, fix.title), hostKind !== 'file' && h('button', { class: 'action', onclick: () => void apply(fix) }, 'Apply')),
    h('pre', {}, fix.diff.map((line) => h(line.startsWith('+') ? 'ins' : 'del', {}, line))));
  void askOrExcuse(`fixes/${group}`).then((answer) => {
    if (!answer?.fixes) {
      fill(holder, note(`Fixes were not tried: ${answer?.excuse ?? 'this file holds them for the first conflicts only, and an editor finds them all'}.`));
    } else {
      fill(holder, answer.fixes.length > 0 ? answer.fixes.map(draw) : note('No edit that lrls tried removes this conflict.'));
    }
  });
  return holder;
}
