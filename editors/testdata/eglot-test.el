;;; eglot-test.el --- Runs the configuration in docs/editors.md  -*- lexical-binding: t -*-

(require 'eglot)

(defun wait-for-conflict (file lookahead)
  "Open FILE and wait for a shift/reduce conflict on LOOKAHEAD."
  (find-file file)
  ;; Eglot connects after the current command, and a batch run has none.
  (run-hooks 'post-command-hook)
  (with-timeout (60 (error "No conflict in %s" file))
    (while (not (seq-some (lambda (diagnostic)
                            (string-match-p (concat "shift/reduce.*" lookahead) (flymake-diagnostic-text diagnostic)))
                          (flymake-diagnostics)))
      (accept-process-output nil 0.1)
      (flymake-start))))

(wait-for-conflict "statements.y" "ELSE")
(wait-for-conflict "assignment.bnf" "=")

(search-forward "S -> ")
(let ((hover (jsonrpc-request (eglot-current-server) :textDocument/hover (eglot--TextDocumentPositionParams))))
  (unless (string-match-p "FOLLOW" (format "%S" hover))
    (error "The hover has no FOLLOW set: %S" hover)))

(message "script passed")
