local client = require('lrls.client')
local files = require('lrls.files')

local M = {}

--- The missing program that the user was last told of, so that each buffer does not repeat it.
---@type string?
local reported

---@param buffer integer
local function serve(buffer)
  if not vim.tbl_contains(client.config().filetypes, vim.bo[buffer].filetype) or not files.is_ours(buffer) then
    return
  end
  local program = client.program()
  if not program or vim.fn.executable(program) == 1 then
    client.attach(buffer)
  elseif reported ~= program then
    reported = program
    vim.notify(('lrls: cannot run "%s". %s'):format(program, client.how_to_install), vim.log.levels.WARN)
  end
end

--- Runs lrls for grammar buffers. Each call adds to the configuration of the calls before it.
---@param config? table fields of an LSP client's configuration, such as cmd, settings and on_attach
function M.setup(config)
  client.configure(config or {})
  require('lrls.commands').define()
  vim.api.nvim_create_autocmd('FileType', {
    group = vim.api.nvim_create_augroup('lrls', { clear = true }),
    callback = function(event)
      serve(event.buf)
    end,
  })
  -- A plugin manager may load the plugin late. Wait for the user's own call, which may come right after.
  vim.schedule(function()
    for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
      if vim.api.nvim_buf_is_loaded(buffer) then
        serve(buffer)
      end
    end
  end)
end

return M
