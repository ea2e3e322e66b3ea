// Reads the data that Go sent. Rows are unpacked when they are first needed.

/**
 * Returns a cache's entry, after making it if need be.
 * @template K, V
 * @param {Map<K, V>} cache
 * @param {K} key
 * @param {() => V} make
 * @returns {V}
 */
export function cached(cache, key, make) {
  if (!cache.has(key)) {
    cache.set(key, make());
  }
  return /** @type {V} */ (cache.get(key));
}

/** @param {number[]} list @returns {[number, number][]} */
export function pairsOf(list) {
  return Array.from({ length: list.length / 2 }, (_, i) => [list[2 * i], list[2 * i + 1]]);
}

/** The error that %nonassoc leaves is not one of a conflict's actions. @param {Action[]} actions */
export function isConflict(actions) {
  return actions.filter((action) => action.kind !== 'error').length > 1;
}

export class Model {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.states = data.states ?? [];
    this.rules = data.rules;
    this.acceptSymbol = data.rules[0].lhs;
    this.longestSpelling = Object.keys(data.spellings).reduce((most, word) => Math.max(most, word.length), 0);
    this.spellings = new Map(Object.entries(data.spellings));
    this.keyOfTokens = new Map(data.keys.map((tokens, key) => [tokens.join(), key]));
    /** @type {Map<number, number[]>} the rules of each nonterminal, in the order of the file */
    this.rulesOf = new Map();
    data.rules.forEach(({ lhs }, rule) => cached(this.rulesOf, lhs, () => []).push(rule));
    this.nonterminals = [...this.rulesOf.keys()].filter((symbol) => !data.symbols[symbol].builtin);
    /** @type {Map<number, Conflict[]>} */
    this.conflictsOf = new Map();
    data.conflicts.forEach((conflict) => cached(this.conflictsOf, conflict.state, () => []).push(conflict));
    /** @type {Map<number, Map<number, number>>} */
    this.unusualCache = new Map();
    /** @type {Map<number, Map<Key, Action[]>>} */
    this.rowCache = new Map();
  }

  /** @param {number} symbol */
  name(symbol) {
    return this.data.symbols[symbol].name;
  }

  /** @param {number[]} symbols */
  spell(symbols) {
    return symbols.map((symbol) => this.name(symbol)).join(' ');
  }

  /** @param {Key} key */
  spellKey(key) {
    return this.spell(this.data.keys[key]) || 'ε';
  }

  /** @param {number} symbol */
  isToken(symbol) {
    return symbol < this.data.terminals;
  }

  /** @param {List} [list] */
  list(list = 0) {
    return this.data.lists[list];
  }

  /** @param {number} rule @param {number} dot */
  ruleText(rule, dot = -1) {
    const words = this.rules[rule].rhs.map((symbol) => this.name(symbol));
    if (dot >= 0) {
      words.splice(dot, 0, '•');
    }
    return `${this.name(this.rules[rule].lhs)}${this.data.arrow} ${words.join(' ') || 'ε'}`;
  }

  /** The state after a symbol on which a state has a transition. @param {number} state @param {number} symbol */
  target(state, symbol) {
    const list = this.states[state].u ?? 0;
    return cached(this.unusualCache, list, () => new Map(pairsOf(this.list(list)))).get(symbol) ?? this.data.usual?.[symbol] ?? 0;
  }

  /** The symbols on which a state has a transition. @param {number} state */
  exits(state) {
    return this.list(this.states[state].t);
  }

  /**
   * The symbol on every transition into a state, or undefined for state 0.
   * @param {number} state
   * @returns {number | undefined}
   */
  entering(state) {
    const [rule, dot] = this.states[state].k[0];
    return this.rules[rule].rhs[dot - 1];
  }

  /** @param {number} state */
  predecessors(state) {
    const symbol = this.entering(state) ?? -1;
    return [...this.states.keys()].filter((from) => this.exits(from).includes(symbol) && this.target(from, symbol) === state);
  }

  /** The actions on each lookahead, the default first. @param {number} state */
  row(state) {
    return cached(this.rowCache, state, () => {
      const { e, s, r = [] } = this.states[state];
      /** @type {Map<Key, Action[]>} */
      const row = new Map();
      /** @param {Key} key @param {Action} action */
      const add = (key, action) => cached(row, key, () => []).push(action);
      this.list(e).forEach((key) => add(key, { kind: 'error', to: 0 }));
      this.list(s).forEach((key) => add(key, { kind: 'shift', to: this.target(state, this.data.keys[key][0]) }));
      for (const [rule, keys] of r) {
        const kind = this.rules[rule].lhs === this.acceptSymbol ? 'accept' : 'reduce';
        this.list(keys).forEach((key) => add(key, { kind, to: rule }));
      }
      return row;
    });
  }

  /** The lookahead at a position, or -1 if the table never has it. @param {number[]} tokens @param {number} position */
  keyAt(tokens, position) {
    const k = Math.max(this.data.k, 1);
    const ahead = tokens.slice(position, position + k);
    return this.keyOfTokens.get((ahead.length < k ? [...ahead, 0] : ahead).join()) ?? -1;
  }

  /** What precedence decided in a cell. @param {number} state @param {Key} key */
  decisions(state, key) {
    return this.states[state].d?.filter((decision) => decision.token === this.data.keys[key]?.[0]) ?? [];
  }

  /** The conflict in a cell. Under LR(0) a state has one, whatever the token. @param {number} state @param {Key} key */
  conflictAt(state, key) {
    return this.conflictsOf.get(state)?.find((conflict) => conflict.key === key || this.data.k === 0);
  }

  /** The states on the way of a state's shortest input, without state 0. @param {number} state */
  wayTo(state) {
    const way = [];
    for (let at = state; this.states[at].p >= 0; at = this.states[at].p) {
      way.push(at);
    }
    return way.reverse();
  }

  /** A shortest sentence of some symbols, and whether it is only the start of one. @param {number[]} symbols */
  sentence(symbols) {
    const tokens = [];
    for (const symbol of symbols) {
      const { sentence = [], cut } = this.data.symbols[symbol];
      tokens.push(...(this.isToken(symbol) ? [symbol] : sentence));
      if (cut) {
        return { tokens, cut: true };
      }
    }
    return { tokens, cut: false };
  }
}
