local t = ...

require('lrls').setup({
  on_attach = function(_, buffer) vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc' end,
})
vim.cmd('edit statements.y')
t.wait_for_conflicts(1)

local renamed = t.text():gsub('expression', 'term')
vim.fn.search('^expression')
vim.lsp.buf.rename('term')
t.eventually(function() t.equal(t.text(), renamed) end)

-- Completion arrives while Neovim waits in Insert mode, so the keys that leave it are sent then.
local timer = vim.loop.new_timer()
local deadline = vim.loop.now() + 60000
timer:start(20, 20, vim.schedule_wrap(function()
  if timer:is_active() and (vim.api.nvim_get_current_line():find('PRINT') or vim.loop.now() > deadline) then
    timer:stop()
    vim.api.nvim_input('<Esc>')
  end
end))
vim.fn.search('^term')
vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes('o| PRI<C-x><C-o>', true, false, true), 'tx!', false)
t.equal(vim.trim(vim.api.nvim_get_current_line()), '| PRINT')
