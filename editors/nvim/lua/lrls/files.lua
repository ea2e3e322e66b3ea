-- Which buffers are served, and from which root.
local M = {}

--- Reports whether a buffer of a served filetype is for lrls. Neovim calls .mly files "ocaml", like OCaml's own.
---@param buffer integer
---@return boolean
function M.is_ours(buffer)
  return vim.bo[buffer].filetype ~= 'ocaml' or vim.endswith(vim.api.nvim_buf_get_name(buffer), '.mly')
end

--- Returns the nearest folder above a file that holds a marker.
---@param file string
---@param markers string[]
---@return string?
function M.root(file, markers)
  local folder = vim.fn.fnamemodify(file, ':h')
  if folder == file then
    return nil
  end
  for _, marker in ipairs(markers) do
    if vim.fn.getftype(folder .. '/' .. marker) ~= '' then
      return folder
    end
  end
  return M.root(folder, markers)
end

return M
