package main

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/portico-lang/portico/cmd/internal/reference"
	"github.com/portico-lang/portico/cmd/internal/starter"
	"github.com/portico-lang/portico/stdlib"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish,powershell" help:"bash, zsh, fish or powershell."`
}

// Each script asks `portico complete` what may follow the finished words, and leaves the matching, and files, to its shell.
var completionScripts = map[string]string{
	"bash": `_portico() {
  local word current=${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  while IFS= read -r word; do
    if [[ $word == "$current"* && ($word != -* || $current == -*) ]]; then COMPREPLY+=("$word"); fi
  done < <(portico complete "${COMP_WORDS[@]:0:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F _portico portico
`,
	"zsh": `#compdef portico
_portico() {
  local -a found=(${(f)"$(portico complete "${(@)words[1,CURRENT-1]}" 2>/dev/null)"})
  [[ $PREFIX == -* ]] || found=(${found:#-*})
  compadd -a found || _files
}
compdef _portico portico
`,
	"fish": `complete -c portico -a '(portico complete (commandline -opc) 2>/dev/null)'
`,
	"powershell": `Register-ArgumentCompleter -Native -CommandName portico -ScriptBlock {
  param($current, $line, $cursor)
  $finished = @($line.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
  portico complete @finished | Where-Object { $_.StartsWith($current) -and ($current -or -not $_.StartsWith('-')) }
}
`,
}

func (c *completionCommand) execute(_ context.Context, out streams) exitCode {
	_, err := io.WriteString(out.stdout, completionScripts[c.Shell])
	return out.finish(exitOK, err)
}

// completeCommand serves the completion scripts, from the same description as --help.
type completeCommand struct {
	Words []string `arg:""` // from the program's name on
}

func (c *completeCommand) execute(_ context.Context, out streams) exitCode {
	_, err := io.WriteString(out.stdout, strings.Join(append(nextWords(c.Words[1:]), ""), "\n"))
	return out.finish(exitOK, err)
}

func nextWords(typed []string) (words []string) {
	all := kong.Must(&commands{}).Model.Children
	if len(typed) == 0 {
		for _, command := range all {
			if !command.Hidden {
				words = append(words, command.Name)
			}
		}
		return append(words, "--help")
	}
	i := slices.IndexFunc(all, func(command *kong.Node) bool { return command.Name == typed[0] })
	if i < 0 {
		return nil
	}
	for _, flag := range all[i].Flags {
		if last := typed[len(typed)-1]; !flag.IsBool() && (last == "--"+flag.Name || last == "-"+string(flag.Short)) {
			return choicesOf(flag.Value)
		}
		words = append(words, "--"+flag.Name)
	}
	switch {
	case len(typed) > 1:
	case typed[0] == "init":
		words = append(words, starter.Names()...)
	case typed[0] == "doc":
		entries, _ := reference.Entries(stdlib.Library()) // `doc` itself reports the error
		words = slices.Concat(words, reference.Names(entries), stdlib.Library().ModuleNames())
	case len(all[i].Positional) > 0:
		words = append(words, choicesOf(all[i].Positional[0])...)
	}
	return append(words, "--help")
}

func choicesOf(v *kong.Value) []string {
	return strings.FieldsFunc(v.Enum, func(r rune) bool { return r == ',' })
}
