// Runs the table that Go built on an input, as package parse does. driver_test.go holds the two to the same results.
/** @import { Model } from './model.js' */

export const maxTypedTokens = 500;
export const maxDrivenSteps = 5000;
export const maxSearchSteps = 200_000;
export const maxFoundTrees = 50;

/**
 * Returns the tokens of a text, or what is wrong with it.
 * @param {Model} model
 * @param {string} text
 * @returns {number[] | string}
 */
export function readTokens(model, text) {
  const tokens = [];
  for (let rest = text.trim(); rest !== '' && tokens.length <= maxTypedTokens; rest = rest.trimStart()) {
    const [quoted = ''] = /^("(\\.|[^"\\])+"|'(\\.|[^'\\])+'|<[^<>]+>)/.exec(rest) ?? [];
    const [plain] = rest.split(/\s/, 1);
    const word = quoted.length > plain.length && lookUp(model, quoted) !== undefined ? quoted : plain;
    rest = rest.slice(word.length);
    const pieces = rest === '' && lookUp(model, word) === 0 ? [] : splitWord(model, word);
    if (!pieces) {
      const close = [...model.spellings.keys()].filter((spelling) => spelling.toLowerCase().startsWith(word.toLowerCase())).sort((a, b) => a.length - b.length).slice(0, 4);
      return `${word} is not a token${close.length > 0 ? `; did you mean ${close.join(' or ')}?` : '.'}`;
    }
    tokens.push(...pieces.slice(0, maxTypedTokens + 1));
  }
  if (tokens.length > maxTypedTokens) {
    return `The input is longer than the limit of ${maxTypedTokens} tokens; "lrls parse" takes longer ones.`;
  }
  return withEntry(model, tokens);
}

/** With several start symbols a first token selects one, and the first is the default. @param {Model} model @param {number[]} tokens */
export function withEntry(model, tokens) {
  const entries = (model.rulesOf.get(model.acceptSymbol) ?? []).map((rule) => model.rules[rule].rhs[0]).filter((symbol) => model.isToken(symbol));
  return [...(entries.includes(tokens[0]) ? [] : entries.slice(0, 1)), ...tokens];
}

/** @param {Model} model @param {string} word */
function lookUp(model, word) {
  return model.spellings.get(word) ?? model.spellings.get(word.replace(/^(["'])(.+)\1$/s, '$2'));
}

/** Takes the longest token each time. It cuts between two letters only to leave single ones. @param {Model} model @param {string} word */
function splitWord(model, word) {
  const tokens = [];
  for (let [rest, midName] = [[...word], false]; rest.length > 0;) {
    const cutsName = (/** @type {number} */ size) => /^[\p{L}\p{Nd}_]{2}$/u.test(rest.slice(size - 1, size + 1).join(''));
    const tokenOf = (/** @type {number} */ size) => ((size === 1 || !(midName || cutsName(size))) && lookUp(model, rest.slice(0, size).join(''))) || 0;
    const size = [...rest.slice(0, model.longestSpelling + 2).keys()].map((i) => i + 1).reverse().find(tokenOf);
    if (!size) {
      return undefined;
    }
    tokens.push(tokenOf(size));
    [rest, midName] = [rest.slice(size), cutsName(size)];
  }
  return tokens;
}

/** @param {Model} model @param {number[]} tokens @param {Configuration} at */
function actionsAt(model, tokens, { stack, position }) {
  return model.row(stack.state).get(model.keyAt(tokens, position)) ?? [];
}

/**
 * The configuration after a shift or a reduction.
 * @param {Model} model
 * @param {number[]} tokens
 * @param {Configuration} at
 * @param {Action} action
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
 * The offending token of a run that ended in an error, and those that the parser would have shifted in its place.
 * Each is tried from the last stack that did not depend on it.
 * @param {Model} model @param {number[]} tokens @param {Step[]} steps
 */
export function locateError(model, tokens, steps) {
  const [k, closed, last] = [Math.max(model.data.k, 1), [...tokens, 0], steps[steps.length - 1]];
  const base = steps.find((step) => step.position > last.position - k) ?? last;
  let position = last.position;
  while (position < Math.min(last.position + k, closed.length) - 1 && getsPast(model, base, closed.slice(0, position + 1))) {
    position++;
  }
  const fits = (/** @type {number} */ token) => token !== model.data.errorToken && token !== closed[position] && getsPast(model, base, [...closed.slice(0, position), token]);
  return { position, expected: [...Array(model.data.terminals).keys()].filter(fits) };
}

/** Whether the parser gets past all the tokens, in some input that begins with them. @param {Model} model @param {Configuration} from @param {number[]} tokens */
function getsPast(model, from, tokens) {
  const todo = [from];
  for (let i = 0; i < Math.min(todo.length, maxDrivenSteps); i++) {
    const { stack, position } = todo[i];
    const ahead = tokens.slice(position, position + model.data.k);
    const cells = model.data.k > 1 ? [...model.row(stack.state)].filter(([key]) => ahead.every((token, j) => model.data.keys[key][j] === token)) : [];
    const defaults = [...cells.map(([, [action]]) => action), ...actionsAt(model, tokens, todo[i]).slice(0, 1)];
    for (const action of new Map(defaults.map((action) => [`${action.kind} ${action.to}`, action])).values()) {
      if (action.kind === 'accept' || (action.kind === 'shift' && position === tokens.length - 1)) {
        return true;
      }
      if (action.kind !== 'error') {
        todo.push(perform(model, tokens, todo[i], action));
      }
    }
  }
  return false;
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
