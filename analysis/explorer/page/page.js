// The frame of the page: its tabs, its history, and following the file.
import { automatonView } from './automaton.js';
import { conflictsView } from './conflicts.js';
import { badge, fill, h, note } from './dom.js';
import { ask, hostKind, setShownVersion, watchHost } from './host.js';
import { go } from './links.js';
import { cached, Model } from './model.js';
import { overviewView } from './overview.js';
import { parseView } from './parse.js';
import { railroadView } from './railroad.js';
import { tableView } from './table.js';

const tabs = [
  { name: 'overview', title: 'Overview', make: overviewView },
  { name: 'conflicts', title: 'Conflicts', make: conflictsView },
  { name: 'automaton', title: 'Automaton', make: automatonView, needsStates: true },
  { name: 'table', title: 'Table', make: tableView, needsStates: true },
  { name: 'parse', title: 'Parse', make: parseView, needsStates: true },
  { name: 'diagrams', title: 'Diagrams', make: railroadView },
];

class Page {
  /** @type {Model | undefined} the last version that had a table */
  model;
  /** @type {Map<string, View>} */
  views = new Map();
  /** The routes so far, of which the last is shown. */
  trail = [routeInAddress()];
  /** What the server last said of the file's version. */
  stamp = '';
  refreshing = false;
  refreshAgain = false;
  /** @type {string | undefined} the route to visit once the page has the version that it is about */
  wanted;

  back = h('button', { class: 'action', 'aria-label': 'Back', title: 'Back', onclick: () => this.goBack() }, '←');
  title = h('h1');
  buttons = tabs.map(({ name, title }) => h('button', { role: 'tab', id: `tab-${name}`, onclick: () => go(name) }, title));
  banner = h('div', { class: 'banner', role: 'alert' });
  main = h('main', { role: 'tabpanel' }, h('div', { class: 'page' }, note('Analysing…')));

  constructor() {
    const tablist = h('div', { role: 'tablist', onkeydown: (/** @type {KeyboardEvent} */ event) => this.moveTab(event) }, this.buttons);
    document.body.append(h('header', { class: 'top' }, hostKind === 'vscode' && this.back, tablist, this.title), this.banner, this.main);
    addEventListener('route', (event) => this.visit(/** @type {CustomEvent<string>} */ (event).detail));
    addEventListener('popstate', () => this.show(routeInAddress()));
    addEventListener('keydown', (event) => this.shortcut(event));
  }

  /** Asks for the file anew if it has changed, one question at a time. @param {string} [route] to visit then */
  async refresh(route) {
    this.wanted = route ?? this.wanted;
    this.refreshAgain = true;
    if (this.refreshing) {
      return;
    }
    for (this.refreshing = true; this.refreshAgain;) {
      this.refreshAgain = false;
      try {
        const stamp = /** @type {{version: number} | null | undefined} */ (await ask('stamp'));
        const data = stamp !== null && this.stamp !== String(JSON.stringify(stamp)) && (await ask('model'));
        if (data) {
          this.receive(/** @type {Summary | Data} */ (data), stamp?.version ?? 0);
          this.stamp = String(JSON.stringify(stamp));
        }
      } catch (error) {
        this.stamp = '';
        fill(this.banner, `This page is not following the file: ${error instanceof Error ? error.message : error}.`);
      }
    }
    this.refreshing = false;
    if (this.wanted) {
      this.visit(this.wanted);
      this.wanted = undefined;
    }
  }

  /** A version without a table leaves the last one in view. @param {Summary | Data} data @param {number} version */
  receive(data, version) {
    document.title = `${data.file} · lrls explorer`;
    fill(this.title, data.file, ' ', badge(data.dialect), badge(data.method));
    const hasTable = 'rules' in data;
    fill(this.banner, !hasTable && h('b', {}, this.model ? 'Showing the last version that could be analysed.' : 'This file cannot be analysed.'), data.errors.map((error) => h('div', {}, error)));
    if (hasTable) {
      const focused = document.activeElement?.id;
      setShownVersion(version);
      const first = !this.model;
      this.model = new Model(data);
      this.views.clear();
      fill(this.buttons[1], tabs[1].title, data.conflictCount > 0 && [' ', badge(data.conflictCount.toLocaleString('en'), 'alarming')]);
      // Numbers change with an edit, and each view knows better where it was.
      const route = this.trail[this.trail.length - 1];
      this.show(first ? route : route.split('/')[0]);
      if (focused && document.hasFocus()) {
        document.getElementById(focused)?.focus();
      }
    } else if (!this.model) {
      fill(this.main);
    }
  }

  /** @param {string} route */
  visit(route) {
    if (route !== this.trail.at(-1)) {
      this.trail.push(route);
      if (hostKind !== 'vscode') {
        history.pushState(null, '', `#${encodeURI(route)}`);
      }
    }
    this.show(route);
  }

  goBack() {
    this.trail.pop();
    this.show(this.trail[this.trail.length - 1]);
  }

  /** @param {string} route */
  show(route) {
    const { model } = this;
    const [name, ...place] = route.split('/');
    const tab = tabs.find((other) => other.name === name) ?? tabs[0];
    this.trail[this.trail.length - 1] = route;
    this.back.disabled = this.trail.length < 2;
    this.buttons.forEach((button, i) => {
      button.setAttribute('aria-selected', String(tabs[i] === tab));
      button.tabIndex = tabs[i] === tab ? 0 : -1;
    });
    if (model) {
      const view = cached(this.views, tab.name, () =>
        tab.needsStates && model.states.length === 0 ? { element: h('div', { class: 'page' }, note('This automaton is too large for the explorer.')) } : tab.make(model));
      if (view.element.parentNode !== this.main) {
        fill(this.main, view.element);
      }
      this.main.setAttribute('aria-labelledby', `tab-${tab.name}`);
      view.show?.(place.join('/'));
    }
  }

  /** @param {KeyboardEvent} event */
  moveTab(event) {
    const by = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[event.key];
    if (by) {
      this.pressTab((this.buttons.findIndex((button) => button === event.target) + by) % tabs.length);
    }
  }

  /** @param {number} index */
  pressTab(index) {
    this.buttons[index].focus();
    go(tabs[index].name);
  }

  /** @param {KeyboardEvent} event */
  shortcut(event) {
    const isTyping = event.target instanceof Element && event.target.matches('[type=text], [type=search], textarea, select');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    if (tabs[Number(event.key) - 1]) {
      this.pressTab(Number(event.key) - 1);
    } else if (event.key === '/') {
      event.preventDefault();
      /** @type {HTMLElement | null} */ (this.main.querySelector(':is([type=text], [type=search], textarea):not([hidden])'))?.focus();
    }
  }
}

function routeInAddress() {
  try {
    return decodeURI(location.hash.slice(1));
  } catch {
    return '';
  }
}

/** The script that Go joins from these files ends by calling this. */
export function startPage() {
  const page = new Page();
  watchHost((route) => void page.refresh(route));
  void page.refresh();
}
