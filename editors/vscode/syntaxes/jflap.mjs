// The TextMate grammar for JFLAP's files, which are XML.

/** @type {import('./common.mjs').Grammar} */
export const jflap = { scopeName: 'source.jflap', patterns: [{ include: 'text.xml' }] };
