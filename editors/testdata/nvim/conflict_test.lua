local t = ...

vim.cmd('edit assignment.bnf')
local conflict = t.wait_for_conflicts(1)[1]
t.equal({ conflict.lnum, conflict.col, conflict.end_col }, { 3, 5, 6 })
-- Neovim shows only the first line beside the text.
local headline = vim.split(conflict.message, '\n')[1]
t.contains(headline, 'shift/reduce')
t.contains(headline, 'a • = a')

vim.fn.cursor(2, 6)
vim.lsp.buf.hover()
t.eventually(function()
  local hover = t.hover()
  t.contains(hover, 'FIRST')
  t.contains(hover, 'FOLLOW')
end)

vim.lsp.buf.definition()
t.eventually(function() t.equal(vim.api.nvim_win_get_cursor(0), { 3, 0 }) end)

t.choose('Switch to LALR(1)')
vim.fn.cursor(4, 6)
vim.lsp.buf.code_action()
t.wait_for_conflicts(0)
t.contains(t.text(), 'lrls: method=lalr1')

t.type('GoS -> S + S<Esc>')
conflict = t.wait_for_conflicts(1)[1]
t.equal(conflict.lnum, vim.fn.line('$') - 1)
t.contains(conflict.message, '• +')
