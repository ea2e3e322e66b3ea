// Draws derivation trees, with their tokens on one line so that they read as the input.
import { drawing, h, labelWidth, pressable, svg } from './dom.js';
import { canOpen, openSymbol } from './links.js';
/** @import { Model } from './model.js' */

/**
 * @typedef {object} TreeStyle
 * @property {(tree: Tree) => boolean} [isFolded] whether a subtree starts as a triangle
 * @property {Tree} [marked] the node to highlight, with its branches
 * @property {number} [dot] how many of its children stand before a "•"
 * @property {Set<Tree>} [differing] nodes that another tree lacks
 */

/** @typedef {{tree?: Tree, label: string, below?: string, folded?: boolean, children: Box[], width: number, depth: number, x: number}} Box */

const levelHeight = 44;
const labelGap = 12;
/** Subtrees below this depth start folded, which bounds the recursion. */
const deepestLevel = 150;
/** How many characters of its tokens a triangle shows, besides the first token. */
const longestFoldedYield = 10;

/** The nodes of a tree, each before its children. @param {Tree} tree */
export function nodesOf(tree) {
  const nodes = [];
  for (const todo = [tree]; todo.length > 0;) {
    const node = /** @type {Tree} */ (todo.pop());
    nodes.push(node);
    todo.push(...[...node.children].reverse());
  }
  return nodes;
}

/** Whether a triangle would be no smaller than the tree. @param {Tree} tree */
export function isTiny({ children }) {
  return children.length <= 1 && children.every((child) => child.rule < 0);
}

/** @param {Model} model @param {Tree} tree */
function yieldText(model, tree) {
  const words = nodesOf(tree).filter((node) => node.rule < 0).map((node) => model.name(node.symbol));
  const text = words.join(' ');
  return words.length > 1 && text.length > longestFoldedYield ? `${words[0]} …` : text || 'ε';
}

/**
 * Draws trees side by side. A click unfolds a triangle.
 * @param {Model} model
 * @param {Tree[]} trees
 * @param {string} label
 * @param {TreeStyle} style
 */
export function treesView(model, trees, label, { isFolded, marked, dot, differing } = {}) {
  /** @type {Set<Tree>} */
  const unfolded = new Set();
  const holder = h('div');

  /** @param {Tree} tree @param {number} depth @returns {Box} */
  function measure(tree, depth) {
    /** @type {Box} */
    const box = { tree, label: model.name(tree.symbol), children: [], width: 0, depth, x: 0 };
    if (tree.rule >= 0 && !unfolded.has(tree) && (depth >= deepestLevel || isFolded?.(tree))) {
      Object.assign(box, { folded: true, below: yieldText(model, tree) });
    } else {
      box.children = tree.children.map((child) => measure(child, depth + 1));
      /** @param {string} text */
      const sign = (text) => ({ label: text, children: [], width: labelWidth(text) + labelGap, depth: depth + 1, x: 0 });
      if (tree.rule >= 0 && tree.children.length === 0) {
        box.children.push(sign('ε'));
      }
      if (tree === marked && dot !== undefined) {
        box.children.splice(tree.children.length === 0 ? 1 : dot, 0, sign('•'));
      }
    }
    box.width = Math.max(labelWidth(box.label) + labelGap + (tree === marked ? 8 : 0), labelWidth(box.below ?? '') + labelGap, totalWidth(box.children));
    return box;
  }

  /** @param {Box} box @param {number} baseline @returns {Content} */
  function paint(box, baseline) {
    const y = levelY(box.depth);
    const { tree } = box;
    if (!tree || tree.rule < 0) {
      const kind = box.label === '•' && !tree ? 'dot' : tree ? 'token' : 'empty';
      return [kind !== 'dot' && box.depth > 0 && y < baseline && svg('path', { class: 'drop', d: `M${box.x} ${y - 13}V${baseline - 13}` }), name(box, baseline, kind)];
    }
    const weight = tree === marked ? 'marked' : differing?.has(tree) ? 'differing' : '';
    const branches = box.children.filter((child) => child.tree || child.label !== '•').map((child) => `M${box.x} ${y + 8}L${child.x} ${levelY(child.depth) - 13}`);
    const half = labelWidth(box.label) / 2 + 6;
    return [
      box.folded ? triangle(box, tree, baseline) : svg('path', { class: `branch ${weight}`, d: branches.join('') }),
      weight && svg('rect', { class: `halo ${weight}`, x: box.x - half, y: y - 14, width: 2 * half, height: 21, rx: 5 }),
      name(box, y, 'nonterminal'),
      box.children.map((child) => paint(child, baseline)),
    ];
  }

  /** @param {Box} box @param {number} y @param {string} kind */
  function name({ tree, x, label: text }, y, kind) {
    const opens = tree && canOpen(model, tree.symbol);
    return svg('text', { x, y, class: `${kind} ${opens ? 'opens' : ''}`, onclick: opens && (() => openSymbol(model, tree.symbol)) },
      text, tree && tree.rule >= 0 && svg('title', {}, model.ruleText(tree.rule)));
  }

  /** @param {Box} box @param {Tree} tree @param {number} baseline */
  function triangle({ x, depth, below = '', label: text }, tree, baseline) {
    const [top, half] = [levelY(depth) + 8, Math.max(labelWidth(below) / 2, 9)];
    const bottom = top + levelHeight - 24;
    const unfold = () => {
      unfolded.add(tree);
      redraw();
    };
    return svg('g', { class: 'folded', ...pressable(`Unfold ${text}`, unfold) },
      svg('title', {}, `Unfold ${text}`),
      svg('path', { class: 'triangle', d: `M${x} ${top}L${x + half} ${bottom}H${x - half}Z` }),
      levelY(depth + 1) < baseline && svg('path', { class: 'drop', d: `M${x} ${bottom}V${baseline - 13}` }),
      svg('text', { x, y: baseline, class: below === 'ε' ? 'empty' : 'token' }, below));
  }

  function redraw() {
    const boxes = trees.map((tree) => measure(tree, 0));
    const baseline = levelY(Math.max(0, ...boxes.map(deepest)));
    place(boxes, 4);
    holder.replaceChildren(drawing(totalWidth(boxes) + 8, baseline + 12, { class: 'tree', 'aria-label': label }, boxes.map((box) => paint(box, baseline))));
  }

  redraw();
  return holder;
}

/** @param {number} depth */
function levelY(depth) {
  return 20 + depth * levelHeight;
}

/** @param {Box[]} boxes */
function totalWidth(boxes) {
  return boxes.reduce((sum, box) => sum + box.width, 0);
}

/** @param {Box} box @returns {number} */
function deepest(box) {
  return Math.max(box.depth + (box.folded ? 1 : 0), ...box.children.map(deepest));
}

/**
 * Sets boxes side by side, each label over its children as far as its box allows.
 * @param {Box[]} boxes
 * @param {number} left
 */
function place(boxes, left) {
  for (const box of boxes) {
    place(box.children, left + (box.width - totalWidth(box.children)) / 2);
    const joined = box.children.filter((child) => child.tree || child.label !== '•');
    const over = joined.length > 0 ? (joined[0].x + joined[joined.length - 1].x) / 2 : left + box.width / 2;
    const half = (labelWidth(box.label) + labelGap) / 2;
    box.x = Math.min(Math.max(over, left + half), left + box.width - half);
    left += box.width;
  }
}
