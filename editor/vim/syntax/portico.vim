scriptencoding utf-8
if exists('b:current_syntax')
  finish
endif

syntax match porticoKeyword /\<\%(let\|fn\|if\|else\|for\|in\|and\|or\|not\)\>/
syntax match porticoKeyword /\<as\>/ nextgroup=porticoUnit skipwhite
syntax keyword porticoConstant true false none
syntax match porticoCall /\<\%(\%(fn\|if\|in\|and\|or\|not\)\>\)\@!\K\k*\ze(/
syntax match porticoArgument /\<\K\k*\ze\s*:/
" These are keywords at the start of a statement alone.
syntax match porticoStatement /\%(^\s*\|{\s*\)\@<=\%(units\|import\|param\|material\|section\|code\|frame\|export\)\ze\s\+\%(\K\|"\)/
syntax match porticoStatement /\%(^\s*\|{\s*\)\@<=\%(check\|show\|note\)\>\ze\s*[^ #}.*/^<>=+:,)]/
syntax match porticoNumber /\<\d\+\%(\.\d\+\)\?\%([eE][+-]\?\d\+\)\?/ nextgroup=porticoUnit skipwhite
syntax match porticoUnit /\%(\%(let\|fn\|if\|else\|for\|and\|or\|not\|as\|true\|false\|none\)\>\)\@![[:alpha:]%°][[:alnum:]²³⁴]*\%(\^-\?\d\+\|[*/·]\a[[:alnum:]²³⁴]*\)*/ contained
syntax region porticoString start=/"/ end=/"\|$/ contains=porticoBrace,porticoValue
syntax region porticoString start=/"""/ end=/"""/ contains=porticoBrace,porticoValue
syntax region porticoValue matchgroup=Special start=/{/ end=/}/ oneline contained contains=TOP
syntax match porticoBrace /{{/ contained
syntax match porticoComment /#.*/ contains=@Spell
syntax match porticoDoc /^\s*###\@!.*/ contains=@Spell
syntax sync fromstart

highlight default link porticoKeyword Keyword
highlight default link porticoStatement Statement
highlight default link porticoConstant Constant
highlight default link porticoCall Function
highlight default link porticoArgument Identifier
highlight default link porticoNumber Number
highlight default link porticoUnit Type
highlight default link porticoString String
highlight default link porticoBrace SpecialChar
highlight default link porticoComment Comment
highlight default link porticoDoc SpecialComment

let b:current_syntax = 'portico'
