local t = ...

-- Neovim opens an address itself from 0.10 on. Before that, the server starts $BROWSER.
local log = vim.fn.getcwd() .. '/opened'
vim.env.BROWSER = vim.fn.getcwd() .. '/browser'
vim.fn.writefile({ '#!/bin/sh', 'echo "$1" >' .. log }, vim.env.BROWSER)
vim.fn.setfperm(vim.env.BROWSER, 'rwx------')
vim.ui.open = function(address)
  vim.fn.writefile({ address }, log)
  return { wait = function() return { code = 0 } end }
end

local function opens(route)
  t.eventually(function() t.equal(vim.fn.readfile(log)[1]:match('^http://127%.0%.0%.1:.*#(.*)'), route) end)
  vim.fn.delete(log)
end

vim.fn.writefile({ 'E -> E + E | T', 'T -> T * T', '  | n' }, 'two.bnf')
vim.cmd('edit two.bnf')
t.wait_for_conflicts(2)

vim.fn.cursor(2, 6)
t.choose('in the explorer')
vim.lsp.buf.code_action()
opens('conflicts/1')

vim.fn.cursor(3, 5)
vim.cmd('LrlsExplore')
opens('diagrams/T')

vim.fn.cursor(1, 6)
vim.lsp.buf.hover()
t.eventually(function() t.contains(t.hover(), 'Show in the explorer') end)
t.type('<C-w>wgx')
opens('conflicts/0')
