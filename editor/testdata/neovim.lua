-- Neovim's own client drives the server, with the files of editor/vim on its path.
local function await(what, holds)
  assert(vim.wait(60000, holds, 20), 'timed out waiting for ' .. what .. ': ' .. vim.inspect(vim.diagnostic.get(0)))
end

local function line(n) return vim.fn.getline(n) end

local function ask(method, row, word, more)
  vim.api.nvim_win_set_cursor(0, { row, line(row):find(word, 1, true) - 1 })
  local parameters = vim.tbl_extend('force', vim.lsp.util.make_position_params(), vim.lsp.util.make_range_params(), more or {})
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, parameters, 60000)))
  return assert(answer.result, method .. ': ' .. vim.inspect(answer))
end

local function run()
  vim.fn.writefile({ 'import nec15', 'let φ = 2 cm² * 280 kg/cm2', 'check   φ <= 1 kgf, "small"', 'show nec15.live_load' }, 'a.portico')
  vim.cmd('filetype plugin indent on | syntax on | edit a.portico')
  local function syntax(row, word) return vim.fn.synIDattr(vim.fn.synID(row, line(row):find(word, 1, true), 1), 'name') end
  assert(syntax(2, 'kg/') == 'porticoUnit' and syntax(2, 'let') == 'porticoKeyword' and syntax(3, 'check') == 'porticoStatement', 'highlighting')

  await('the error', function() return #vim.diagnostic.get(0) == 1 end)
  local fault = vim.diagnostic.get(0)[1]
  assert(line(2):sub(fault.col + 1, fault.end_col) == 'kg/cm2', vim.inspect(fault))
  vim.lsp.util.apply_workspace_edit(ask('codeAction', 2, 'kg/', { context = { diagnostics = {} } })[1].edit, 'utf-16')
  assert(line(2) == 'let φ = 2 cm² * 280 kgf/cm2', line(2))

  vim.cmd('write')
  await('the failed check', function()
    local first = vim.diagnostic.get(0)[1]
    return first and first.lnum == 2 and first.message:find('FAIL: small')
  end)
  local hover = ask('hover', 3, 'φ').contents.value
  assert(hover:find('5.492 kN', 1, true), hover) -- 560 kgf

  vim.lsp.util.apply_text_edits(ask('formatting', 1, 'import'), vim.api.nvim_get_current_buf(), 'utf-16')
  vim.lsp.util.apply_workspace_edit(ask('rename', 3, 'φ', { newName = 'año' }), 'utf-16')
  assert(line(3) == 'check año <= 1 kgf, "small"', line(3))

  vim.cmd('write')
  vim.lsp.util.jump_to_location(ask('definition', 4, 'live_load'), 'utf-16')
  assert(vim.fn.expand('%:t') == 'nec15.portico' and vim.fn.expand('<cword>') == 'live_load', vim.fn.expand('%'))
end

local ok, failure = pcall(run)
io.stdout:write(ok and 'all done\n' or tostring(failure) .. '\n')
vim.cmd(ok and 'qall!' or 'cquit!')
