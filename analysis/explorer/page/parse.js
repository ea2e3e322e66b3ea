// Steps through the parse of a typed input, and shows all its trees.
import { exampleTree, reductionsOf, whereTreesPart } from './derivation.js';
import { badge, counted, fill, gradually, h, listing, note, section, spaced } from './dom.js';
import { drive, findTrees, locateError, maxDrivenSteps, maxFoundTrees, maxSearchSteps, readTokens, treesOn } from './driver.js';
import { actionView, decisionText, link, setView, stateLink, symbolView } from './links.js';
import { isConflict } from './model.js';
import { scanText } from './scanner.js';
import { isTiny, treesView } from './tree.js';
/** @import { Model } from './model.js' */

/** What the user has typed and chosen. The choices are the index of an action, by step. */
const session = { text: /** @type {string | undefined} */ (undefined), index: 0, choices: /** @type {Map<number, number>} */ (new Map()) };

/** The real text that the user has typed, and whether that is the input, in place of the tokens. */
const realText = { text: /** @type {string | undefined} */ (undefined), chosen: true };

const mostPaletteTokens = 24;
const stepsInView = 13;
/** How many entries of the stack, and how many tokens of the input, a row of the steps shows. */
const mostInRow = 6;

/**
 * Sets up the parse of a conflict's example so that it builds the example's tree, and waits at the conflict.
 * @param {Model} model
 * @param {Conflict} conflict
 * @param {number} rule that of the side, or -1 for the shift
 * @param {Example} example
 */
export function loadExample(model, conflict, rule, example) {
  const { tokens, dot } = example;
  const tree = example.leftParse && exampleTree(model, example);
  const pending = tree ? reductionsOf(tree).reverse() : [];
  const steps = drive(model, tokens, ({ actions, position }) => {
    const due = pending.at(-1)?.end === position ? pending.pop() : undefined;
    const index = actions.findIndex(({ kind, to }) => (due ? kind === 'reduce' && to === due.rule : kind === 'shift' || kind === 'accept'));
    return tree ? Math.max(index, 0) : 0;
  });
  session.text = model.spell(tokens);
  const { scanner } = model.data;
  realText.text = example.text?.join('');
  realText.chosen = scanner !== undefined && realText.text !== undefined && String(scanText(model, scanner, realText.text)) === String(tokens);
  session.choices = new Map(steps.map((step, i) => [i, step.taken]));
  const visits = steps.filter((step) => step.position === dot && step.stack.state === conflict.state);
  const choice = visits.find(({ actions, taken }) => (actions[taken]?.kind === 'shift' ? -1 : actions[taken]?.to) === rule);
  session.index = Math.max(steps.indexOf(choice ?? visits[0]), 0);
}

/** @param {Model} model @returns {View} */
export function parseView(model) {
  const input = h('input', { type: 'text', id: 'input', class: 'wide', 'aria-label': 'Input', placeholder: 'Tokens, separated by spaces', spellcheck: 'false', autocomplete: 'off' });
  const { scanner, scannerExcuse } = model.data;
  const textArea = h('textarea', { class: 'wide', rows: 2, 'aria-label': 'Text', placeholder: 'Text, as your program reads it', spellcheck: 'false' });
  const textSwitch = h('input', { type: 'checkbox', onchange: switchInput });
  const slider = h('input', { type: 'range', min: 0, 'aria-label': 'Step' });
  const [complaint, counter, current, forest] = [h('p', { class: 'complaint', role: 'status' }), h('span', { class: 'counter' }), h('div'), h('div')];
  /** @type {number[]} */
  let tokens = [];
  /** @type {Step[]} */
  let steps = [];

  function run() {
    const readsText = scanner !== undefined && realText.chosen;
    textSwitch.checked = readsText;
    textArea.hidden = !readsText;
    input.hidden = palette.hidden = readsText;
    const read = readsText ? scanText(model, scanner, textArea.value) : readTokens(model, input.value);
    fill(complaint, typeof read === 'string' && read);
    if (typeof read !== 'string') {
      tokens = read;
      steps = drive(model, tokens, ({ actions }, i) => Math.min(session.choices.get(i) ?? 0, Math.max(actions.length - 1, 0)));
      fill(forest, forestView(model, tokens));
      stepTo(session.index);
    }
    body.inert = typeof read === 'string';
  }

  function typed() {
    Object.assign(session, { text: input.value, index: 0, choices: new Map() });
    realText.text = textArea.value;
    run();
  }

  function switchInput() {
    realText.chosen = textSwitch.checked;
    if (!realText.chosen) {
      input.value = model.spell(tokens);
    }
    typed();
  }

  /** @param {number} action */
  function choose(action) {
    session.choices = new Map([...session.choices].filter(([i]) => i < session.index)).set(session.index, action);
    run();
  }

  /** @param {number} index */
  function stepTo(index) {
    const hadFocus = current.contains(document.activeElement);
    session.index = Math.max(Math.min(index, steps.length - 1), 0);
    slider.max = String(steps.length - 1);
    slider.value = String(session.index);
    fill(counter, `Step ${session.index + 1} of ${steps.length}`);
    fill(current, configurationView(model, tokens, steps, choose), h('div', { class: 'columns' }, historyView(model, tokens, steps, stepTo), growingTree(model, steps)));
    if (hadFocus) {
      slider.focus({ preventScroll: true });
    }
  }

  /** @param {string} sign @param {string} label @param {() => number} target */
  const control = (sign, label, target) => h('button', { class: 'action', 'aria-label': label, title: label, onclick: () => stepTo(target()) }, sign);
  const body = h('div', {},
    h('div', { class: 'toolbar' },
      control('«', 'First step', () => 0), control('‹ Back', 'Previous step', () => session.index - 1),
      control('Next ›', 'Next step', () => session.index + 1), control('»', 'Last step', () => Infinity), slider, counter),
    current, forest);
  const palette = h('div', {}, paletteView(model, input, typed), scannerExcuse && note(`Real text cannot be read here: ${scannerExcuse}.`));
  const element = h('div', { class: 'page' },
    h('div', { class: 'toolbar' }, input, textArea, scanner && h('label', {}, textSwitch, ' Through the lexer')), palette, complaint, body);
  textArea.addEventListener('input', typed);
  input.addEventListener('input', typed);
  input.addEventListener('keydown', (event) => event.key === 'Enter' && slider.focus());
  slider.addEventListener('input', () => stepTo(Number(slider.value)));
  element.addEventListener('keydown', (event) => {
    const target = { ArrowRight: session.index + 1, ArrowLeft: session.index - 1, Home: 0, End: Infinity }[event.key];
    if (target !== undefined && !event.altKey && event.target !== input && event.target !== textArea) {
      event.preventDefault();
      stepTo(target);
    }
  });
  return {
    element,
    show(place) {
      input.value = session.text ?? model.spell(model.data.conflicts[0]?.sides[0].example?.tokens ?? sampleInput(model));
      textArea.value = realText.text ?? model.data.conflicts[0]?.sides[0].example?.text?.join('') ?? '';
      run();
      if (place === 'example') {
        slider.focus({ preventScroll: true });
      }
    },
  };
}

/** A short sentence that is not empty, if there is one near the start symbol. @param {Model} model */
function sampleInput(model) {
  const sentences = (model.rulesOf.get(model.data.start) ?? []).map((rule) => model.sentence(model.rules[rule].rhs));
  return sentences.find(({ tokens, cut }) => !cut && tokens.length > 0)?.tokens ?? [];
}

/** @param {Model} model @param {HTMLInputElement} input @param {() => void} typed */
function paletteView(model, input, typed) {
  const names = model.data.symbols.slice(0, model.data.terminals).filter((symbol) => !symbol.builtin).map((symbol) => symbol.name);
  /** @param {string} name */
  const add = (name) => {
    input.value = `${input.value.trimEnd()} ${name}`.trimStart();
    typed();
  };
  return names.length <= mostPaletteTokens && h('p', { class: 'chips' }, h('span', { class: 'note' }, 'Add a token: '),
    names.map((name) => h('button', { class: 'chip token', tabindex: -1, onclick: () => add(name) }, name)));
}

/** @param {Model} model @param {number[]} tokens @param {Step[]} steps @param {(action: number) => void} choose */
function configurationView(model, tokens, steps, choose) {
  const { stack, position } = steps[session.index];
  const entries = [];
  for (let entry = /** @type {Stack | undefined} */ (stack); entry; entry = entry.below) {
    entries.unshift(h('span', { class: 'cell' }, entry.tree && [symbolView(model, entry.tree.symbol), ' '], stateLink(entry.state)));
  }
  const lookahead = Math.max(model.data.k, 1);
  return h('dl', { class: 'configuration' },
    h('dt', {}, 'Stack'), h('dd', { class: 'cells' }, entries),
    h('dt', {}, 'Input'), h('dd', { class: 'cells' }, [...tokens, 0].map((token, i) =>
      h('span', { class: `cell ${i < position ? 'read' : i < position + lookahead ? 'ahead' : ''}` }, model.name(token)))),
    h('dt', {}, 'Action'), h('dd', { class: 'verdict', role: 'status' }, stepActionView(model, tokens, steps, choose)));
}

/**
 * @param {Model} model
 * @param {number[]} tokens
 * @param {Step[]} steps
 * @param {(action: number) => void} choose
 * @returns {Content}
 */
function stepActionView(model, tokens, steps, choose) {
  const { stack, position, actions, taken } = steps[session.index];
  const key = model.keyAt(tokens, position);
  const decisions = model.decisions(stack.state, key).map((decision) => note(decisionText(model, decision)));
  if (isConflict(actions)) {
    const conflict = model.conflictAt(stack.state, key);
    return [
      conflict ? link(`conflicts/${conflict.id}`, { class: 'badge alarming' }, 'conflict ›') : badge('conflict', 'alarming'), ' Choose what the parser does:',
      actions.map((action, i) => h('label', { class: 'option' },
        h('input', { type: 'radio', name: 'action', checked: i === taken, onchange: () => choose(i) }), ' ', actionView(model, action), ' ', i === 0 && badge('default'))),
      decisions,
    ];
  }
  const action = actions[taken];
  if (!action || action.kind === 'error') {
    const error = locateError(model, tokens, steps);
    return [h('b', { class: 'complaint' }, '✗ Rejected'), ' at ', h('code', {}, model.name(tokens[error.position] ?? 0)), '. Expected: ', setView(model, error.expected, 16), decisions];
  }
  if (action.kind === 'accept') {
    const rules = steps.map((step) => step.actions[step.taken]).filter(({ kind }) => kind === 'reduce').map(({ to }) => to);
    return [h('b', { class: 'success' }, '✓ Accepted'), ' with the right parse ', h('code', {}, rules.join(' '))];
  }
  return [actionView(model, action), decisions, session.index === maxDrivenSteps - 1 && note(`The parse stops here, at the limit of ${maxDrivenSteps} steps. The parser may be going round for ever.`)];
}

/**
 * The trees on the stack. In large ones, only what was built last starts unfolded.
 * @param {Model} model
 * @param {Step[]} steps
 */
function growingTree(model, steps) {
  const trees = treesOn(steps[session.index].stack);
  const top = trees.filter((tree) => tree.symbol !== 0).at(-1);
  const isLarge = session.index > 40;
  /** @param {Tree} tree */
  const isFolded = (tree) => isLarge && tree !== top && !isTiny(tree) && (tree.end - tree.start <= 1 || trees.includes(tree));
  return section('Tree', trees.length > 0 ? treesView(model, trees, 'The trees on the stack', { isFolded, marked: top }) : note('Nothing has been read yet.'));
}

/** @param {Model} model @param {number[]} tokens @param {Step[]} steps @param {(index: number) => void} stepTo */
function historyView(model, tokens, steps, stepTo) {
  const first = Math.max(Math.min(session.index - (stepsInView - 1) / 2, steps.length - stepsInView), 0);
  const rows = steps.slice(first, first + stepsInView).map(({ stack, position, actions, taken }, i) => {
    const { kind = 'error', to = 0 } = actions[taken] ?? {};
    return h('tr', { class: 'opens', 'aria-current': first + i === session.index && 'step', onclick: () => stepTo(first + i) },
      h('td', {}, first + i + 1), h('td', {}, stackText(model, stack)), h('td', { class: 'input' }, inputText(model, tokens, position)),
      h('td', {}, spaced([kind, kind === 'reduce' && h('code', {}, model.ruleText(to)), kind === 'shift' && to, isConflict(actions) && badge('!', 'alarming')])));
  });
  return section('Steps', listing(['No.', 'Stack', 'Input', 'Action'], h('tbody', { class: 'history' }, rows)));
}

/** The top of a stack as textbooks write it: the states, and between them the symbols. @param {Model} model @param {Stack} stack */
function stackText(model, stack) {
  /** @type {Content[]} */
  const words = [];
  let entry = /** @type {Stack | undefined} */ (stack);
  for (let shown = 0; entry && (shown < mostInRow || !entry.below); shown++) {
    words.unshift(entry.tree && model.name(entry.tree.symbol), h('span', { class: 'note' }, entry.state));
    entry = entry.below;
  }
  return h('code', {}, spaced([entry && '…', ...words].filter(Boolean)));
}

/** The start of what is left of the input. @param {Model} model @param {number[]} tokens @param {number} position */
function inputText(model, tokens, position) {
  const rest = [...tokens, 0].slice(position);
  return h('code', {}, rest.length > mostInRow + 1 ? `${model.spell(rest.slice(0, mostInRow))} …` : model.spell(rest));
}

/** @param {Model} model @param {number[]} tokens */
function forestView(model, tokens) {
  const { trees, hidden, cyclic, stopped } = findTrees(model, tokens);
  const steps = drive(model, tokens);
  const showsTrees = trees.length > 1 || steps.at(-1)?.actions[0]?.kind !== 'accept';
  if (!steps.some((step) => isConflict(step.actions)) && hidden.size === 0) {
    return undefined;
  }
  const isLarge = model.data.symbols.length > 100;
  /** @param {Tree} tree */
  const isFolded = (tree) => isLarge && tree.end - tree.start <= 1 && !isTiny(tree);
  return section(`All trees: ${stopped ? 'at least ' : ''}${trees.length}`,
    note('Found by following every action of the table. ',
      isLarge && trees.length > 1 && 'Only the part in which they differ is drawn. ',
      stopped && `The search stopped at its limit of ${trees.length >= maxFoundTrees ? counted(maxFoundTrees, 'tree') : counted(maxSearchSteps, 'step')}. `,
      cyclic && 'Some paths go round without reading a token; they were cut, so there may be infinitely many trees. ',
      hidden.size > 0 && `Precedence removed actions in ${counted(hidden.size, 'place')} on the way, and hides any trees that need them. `,
      (stopped || cyclic || hidden.size > 0) && '"lrls parse --all" counts every tree of the grammar.'),
    showsTrees && gradually(h('div', { class: 'forest' }), [...(isLarge ? whereTreesPart(trees) : trees).entries()], 6, ([i, tree]) =>
      h('figure', { class: 'side' }, h('figcaption', { class: 'note' }, `Tree ${i + 1}`), treesView(model, [tree], `Tree ${i + 1}`, { isFolded }))));
}
