// Runs the table that Go built on an input.
/** @import { Model } from './model.js' */

export const maxTypedTokens = 500;
export const maxDrivenSteps = 5000;
export const maxSearchSteps = 200_000;
export const maxFoundTrees = 50;

/**
 * Returns the tokens of a text, or what is wrong with it.
 * 
 * @param {Model} model
 * 
 * @param {string} text
 * 
 * @returns {number[] | string}
 */
export function readTokens(model, text) {
  const tokens = [];
  for (let rest = text.trim(); rest !== '' && tokens.length <= maxTypedTokens; rest = rest.trimStart()) {
    const word = firstSpelling(model, rest);
    if (word === undefined) {
      const [unknown] = rest.split(/\s/, 1);
      const close = [...model.spellings.keys()].filter((spelling) => spelling.toLowerCase().startsWith(unknown.toLowerCase())).sort((a, b) => a.length - b.length).slice(0, 4);
      return `${unknown} is not a token${close.length > 0 ? `; did you mean ${close.join(' or ')}?` : '.'}`;
    }
    tokens.push(model.spellings.get(word) ?? 0);
    rest = rest.slice(word.length);
  }
  if (tokens.length > maxTypedTokens) {
    return `The input is longer than the limit of ${maxTypedTokens} tokens; "lrls parse" takes longer ones.`;
  }
  const entries = (model.rulesOf.get(model.acceptSymbol) ?? []).map((rule) => model.rules[rule].rhs[0]).filter((symbol) => model.isToken(symbol));
  return [...(entries.includes(tokens[0]) ? [] : entries.slice(0, 1)), ...tokens.filter((token, i) => token !== 0 || i < tokens.length - 1)];
}

/** The longest spelling that starts a text without cutting a name in two. @param {Model} model @param {string} text */
function firstSpelling(model, text) {
  const cutsName = (/** @type {number} */ at) => /^[\p{L}\p{N}_]{2}$/u.test(text.slice(at - 1, at + 1));
  return [...model.spellings.keys()].filter((word) => text.startsWith(word) && !cutsName(word.length)).sort((a, b) => b.length - a.length)[0];
}

/** @param {Model} model @param {number[]} tokens @param {Configuration} at */
function actionsAt(model, tokens, { stack, position }) {
  return model.row(stack.state).get(model.keyAt(tokens, position)) ?? [];
}

/**
 * The configuration after a shift or a reduction.
 * 
 * @param {Model} model
 * 
 * @param {number[]} tokens
 * 
 * @param {Configuration} at
 * 
 * @param {Action} action
 * 
 * @returns {Configuration}
 */
function perform(model, tokens, { stack, position }, { kind, to }) {
  if (kind === 'shift') {
    const end = Math.min(position + 1, tokens.length);
    return { stack: { state: to, tree: { symbol: tokens[position] ?? 0, rule: -1, children: [], start: position, end }, below: stack }, position: end };
  }
  const { lhs, rhs } = model.rules[to];
  const children = treesOn(stack, rhs.length);
  const below = rhs.reduce((entry) => entry.below ?? entry, stack);
  const tree = { symbol: lhs, rule: to, children, start: children[0]?.start ?? position, end: position };
  return { stack: { state: model.target(below.state, lhs), tree, below }, position };
}

/** The trees of the top entries of a stack, from the lowest up. @param {Stack} stack */
export function treesOn(stack, count = Infinity) {
  const trees = [];
  for (let entry = stack; entry.tree && entry.below && trees.length < count; entry = entry.below) {
    trees.push(entry.tree);
  }
  return trees.reverse();
}

/**
 * Parses up to the first error, or maxDrivenSteps.
 * @param {Model} model @param {number[]} tokens
 * @param {(step: Step, index: number) => number} choose gives the index of the action to take
 */
export function drive(model, tokens, choose = () => 0) {
  /** @type {Step[]} */
  const steps = [];
  /** @type {Configuration} */
  let at = { stack: { state: 0 }, position: 0 };
  while (steps.length < maxDrivenSteps) {
    const step = { ...at, actions: actionsAt(model, tokens, at), taken: 0 };
    step.taken = choose(step, steps.length);
    steps.push(step);
    const action = step.actions[step.taken];
    if (action?.kind !== 'shift' && action?.kind !== 'reduce') {
      break;
    }
    at = perform(model, tokens, at, action);
  }
  return steps;
}

/**
 * The lookaheads with which a run that ended in an error would have gone on.
 * 
 * @param {Model} model
 * 
 * @param {number[]} tokens
 * 
 * @param {Step[]} steps
 */
export function expectedKeys(model, tokens, steps) {
  const last = steps[steps.length - 1];
  if (model.data.k > 1) {
    return [...model.row(last.stack.state)].filter(([, [action]]) => action.kind !== 'error').map(([key]) => key);
  }
  // The wrong token may have caused reductions, so each other one is tried from before them.
  const start = steps.find((step) => step.position === last.position) ?? last;
  return [...model.row(start.stack.state).keys()].filter((token) => {
    const input = [...tokens.slice(0, last.position), token];
    /** @type {Configuration} */
    let at = start;
    let [action] = actionsAt(model, input, at);
    for (let n = 0; action?.kind === 'reduce' && n < maxDrivenSteps; n++) {
      at = perform(model, input, at, action);
      [action] = actionsAt(model, input, at);
    }
    return (action?.kind === 'shift' || action?.kind === 'accept') && (token === 0 || !model.data.symbols[token].builtin || !model.isYacc);
  });
}

/** @typedef {Configuration & {before?: Path}} Path a configuration, with those before it at the same position */

/**
 * Whether a path has gone round without reading: back to the same stack, or to the same state more often than
 * the rest of the input could use.
 * @param {Path} path @param {number} unread
 */
function goesRound({ stack, before }, unread) {
  for (let earlier = before; earlier; earlier = earlier.before) {
    if (earlier.stack.state === stack.state && earlier.stack.below === stack.below) {
      return true;
    }
  }
  let repeats = 0;
  for (let entry = stack.below; entry?.tree && entry.tree.start === stack.tree?.end; entry = entry.below) {
    repeats += Number(entry.state === stack.state);
  }
  return repeats > unread + 1;
}

/** Follows every action of the table. @param {Model} model @param {number[]} tokens */
export function findTrees(model, tokens) {
  const found = { trees: /** @type {Tree[]} */ ([]), hidden: /** @type {Set<Decision>} */ (new Set()), cyclic: false, stopped: false };
  /** @type {Path[]} */
  const todo = [{ stack: { state: 0 }, position: 0 }];
  for (let steps = 0; todo.length > 0 && steps < maxSearchSteps && found.trees.length < maxFoundTrees; steps++) {
    const at = /** @type {Path} */ (todo.pop());
    model.decisions(at.stack.state, model.keyAt(tokens, at.position)).forEach((decision) => found.hidden.add(decision));
    for (const action of [...actionsAt(model, tokens, at)].reverse()) {
      if (action.kind === 'accept') {
        found.trees.push(...treesOn(at.stack).filter((tree) => tree.rule >= 0));
      } else if (action.kind !== 'error') {
        const next = perform(model, tokens, at, action);
        const path = { ...next, before: next.position === at.position ? at : undefined };
        if (goesRound(path, tokens.length - path.position)) {
          found.cyclic = true;
        } else {
          todo.push(path);
        }
      }
    }
  }
  return { ...found, stopped: todo.length > 0 };
}
