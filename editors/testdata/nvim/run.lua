-- Runs the test script that $SCRIPT names, passing it these helpers, and quits.
local t = {}

function t.equal(got, want)
  assert(vim.deep_equal(got, want), ('got %s, want %s'):format(vim.inspect(got), vim.inspect(want)))
end

function t.contains(text, part)
  assert(text:find(part, 1, true), ('%q is not in:\n%s'):format(part, text))
end

-- Repeats a check until it stops failing.
function t.eventually(check)
  if not vim.wait(tonumber(vim.env.LRLS_PATIENCE) or 60000, function() return (pcall(check)) end, 20) then
    check()
  end
end

function t.type(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'tx', false)
end

function t.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), '\n')
end

function t.hover()
  return t.text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
end

-- Makes the next list choose its one entry that holds a text. Returns a table that gets the prompt and the labels.
function t.choose(part)
  local asked = {}
  vim.ui.select = function(items, options, choose)
    asked.prompt, asked.labels = options.prompt, vim.tbl_map(options.format_item, items)
    local found = vim.tbl_filter(function(item) return options.format_item(item):find(part, 1, true) end, items)
    assert(#found == 1, ('%q is not once in %s'):format(part, vim.inspect(asked.labels)))
    choose(found[1])
  end
  return asked
end

function t.conflicts()
  return vim.tbl_filter(function(diagnostic)
    return diagnostic.message:find('reduce conflict')
  end, vim.diagnostic.get(0))
end

function t.wait_for_conflicts(count)
  t.eventually(function() t.equal(#t.conflicts(), count) end)
  return t.conflicts()
end

local ok, failure = xpcall(assert(loadfile(vim.env.SCRIPT)), debug.traceback, t)
if ok and vim.v.errmsg ~= '' then
  ok, failure = false, vim.v.errmsg
end
io.stderr:write('\n', ok and 'script passed' or failure, '\n')
vim.cmd(ok and 'qall!' or 'cquit')
