// Turns real text into tokens, by the tables that Go made of the grammar's lexer.
import { maxTypedTokens, withEntry } from './driver.js';
/** @import { Model } from './model.js' */

/** How many matches in a row may consume nothing. */
const maxIdleMatches = 1000;

/**
 * The rule with the longest match at an offset, and the length of that.
 * @param {Scanner} scanner @param {number} start a state @param {Uint8Array} bytes @param {number} offset
 */
function longestMatch(scanner, start, bytes, offset) {
  let match = { rule: -1, length: 1 };
  for (let state = start, end = offset; state !== 0 && end < bytes.length; end++) {
    state = scanner.moves[state * scanner.classes + scanner.classOf[bytes[end]]];
    if (scanner.winners[state] >= 0) {
      match = { rule: scanner.winners[state], length: end + 1 - offset };
    }
  }
  return match;
}

/** @param {Uint8Array} bytes @param {number} offset @param {number} length */
function describePlace(bytes, offset, length) {
  const decoder = new TextDecoder();
  const lines = decoder.decode(bytes.subarray(0, offset)).split('\n');
  const where = `line ${lines.length}, column ${[...lines[lines.length - 1]].length + 1}`;
  const characters = [...decoder.decode(bytes.subarray(offset))];
  return offset < bytes.length ? `${JSON.stringify(characters.slice(0, length).join(''))} at ${where}` : 'the end of the text';
}

/**
 * The tokens of a text, or what stops them.
 * @param {Model} model @param {Scanner} scanner @param {string} text
 * @returns {number[] | string}
 */
export function scanText(model, scanner, text) {
  const bytes = new TextEncoder().encode(text);
  /** @type {number[]} */
  const tokens = [];
  /** @type {number[]} */
  const stack = [];
  let [condition, offset, startsLine, idle] = [0, 0, true, 0];
  while (tokens.length <= maxTypedTokens && idle <= maxIdleMatches) {
    const { rule, length } = offset < bytes.length ? longestMatch(scanner, scanner.starts[condition][Number(startsLine)], bytes, offset) : { rule: 'end', length: 0 };
    const effect = scanner.effects[`${condition} ${rule}`] ?? (length === 1 ? scanner.effects[`${condition} ${rule} ${bytes[offset]}`] : undefined);
    if (!effect) {
      return `The lexer's action for ${describePlace(bytes, offset, length)} cannot be followed here; "lrls parse --source" follows more.`;
    }
    const top = stack.pop();
    if (effect.kind === 'error' || top === undefined && (effect.condition < 0 || effect.stack[0] !== -1)) {
      return `The lexer reports an error for ${describePlace(bytes, offset, length)}.`;
    }
    stack.push(...effect.stack.flatMap((entry) => (entry < 0 ? top ?? [] : entry)));
    condition = effect.condition < 0 ? top ?? 0 : effect.condition;
    const token = effect.kind === 'character' ? scanner.characters[bytes[offset]] : effect.token ?? 0;
    if (effect.kind !== 'skip') {
      if (token <= 0) {
        return token === 0 ? withEntry(model, tokens) : `${describePlace(bytes, offset, length)} is no token of the grammar.`;
      }
      tokens.push(token);
    }
    const head = effect.head ?? length - (effect.trail ?? 0);
    const consumed = Math.min(effect.keep ?? head, head);
    startsLine = head > 0 ? bytes[offset + head - 1] === '\n'.charCodeAt(0) : startsLine;
    idle = consumed > 0 ? 0 : idle + 1;
    offset += consumed;
  }
  return idle > maxIdleMatches ? `The lexer does not get past ${describePlace(bytes, offset, 1)}.`
    : `The text is longer than the limit of ${maxTypedTokens} tokens; "lrls parse --source" takes longer ones.`;
}
