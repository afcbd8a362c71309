local M = {}

local clients = {} -- by project folder

local function project_of(file)
  local folder = vim.fn.fnamemodify(file, ':p:h')
  local at = folder
  while at ~= vim.fn.fnamemodify(at, ':h') do
    if vim.fn.getftype(at .. '/.git') ~= '' then
      return at
    end
    at = vim.fn.fnamemodify(at, ':h')
  end
  return folder
end

-- Attaches the current buffer to its project's server, which g:portico_command starts.
function M.attach()
  local command, file = vim.g.portico_command or { 'portico', 'lsp' }, vim.api.nvim_buf_get_name(0)
  if file == '' or vim.fn.executable(command[1]) == 0 then
    return
  end
  local root = project_of(file)
  local config = { name = 'portico', cmd = command, root_dir = root }
  vim.bo.omnifunc = 'v:lua.vim.lsp.omnifunc'
  if vim.lsp.start then -- from Neovim 0.8
    vim.lsp.start(config)
    return
  end
  if not clients[root] or vim.lsp.client_is_stopped(clients[root]) then
    clients[root] = vim.lsp.start_client(config)
  end
  vim.lsp.buf_attach_client(0, clients[root])
end

return M
