// What the Go code sends. Symbols, rules and states go by their numbers; symbol 0 is $end.

/** An index into Data.keys: a lookahead. That of one token has the token's number. */
type Key = number;
/** An index into Data.lists. List 0 is empty, and an absent list is that one. */
type List = number;

/** All that is known of a file without a table. */
interface Summary {
  file: string;
  dialect: string;
  method: string;
  errors: string[];
}

interface Data extends Summary {
  k: number;
  stateCount: number;
  shiftReduce: number;
  reduceReduce: number;
  /** The number of decisions by precedence. */
  settled: number;
  symbols: SymbolData[];
  /** The symbols below this number are tokens. */
  terminals: number;
  start: number;
  /** The token of error recovery, or -1. */
  errorToken: number;
  /** What follows the left side of a rule. */
  arrow: string;
  rules: { lhs: number; rhs: number[]; useless?: boolean }[];
  /** The token of each word that an input may hold. */
  spellings: Record<string, number>;
  keys: number[][];
  lists: number[][];
  /** Absent past a limit. */
  states?: StateData[];
  /** By symbol, the state that it leads to unless StateData.u says otherwise. */
  usual?: number[];
  /** In the order in which to list them; fewer than conflictCount past a limit. */
  conflicts: Conflict[];
  conflictCount: number;
  /** The grammar's lexer, or why the page cannot run it. */
  scanner?: Scanner;
  scannerExcuse?: string;
}

/** See lexer.Tables in Go. */
interface Scanner {
  classOf: number[];
  classes: number;
  moves: number[];
  winners: number[];
  starts: [number, number][];
  effects: Record<string, Effect | undefined>;
  characters: number[];
}

interface Effect {
  kind: 'skip' | 'token' | 'character' | 'error';
  token?: number;
  head?: number;
  trail?: number;
  keep?: number;
  stack: number[];
  condition: number;
}

interface SymbolData {
  name: string;
  builtin?: boolean;
  nullable?: boolean;
  /** The first keys of the set, and its size. */
  first?: [List, number];
  follow?: [List, number];
  /** A shortest sentence of a nonterminal, or its start if it is cut. */
  sentence?: number[];
  cut?: boolean;
}

interface StateData {
  /** The kernel: rule, dot and lookaheads. */
  k: [number, number, List][];
  /** The closure, as pairs of a nonterminal and its list of lookaheads. */
  c?: List;
  /** The symbols that have a transition, and pairs of a symbol and an unusual target. */
  t?: List;
  u?: List;
  /** The keys on which it shifts, on which %nonassoc made an error, and on which it reduces each rule. */
  s?: List;
  e?: List;
  r?: [number, List][];
  d?: Decision[];
  /** The state before it on the way of its shortest input, or -1. */
  p: number;
}

interface Decision {
  token: number;
  rule: number;
  shiftLoses?: boolean;
  reduceLoses?: boolean;
  reason: string;
}

interface Conflict {
  id: number;
  /** The id of the first conflict of its diagnostic. */
  group: number;
  state: number;
  key: Key;
  new?: boolean;
  expected?: boolean;
  cause: 'ambiguous' | 'method' | 'lookahead' | 'unbounded' | 'precedence' | 'unknown';
  explanation?: string[];
  /** The competing actions, the default first. */
  sides: Side[];
}

interface Side {
  /** -1 for the shift. */
  rule: number;
  example?: Example;
  limit?: string;
}

interface Example {
  tokens: number[];
  dot: number;
  /** Real text for the tokens, before and after the dot. */
  text?: [string, string];
  /** The rules of its tree in preorder. */
  leftParse?: number[];
  overruled?: boolean;
}

interface ClassAnswer {
  name: string;
  holds: boolean | null;
  reason: string;
}

interface Fix {
  title: string;
  /** The lines that it changes, each after "+ " or "- ". */
  diff: string[];
}

/** The answer to any question but "model" and "stamp". An excuse says why the rest is missing. */
interface Answer {
  excuse?: string;
  classes?: ClassAnswer[];
  properties?: ClassAnswer[];
  svg?: string;
  fixes?: Fix[];
}

// The page's own types.

interface Action {
  kind: 'shift' | 'reduce' | 'accept' | 'error';
  /** The state after a shift, or the rule of a reduction. */
  to: number;
}

/** A derivation of the tokens from start up to end. */
interface Tree {
  symbol: number;
  /** -1 for a token. */
  rule: number;
  children: Tree[];
  start: number;
  end: number;
}

interface Stack {
  state: number;
  /** Both are absent at the bottom. */
  tree?: Tree;
  below?: Stack;
}

interface Configuration {
  stack: Stack;
  position: number;
}

interface Step extends Configuration {
  actions: Action[];
  /** The index of the action taken. */
  taken: number;
}

interface View {
  element: HTMLElement;
  /** Goes to the part of the view that a link names, or stays where it is for "". */
  show?(place: string): void;
}

/** A piece of a railroad diagram. The track enters at its left, with "up" above it and "down" below. */
interface Track {
  width: number;
  up: number;
  down: number;
  draw(x: number, y: number): Element[];
}

type Content = Node | string | number | false | undefined | Content[];
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };
