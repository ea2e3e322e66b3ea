local t = ...

local program = vim.fn.exepath('lrls')
vim.env.PATH = ''
local notes = {}
vim.notify = function(note) table.insert(notes, note) end

local function health()
  vim.cmd('checkhealth lrls')
  local report = t.text()
  vim.cmd('bwipeout')
  return report
end

vim.cmd('edit words.y')
vim.cmd('edit assignment.bnf')
t.equal(#notes, 1)
t.contains(notes[1], 'go install ./cmd/lrls')
t.contains(health(), 'cannot run "lrls"')

-- What a plugin manager's build step does.
local bin = vim.fn.fnamemodify(vim.api.nvim_get_runtime_file('lsp/lrls.lua', false)[1], ':h:h') .. '/bin'
vim.fn.mkdir(bin)
assert(vim.loop.fs_copyfile(program, bin .. '/lrls'))
require('lrls').setup({ cmd = dofile(bin .. '/../lsp/lrls.lua').cmd })
t.wait_for_conflicts(1)
local report = health()
t.contains(report, bin .. '/lrls')
t.contains(report, 'servers running: 1')
assert(not report:find('ERROR'), report)
