// The whole automaton, as Graphviz laid it out.
import { drawing, fill, h, note, pressable, section, svg } from './dom.js';
import { askOrExcuse } from './host.js';
import { go } from './links.js';

const graphElements = ['g', 'path', 'polygon', 'text'];
const graphAttributes = ['class', 'transform', 'd', 'points', 'x', 'y', 'text-anchor'];

/** Copies the geometry and the text alone: colours come from the theme. @param {Element} source @returns {Content} */
function copyShape(source) {
  if (!graphElements.includes(source.localName)) {
    return undefined;
  }
  const attributes = Object.fromEntries(graphAttributes.map((name) => [name, source.getAttribute(name) ?? undefined]));
  const state = /^s(\d+)$/.exec(source.id)?.[1];
  return svg(source.localName,
    state ? { ...attributes, 'data-state': state, ...pressable(`State ${state}`, () => go(`automaton/${state}`)) } : attributes,
    source.localName === 'text' ? (source.textContent ?? '') : [...source.children].map(copyShape));
}

export function graphView() {
  const holder = h('div', { class: 'fitted' }, note('Drawing…'));
  let current = 0;
  /** @param {number} state */
  const mark = (state) => {
    current = state;
    holder.querySelectorAll('[data-state]').forEach((node) => node.classList.toggle('current', node.getAttribute('data-state') === String(state)));
  };
  void askOrExcuse('graph').then((answer) => {
    if (!answer?.svg) {
      fill(holder, note(`Not drawn: ${answer?.excuse}.`));
      return;
    }
    const source = new DOMParser().parseFromString(answer.svg, 'image/svg+xml').documentElement;
    const [, , width, height] = (source.getAttribute('viewBox') ?? '').split(' ').map(Number);
    const enlarged = h('input', { type: 'checkbox', onchange: () => holder.classList.toggle('fitted', !enlarged.checked) });
    fill(holder,
      h('p', { class: 'legend note' }, 'Choose a state to open it.', h('label', {}, enlarged, ' Enlarge')),
      drawing(width, height, { class: 'graph', 'aria-label': 'The automaton' }, [...source.children].map(copyShape)));
    mark(current);
  });
  return { element: section('Graph', holder), mark };
}
