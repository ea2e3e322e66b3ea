// The pieces of a railroad diagram, and how they are put together.
import { labelWidth, svg } from './dom.js';

const bend = 10;
const trackGap = 9;
const stationHalf = 12;

/** @param {string} d */
export function rail(d) {
  return svg('path', { class: 'rail', d });
}

/**
 * A token is round and a nonterminal square.
 * @param {string} label
 * @param {boolean} isToken
 * @param {Attributes} attributes
 * @returns {Track}
 */
export function station(label, isToken, attributes) {
  const width = Math.max(labelWidth(label) + 20, 2 * stationHalf);
  return {
    width,
    up: stationHalf,
    down: stationHalf,
    draw: (x, y) => [svg('g', { class: `station ${isToken ? 'token' : 'nonterminal'}`, ...attributes },
      svg('rect', { x, y: y - stationHalf, width, height: 2 * stationHalf, rx: isToken ? stationHalf : 3 }),
      svg('text', { x: x + width / 2, y: y + 4.5 }, label))],
  };
}

/** @param {Track[]} parts @returns {Track} */
export function sequence(parts) {
  const gap = 14;
  return {
    width: parts.reduce((sum, part) => sum + part.width + gap, parts.length > 0 ? -gap : 0),
    up: parts.reduce((most, part) => Math.max(most, part.up), 0),
    down: parts.reduce((most, part) => Math.max(most, part.down), 0),
    draw: (x, y) => parts.flatMap((part, i) => {
      const drawn = [...(i > 0 ? [rail(`M${x - gap} ${y}h${gap}`)] : []), ...part.draw(x, y)];
      x += part.width + gap;
      return drawn;
    }),
  };
}

/**
 * A sequence that goes on in a new row whenever one is wider than a width.
 * @param {Track[]} parts
 * @param {number} widest
 * @returns {Track}
 */
export function wrapped(parts, widest) {
  /** @type {Track[][]} */
  const rows = [[]];
  for (const part of parts) {
    const row = rows[rows.length - 1];
    if (row.length > 0 && sequence([...row, part]).width > widest) {
      rows.push([part]);
    } else {
      row.push(part);
    }
  }
  const lines = rows.map(sequence);
  if (lines.length === 1) {
    return lines[0];
  }
  const inner = lines.reduce((most, row) => Math.max(most, row.width), 0);
  const pitch = 4 * bend;
  const depth = pitch * (lines.length - 1);
  return {
    width: inner + 5 * bend,
    up: stationHalf,
    down: depth + stationHalf,
    draw: (x, y) => lines.flatMap((row, i) => {
      const [left, level] = [x + 2 * bend, y + i * pitch];
      const onward = i < lines.length - 1
        ? `a${bend} ${bend} 0 0 1 0 ${2 * bend}H${left}a${bend} ${bend} 0 0 0 0 ${2 * bend}`
        : `H${left + inner + bend}q${bend} 0 ${bend} ${-bend}V${y + bend}q0 ${-bend} ${bend} ${-bend}`;
      return [rail(`${i === 0 ? `M${x} ${y}H${left}` : ''}M${left + row.width} ${level}${onward}`), ...row.draw(left, level)];
    }),
  };
}

/** How far below one track the next runs. @param {Track} upper @param {Track} lower */
function spacing(upper, lower) {
  return Math.max(upper.down + trackGap + lower.up, 2 * bend);
}

/** One of several, the first on the main line. @param {Track[]} options @returns {Track} */
export function choice(options) {
  if (options.length === 1) {
    return options[0];
  }
  const inner = options.reduce((most, option) => Math.max(most, option.width), 0);
  let depth = 0;
  const depths = options.map((option, i) => (depth += i > 0 ? spacing(options[i - 1], option) : 0));
  return {
    width: inner + 4 * bend,
    up: options[0].up,
    down: depth + options[options.length - 1].down,
    draw: (x, y) => options.flatMap((option, i) => {
      const [left, right, level] = [x + 2 * bend, x + 2 * bend + inner, y + depths[i]];
      const enter = i === 0 ? `H${left}` : `q${bend} 0 ${bend} ${bend}V${level - bend}q0 ${bend} ${bend} ${bend}`;
      const leave = i === 0 ? `h${2 * bend}` : `q${bend} 0 ${bend} ${-bend}V${y + bend}q0 ${-bend} ${bend} ${-bend}`;
      return [rail(`M${x} ${y}${enter}M${left + option.width} ${level}H${right}${leave}`), ...option.draw(left, level)];
    }),
  };
}

/** Once or more, with a separator on the way back. @param {Track} body @param {Track} separator @returns {Track} */
export function loop(body, separator) {
  const inner = Math.max(body.width, separator.width + 3 * bend);
  const depth = spacing(body, separator);
  return {
    width: inner + 4 * bend,
    up: body.up,
    down: depth + Math.max(separator.down, 4),
    draw(x, y) {
      const [left, right, level] = [x + 2 * bend, x + 2 * bend + inner, y + depth];
      const [bodyX, separatorX] = [left + (inner - body.width) / 2, left + (inner - separator.width) / 2];
      return [
        rail(`M${x} ${y}H${bodyX}M${bodyX + body.width} ${y}H${right + 2 * bend}`),
        rail(`M${right} ${y}q${bend} 0 ${bend} ${bend}V${level - bend}q0 ${bend} ${-bend} ${bend}H${separatorX + separator.width}`),
        rail(`M${separatorX} ${level}H${left}q${-bend} 0 ${-bend} ${-bend}V${y + bend}q0 ${-bend} ${bend} ${-bend}`),
        rail(`M${right - 2} ${level - 4}l-5 4l5 4`),
        ...body.draw(bodyX, y),
        ...separator.draw(separatorX, level),
      ];
    },
  };
}
