// Finds, in the examples of a conflict, the place where the parser must choose. It shows the phrase that
// "lrls check" draws, which driver_test.go checks.
import { nodesOf } from './tree.js';
/** @import { Model } from './model.js' */

/**
 * @typedef {object} Derivation
 * @property {Tree} root
 * @property {Tree | undefined} actor the node whose rule takes the action; none for rule 0
 * @property {number} dot how many of the actor's children have been read
 * @property {Tree[]} spine the nodes from the root down to the actor
 * @property {number} position how many tokens have been read
 * @property {Set<Tree>} open the nodes above the actor or the next token
 */

/** Rebuilds the tree of an example. @param {Model} model @param {Example} example */
export function exampleTree(model, { leftParse = [], tokens }) {
  let next = 0;
  // With several start symbols, the token that selects one is outside the tree.
  let position = tokens.length - leftParse.flatMap((rule) => model.rules[rule].rhs).filter((symbol) => model.isToken(symbol)).length;
  position = Math.max(position, 0);
  /** Go bounds the number of rules, and so the depth. @param {number} symbol @returns {Tree} */
  const grow = (symbol) => {
    const start = position;
    if (model.isToken(symbol)) {
      return { symbol, rule: -1, children: [], start, end: ++position };
    }
    const rule = leftParse[next++];
    const children = model.rules[rule].rhs.map(grow);
    return { symbol, rule, children, start, end: position };
  };
  return grow(model.rules[leftParse[0]].lhs);
}

/** The reductions of a tree in the parser's order. @param {Tree} tree @returns {Tree[]} */
export function reductionsOf(tree) {
  return tree.rule < 0 ? [] : [...tree.children.flatMap(reductionsOf), tree];
}

/** @param {Model} model @param {Conflict} conflict @param {Side} side @returns {Derivation | undefined} */
export function derive(model, conflict, { rule, example }) {
  if (!example?.leftParse) {
    return undefined;
  }
  const root = exampleTree(model, example);
  const nodes = nodesOf(root);
  const parents = new Map(nodes.flatMap((node) => node.children.map((child) => [child, node])));
  const next = nodes.find((node) => node.rule < 0 && node.start === example.dot);
  const candidates = reductionsOf(root).filter((node) => node.rule === rule && node.end === example.dot);
  const actor = rule < 0 ? next && parents.get(next) : (candidates.find((node) => stateAfter(model, node, parents) === conflict.state) ?? candidates[0]);
  /** @param {Tree | undefined} node */
  const above = (node) => {
    const path = [];
    for (; node; node = parents.get(node)) {
      path.unshift(node);
    }
    return path;
  };
  const [toActor, toNext] = [above(actor ?? root), above(next ?? root)];
  return {
    root,
    actor,
    dot: rule < 0 && next ? (actor?.children.indexOf(next) ?? 0) : (actor?.children.length ?? 0),
    spine: toActor,
    position: example.dot,
    open: new Set([...toActor, ...toNext]),
  };
}

/**
 * The state in which a node's last child has been read.
 * @param {Model} model
 * @param {Tree} node
 * @param {Map<Tree, Tree>} parents
 */
function stateAfter(model, node, parents) {
  const read = [...node.children];
  for (let child = node, parent; (parent = parents.get(child)); child = parent) {
    read.unshift(...parent.children.slice(0, parent.children.indexOf(child)));
  }
  return model.states.length > 0 ? read.reduce((state, { symbol }) => model.target(state, symbol), 0) : -1;
}

/** @param {Tree} tree */
function signature(tree) {
  return `${tree.rule} ${tree.start} ${tree.end} ${tree.children.map((child) => child.end)}`;
}

/**
 * The nodes of a derivation that another of the same sentence lacks.
 * @param {Derivation} own
 * @param {Derivation} other
 */
export function differingNodes(own, other) {
  const shared = new Set(nodesOf(other.root).map(signature));
  return new Set(nodesOf(own.root).filter((node) => node.rule >= 0 && !shared.has(signature(node))));
}

/**
 * The lowest node above the actor that has a token on each side of the choice. With a rival for the same sentence,
 * it is the lowest phrase that both have and build differently, so that their two pictures span the same tokens.
 * @param {Derivation} own @param {Derivation} [rival]
 */
export function focusOf(own, rival) {
  const shows = (/** @type {Tree} */ node) => (rival
    ? rival.spine.some((twin) => twin.symbol === node.symbol && twin.start === node.start && twin.end === node.end && shape(twin) !== shape(node))
    : node.start < own.position && own.position < node.end);
  return own.spine.filter(shows).at(-1) ?? own.root;
}

/** @param {Tree} tree */
function shape(tree) {
  return String(nodesOf(tree).map((node) => node.rule));
}

/** The smallest subtrees outside which some trees of one input are all alike. @param {Tree[]} trees @returns {Tree[]} */
export function whereTreesPart(trees) {
  while (trees.length > 1 && trees.every((tree) => signature(tree) === signature(trees[0]))) {
    const alike = trees;
    const differing = [...trees[0].children.keys()].filter((i) => new Set(alike.map((tree) => shape(tree.children[i]))).size > 1);
    if (differing.length !== 1) {
      break;
    }
    trees = trees.map((tree) => tree.children[differing[0]]);
  }
  return trees;
}
