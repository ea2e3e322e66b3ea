-- Hides the differences between the LSP clients of Neovim 0.7 and later.
local defaults = require('lrls.defaults')
local files = require('lrls.files')

local M = {}

M.how_to_install = 'Put the lrls program from a release archive on PATH, '
  .. 'or run "go install ./cmd/lrls" in a clone of the lrls repository. See :help lrls-install.'

-- From 0.11 on, Neovim keeps the configuration and starts the server itself.
local native = vim.lsp.enable ~= nil

---@type table
local overrides = {}

--- Returns the configuration with the user's changes.
---@return table
function M.config()
  if native then
    return vim.lsp.config.lrls or defaults()
  end
  return vim.tbl_deep_extend('force', defaults(), { name = 'lrls' }, overrides)
end

--- Returns the program to run, or nil when the user connects by a function.
---@return string?
function M.program()
  local cmd = M.config().cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

--- Returns the lrls clients that have been initialized.
---@return table[]
function M.running()
  return vim.tbl_filter(function(client)
    return client.name == 'lrls'
  end, (vim.lsp.get_clients or vim.lsp.get_active_clients)())
end

--- Returns the lrls client that serves a buffer, if any does.
---@param buffer integer
---@return table?
function M.of(buffer)
  return vim.tbl_filter(function(client)
    return vim.lsp.buf_is_attached(buffer, client.id)
  end, M.running())[1]
end

--- Calls one of a client's functions, which are methods from Neovim 0.11 on.
---@param client table
---@param name string
---@param ... any
---@return any
function M.call(client, name, ...)
  if native then
    return client[name](client, ...)
  end
  return client[name](...)
end

--- Merges changes into the configuration, and tells running servers of new settings.
---@param changes table
function M.configure(changes)
  if native then
    vim.lsp.config('lrls', changes)
    vim.lsp.enable('lrls')
  else
    overrides = vim.tbl_deep_extend('force', overrides, changes)
  end
  if changes.settings then
    local settings = M.config().settings
    for _, client in ipairs(M.running()) do
      -- Neovim answers workspace/configuration from the first before 0.10, and from the second since.
      client.config.settings, client.settings = settings, settings
      client.rpc.notify('workspace/didChangeConfiguration', { settings = settings })
    end
  end
end

--- The client of each root, or of '' for files without one. Unlike running(), it has those still starting.
---@type table<string, integer>
local client_ids = {}

--- Attaches a buffer to the server of its root, which is started if need be.
---@param buffer integer
function M.attach(buffer)
  local file = vim.api.nvim_buf_get_name(buffer)
  if native or file == '' or vim.bo[buffer].buftype ~= '' then
    return
  end
  local config = M.config()
  config.root_dir = config.root_dir or files.root(file, config.root_markers)
  -- Neovim 0.7 neither sends the settings nor says that it can be asked for them.
  config.init_options = vim.tbl_deep_extend('keep', config.init_options, config.settings or {})
  config.capabilities = vim.tbl_deep_extend('keep', config.capabilities, vim.lsp.protocol.make_client_capabilities())
  local root = config.root_dir or ''
  local client = client_ids[root] and vim.lsp.get_client_by_id(client_ids[root])
  if not client or client.is_stopped() then
    client_ids[root] = vim.lsp.start_client(config)
  end
  if client_ids[root] then
    vim.lsp.buf_attach_client(buffer, client_ids[root])
  end
end

return M
