local t = ...

-- Neovim ends no line at a CR in a file that has LFs.
vim.fn.writefile({ '# one\r# two', 'S  ->  S + S|a' }, 'stray.bnf')
vim.cmd('edit stray.bnf')
t.equal(t.wait_for_conflicts(1)[1].lnum, 1)
local format = vim.lsp.buf.format or vim.lsp.buf.formatting
format({})
t.eventually(function() t.equal(t.text(), '# one\r# two\nS -> S + S | a') end)
