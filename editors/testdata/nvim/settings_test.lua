local t = ...

require('lrls').setup({ settings = { lrls = { method = 'lr0' } } })
vim.cmd('edit assignment.bnf')
t.eventually(function() t.contains(t.conflicts()[1].message, 'LR(0)') end)

require('lrls').setup({ settings = { lrls = { method = 'lalr1' } } })
t.wait_for_conflicts(0)

vim.cmd('edit statements.y')
t.wait_for_conflicts(1)
t.equal(#require('lrls.client').running(), 1)
