// Builds elements. Text always goes into text nodes, so nothing from a grammar is ever read as markup.

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes a function is a listener, under a name such as "onclick"
 * @param {Content} content
 * @returns {E}
 */
function equip(element, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  append(element, content);
  return element;
}

/** @param {Element} element @param {Content} content */
function append(element, content) {
  if (Array.isArray(content)) {
    content.forEach((part) => append(element, part));
  } else if (content !== undefined && content !== false) {
    element.append(typeof content === 'number' ? String(content) : content);
  }
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag @param {Attributes} attributes @param {Content[]} content
 */
export function h(tag, attributes = {}, ...content) {
  return equip(document.createElement(tag), attributes, content);
}

/** @param {string} tag @param {Attributes} attributes @param {Content[]} content */
export function svg(tag, attributes = {}, ...content) {
  return equip(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, content);
}

/** @param {Element} element @param {Content[]} content */
export function fill(element, ...content) {
  element.replaceChildren();
  append(element, content);
}

/** @param {Content[]} parts @param {string} separator @returns {Content} */
export function spaced(parts, separator = ' ') {
  return parts.map((part, i) => [i > 0 && separator, part]);
}

/** @param {number} n @param {string} noun */
export function counted(n, noun) {
  return `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;
}

/** @param {string} title @param {Content[]} content */
export function section(title, ...content) {
  return h('section', {}, h('h3', {}, title), content);
}

/** @param {Content[]} content */
export function note(...content) {
  return h('p', { class: 'note' }, content);
}

/** @param {string} text @param {string} tone */
export function badge(text, tone = '') {
  return h('span', { class: `badge ${tone}` }, text);
}

/** @param {string[]} titles @param {Element} body */
export function listing(titles, body) {
  return h('table', { class: 'listing' }, h('thead', {}, h('tr', {}, titles.map((title) => h('th', {}, title)))), body);
}

/**
 * Draws the first items into an element, and a button for more.
 * @template T
 * @template {HTMLElement} E
 * @param {E} into @param {T[]} items @param {number} first @param {(item: T) => Content} draw
 * @returns {E}
 */
export function gradually(into, items, first, draw) {
  const batch = 500;
  /** @param {number} from @param {number} most */
  const add = (from, most) => {
    const to = items.length <= from + most + 2 ? items.length : from + most;
    append(into, items.slice(from, to).map(draw));
    if (to < items.length) {
      const button = h('button', { class: 'more' }, `${(items.length - to).toLocaleString('en')} more`);
      const holder = into.tagName === 'TBODY' ? h('tr', {}, h('td', { colspan: 9 }, button)) : button;
      button.addEventListener('click', () => {
        holder.remove();
        add(to, batch);
      });
      into.append(holder);
    }
  };
  add(0, first);
  return into;
}

/** Attributes that make a part of a drawing a button. @param {string} label @param {() => void} press */
export function pressable(label, press) {
  return {
    role: 'button',
    tabindex: 0,
    'aria-label': label,
    onclick: press,
    onkeydown: (/** @type {KeyboardEvent} */ event) => {
      if (event.key === 'Enter' || event.key === ' ') {
        event.preventDefault();
        press();
      }
    },
  };
}

/** @type {CanvasRenderingContext2D | null} */
let ruler = null;

/** The width of a label in a drawing, in pixels. @param {string} text */
export function labelWidth(text) {
  ruler ??= document.createElement('canvas').getContext('2d');
  if (!ruler) {
    return 8 * text.length;
  }
  ruler.font = `13px ${getComputedStyle(document.body).getPropertyValue('--mono')}`;
  return ruler.measureText(text).width;
}

/**
 * A drawing that shrinks a little to fit, and scrolls beyond that.
 * @param {number} width
 * @param {number} height
 * @param {Attributes} attributes
 * @param {Content} content
 */
export function drawing(width, height, attributes, content) {
  const picture = svg('svg', { viewBox: `0 0 ${width} ${height}`, role: 'group', ...attributes }, content);
  picture.style.setProperty('--width', `${width}px`);
  return h('div', { class: 'drawing' }, picture);
}
