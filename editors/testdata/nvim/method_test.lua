local t = ...

require('lrls.commands').counting_time = 60000
vim.cmd('edit assignment.bnf')
t.wait_for_conflicts(1)

local asked = t.choose('LALR(1)')
vim.cmd('LrlsMethod')
t.equal(asked.prompt, 'Method:')
t.equal(asked.labels[2], 'SLR(1)   1 conflict, 10 states (current)')
t.equal(asked.labels[3], 'LALR(1)  0 conflicts, 10 states')
t.wait_for_conflicts(0)
t.contains(t.text(), 'lrls: method=lalr1')
