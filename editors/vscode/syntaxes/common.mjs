/**
 * A rule of a TextMate grammar.
 * @typedef {object} Rule
 * @property {string} [name]
 * @property {string} [contentName]
 * @property {string} [include]
 * @property {string} [match]
 * @property {string} [begin]
 * @property {string} [end]
 * @property {string} [while]
 * @property {Record<number, Rule>} [captures]
 * @property {Record<number, Rule>} [beginCaptures]
 * @property {Rule[]} [patterns]
 */

/**
 * @typedef {object} Grammar
 * @property {string} scopeName
 * @property {Rule[]} patterns
 * @property {Record<string, Rule>} [repository]
 * @property {Record<string, Rule>} [injections]
 */

/** Writes a regular expression without doubling its backslashes. */
export const re = String.raw;

/**
 * Names the groups of a match, from group 1.
 * @param {...string} names
 * @returns {Record<number, Rule>}
 */
export function groups(...names) {
  return Object.fromEntries(names.map((name, i) => [i + 1, { name }]));
}

/**
 * The start of a comment that speaks to lrls, such as "lrls: method=lr1".
 * @type {Rule}
 */
export const pragma = { match: re`\blrls:`, name: 'keyword.other.pragma.lrls' };
