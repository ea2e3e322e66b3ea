// A list to search and choose from, beside the chosen entry.
import { counted, fill, gradually, h, note } from './dom.js';
import { go, link } from './links.js';

/** What was typed into each search box, which outlives an edit of the grammar. @type {Map<string, string>} */
const queries = new Map();

/** @param {string} name @param {string} placeholder @param {(query: string) => void} changed */
export function searchBox(name, placeholder, changed) {
  const box = h('input', { type: 'search', id: `search-${name}`, placeholder, 'aria-label': placeholder, spellcheck: 'false' });
  box.value = queries.get(name) ?? '';
  box.addEventListener('input', () => {
    queries.set(name, box.value);
    changed(box.value.trim());
  });
  return box;
}

/** Whether a text holds a query, in any letter case. @param {string} text @param {string} query */
export function matches(text, query) {
  return text.toLowerCase().includes(query.toLowerCase());
}

/**
 * @template T
 * @param {object} list
 * @param {string} list.noun what an entry is
 * @param {string} list.placeholder
 * @param {(query: string) => T[]} list.find
 * @param {(entry: T) => string} list.route
 * @param {(entry: T) => Content} list.draw
 */
export function browser({ noun, placeholder, find, route, draw }) {
  const entries = h('div', { class: 'entries', onkeydown: move });
  const tally = h('span', { class: 'note', role: 'status' });
  const detail = h('div', { class: 'detail' });
  const box = searchBox(noun, placeholder, search);
  /** @type {T[]} */
  let found = [];
  /** @type {T | undefined} */
  let current;

  /** @param {string} query */
  function search(query) {
    found = find(query);
    tally.textContent = counted(found.length, noun);
    list();
  }

  /** Lists a stretch of the entries that holds the current one. */
  function list() {
    const stretch = 100;
    const at = found.findIndex((entry) => entry === current);
    const from = at < stretch ? 0 : at - stretch / 2;
    const hadFocus = entries.contains(document.activeElement);
    const scrolled = entries.scrollTop;
    const stop = found[Math.max(at, 0)];
    fill(entries,
      from > 0 && link(route(found[from - 1]), { class: 'more', tabindex: -1 }, `${from.toLocaleString('en')} before`),
      found.length === 0 && note('Nothing matches.'));
    gradually(entries, found.slice(from), stretch, (entry) =>
      link(route(entry), { class: 'entry', tabindex: entry === stop ? 0 : -1, 'aria-current': entry === current && 'true' }, draw(entry)));
    const chosen = /** @type {HTMLElement | null} */ (entries.querySelector('[aria-current]'));
    entries.scrollTop = scrolled;
    if (chosen && (chosen.offsetTop < scrolled || chosen.offsetTop + chosen.offsetHeight > scrolled + entries.clientHeight)) {
      entries.scrollTop = chosen.offsetTop - (entries.clientHeight - chosen.offsetHeight) / 2;
    }
    if (hadFocus) {
      chosen?.focus();
    }
  }

  /** @param {KeyboardEvent} event */
  function move(event) {
    const at = found.findIndex((entry) => entry === current);
    const next = found[{ ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: found.length - 1 }[event.key] ?? -1];
    if (next !== undefined) {
      event.preventDefault();
      go(route(next));
    }
  }

  box.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && found.length > 0) {
      go(route(found[0]));
    } else if (event.key.startsWith('Arrow')) {
      move(event);
    }
  });
  search(box.value.trim());
  return {
    element: h('div', { class: 'split' }, h('nav', { 'aria-label': `${noun}s` }, h('div', { class: 'toolbar' }, box, tally), entries), detail),
    detail,
    /** @param {T} entry @param {Content[]} content */
    choose(entry, ...content) {
      const hadFocus = detail.contains(document.activeElement);
      current = entry;
      fill(detail, content);
      detail.scrollTop = 0;
      list();
      if (hadFocus) {
        detail.tabIndex = -1;
        detail.focus({ preventScroll: true });
      }
    },
  };
}
