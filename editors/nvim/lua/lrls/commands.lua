-- The ways into the explorer and the list of methods.
local client = require('lrls.client')

local M = {}

--- How long the list of methods waits for their counts, in milliseconds.
M.counting_time = 2000

--- Returns the server of a buffer, or else tells the user that it has none.
---@param buffer integer
---@return table?
local function server_of(buffer)
  local server = client.of(buffer)
  if not server then
    vim.notify('lrls: the server is not running for this buffer', vim.log.levels.WARN)
  end
  return server
end

---@param buffer integer
---@param command string
---@param argument any what follows the buffer's URI
local function execute(buffer, command, argument)
  local server = server_of(buffer)
  if server then
    local params = { command = command, arguments = { vim.uri_from_bufnr(buffer), argument } }
    client.call(server, 'request', 'workspace/executeCommand', params, function(failure)
      if failure then
        vim.notify('lrls: ' .. failure.message, vim.log.levels.ERROR)
      end
    end, buffer)
  end
end

--- Opens the explorer in a browser, at what is under the cursor.
function M.explore()
  local buffer = vim.api.nvim_get_current_buf()
  local server = server_of(buffer)
  if server then
    execute(buffer, 'lrls.openExplorerInBrowser', vim.lsp.util.make_position_params(0, server.offset_encoding).position)
  end
end

---@param reply table? the reply to lrls/counts, if it came in time
---@return string
local function describe(reply)
  if not reply then
    return 'not counted in time'
  elseif reply.err then
    return reply.err.message
  end
  local conflicts = reply.result.shiftReduce + reply.result.reduceReduce
  return ('%d conflict%s, %d states'):format(conflicts, conflicts == 1 and '' or 's', reply.result.states)
end

--- Lets the user choose a method from a list with each one's conflicts, and writes it into the file.
function M.pick_method()
  local buffer = vim.api.nvim_get_current_buf()
  local server = server_of(buffer)
  if not server then
    return
  end
  local function ask(request, method, patience)
    local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, method = method }
    return patience > 0 and client.call(server, 'request_sync', request, params, math.ceil(patience), buffer) or nil
  end

  local reply = ask('lrls/methods', nil, M.counting_time)
  if not reply or reply.err then
    vim.notify('lrls: ' .. (reply and reply.err.message or 'the server did not answer'), vim.log.levels.ERROR)
    return
  end
  local started = vim.fn.reltime()
  for _, item in ipairs(reply.result) do
    local left = M.counting_time - 1000 * vim.fn.reltimefloat(vim.fn.reltime(started))
    local counts = describe(ask('lrls/counts', item.method, left))
    item.label = ('%-8s %s%s'):format(item.method, counts, item.current and ' (current)' or '')
  end
  vim.ui.select(reply.result, { prompt = 'Method:', format_item = function(item) return item.label end }, function(item)
    if item and not item.current then
      execute(buffer, 'lrls.pickMethod', item.method)
    end
  end)
end

--- Makes gx and <CR> follow the link to the explorer, if the current window is a hover that has one.
local function map_hover_link()
  if vim.api.nvim_win_get_config(0).relative == '' then
    return
  end
  local grammar = vim.fn.winbufnr(vim.fn.winnr('#'))
  local link = '%(lrls:conflict/(%d+)/(%d+)%)'
  local text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')
  if not client.of(grammar) or not text:find(link) then
    return
  end
  for _, keys in ipairs({ 'gx', '<CR>' }) do
    vim.keymap.set('n', keys, function()
      local line, character = (vim.api.nvim_get_current_line() .. text):match(link)
      execute(grammar, 'lrls.showConflicts', { line = tonumber(line), character = tonumber(character) })
    end, { buffer = true, desc = 'Show the conflict in the explorer' })
  end
end

--- Defines the commands. It may be called again.
function M.define()
  vim.api.nvim_create_user_command('LrlsExplore', M.explore, { desc = 'Open the explorer at the cursor' })
  vim.api.nvim_create_user_command('LrlsMethod', M.pick_method, { desc = 'Pick the method that builds the table' })
  vim.lsp.commands['lrls.pickMethod'] = M.pick_method -- the code lens
  vim.api.nvim_create_autocmd('WinEnter', {
    group = vim.api.nvim_create_augroup('lrls.hover', { clear = true }),
    callback = map_hover_link,
  })
end

return M
