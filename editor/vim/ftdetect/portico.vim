autocmd BufNewFile,BufRead *.portico setfiletype portico
