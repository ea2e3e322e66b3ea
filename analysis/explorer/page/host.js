// Asks the page's questions of whatever is behind it: VS Code, the server, or the file itself.
/* global acquireVsCodeApi */

/** "vscode", "browser" or "file". */
export const hostKind = document.documentElement.dataset.host;

/** How often a browser asks whether the file has changed, in milliseconds. */
const pollInterval = 700;

const vscodeApi = hostKind === 'vscode' ? acquireVsCodeApi() : undefined;
const storedAnswers = JSON.parse(document.getElementById('answers')?.textContent ?? '{}');

/** @type {Map<number, (reply: {answer?: unknown, error?: string}) => void>} */
const awaited = new Map();
let lastQuestionId = 0;

/** The version of the file whose numbers the questions use. */
let shownVersion = 0;

/** @param {number} version */
export function setShownVersion(version) {
  shownVersion = version;
}

/**
 * Resolves to null if an edit came first, and to undefined if a file lacks the answer.
 * @param {string} question
 * @returns {Promise<unknown>}
 */
export async function ask(question) {
  if (hostKind === 'file') {
    return storedAnswers[question];
  }
  const message = { id: ++lastQuestionId, question, version: shownVersion };
  if (!vscodeApi) {
    const response = await fetch(location.pathname + location.search, { method: 'POST', body: JSON.stringify(message) }).catch(() => {
      throw new Error('the editor has closed');
    });
    if (!response.ok) {
      throw new Error((await response.text()).trim());
    }
    return response.json();
  }
  return new Promise((resolve, reject) => {
    awaited.set(message.id, ({ answer, error }) => (error === undefined ? resolve(answer) : reject(new Error(error))));
    vscodeApi.postMessage(message);
  });
}

/** Like ask, but a failure is an excuse. @param {string} question @returns {Promise<Answer | undefined>} */
export function askOrExcuse(question) {
  return ask(question).then(
    (answer) => (answer === null ? { excuse: 'the file has changed' } : /** @type {Answer | undefined} */ (answer)),
    (error) => ({ excuse: error.message }),
  );
}

/**
 * Calls back whenever the file may have changed, with a route if the editor wants that shown.
 * @param {(route?: string) => void} changed
 */
export function watchHost(changed) {
  if (hostKind === 'browser') {
    setInterval(() => document.hidden || changed(), pollInterval);
  } else if (vscodeApi) {
    addEventListener('message', ({ data }) => {
      if (data.changed || data.route) {
        changed(data.route);
      }
      awaited.get(data.id)?.(data);
      awaited.delete(data.id);
    });
  }
}

/**
 * Shows a rule or a symbol in the editor, if there is one beside the page.
 * @param {'rule' | 'symbol'} kind
 * @param {number} id
 */
export function reveal(kind, id) {
  if (vscodeApi) {
    void askOrExcuse(`locate/${kind}/${id}`);
  }
}
