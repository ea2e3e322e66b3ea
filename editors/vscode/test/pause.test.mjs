import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { importSource } from './harness/tools.mjs';

const { TypingPause } = await importSource('typing.ts');

const conflict = { severity: 1, code: 'shift-reduce', message: 'conflict' };
const error = { severity: 0, code: 'undefined-symbol', message: 'error' };
const hint = { severity: 3, code: 'unused-token', message: 'hint' };

function start(t, ...findings) {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const pause = new TypingPause();
  const editor = {
    delay: 1000,
    type(...published) {
      pause.edited(editor.delay);
      pause.publish(published, (shown) => (editor.shown = shown));
    },
  };
  pause.publish(findings, (shown) => (editor.shown = shown));
  return editor;
}

describe('diagnostics while typing', () => {
  it('shows everything in a file that was just opened', (t) => {
    assert.deepEqual(start(t, error, hint).shown, [error, hint]);
  });

  it('shows a new error only at the pause, and until then what it hides', (t) => {
    const editor = start(t, conflict);
    for (let key = 0; key < 3; key++) {
      editor.type(error);
      t.mock.timers.tick(999);
      assert.deepEqual(editor.shown, [conflict]);
    }
    t.mock.timers.tick(1);
    assert.deepEqual(editor.shown, [error]);
  });

  it('never shows an error that a later key mends', (t) => {
    const editor = start(t);
    editor.type(error);
    editor.type();
    t.mock.timers.tick(1000);
    assert.deepEqual(editor.shown, []);
  });

  it('does not let the broken %expect of a new conflict hold it back', (t) => {
    const editor = start(t);
    const mismatch = { severity: 0, code: 'expect-mismatch', message: 'expected 0' };
    editor.type(conflict, mismatch, hint);
    assert.deepEqual(editor.shown, [conflict, mismatch]);
  });

  it('holds nothing back once the delay is turned off', (t) => {
    const editor = start(t);
    editor.type(hint);
    editor.delay = 0;
    editor.type(error);
    assert.deepEqual(editor.shown, [error]);
  });

  it('shows a conflict and drops a mended error at once, before a new hint', (t) => {
    const editor = start(t, error);
    editor.type(conflict, hint);
    assert.deepEqual(editor.shown, [conflict]);
    t.mock.timers.tick(1000);
    assert.deepEqual(editor.shown, [conflict, hint]);
  });
});
