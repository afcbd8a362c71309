// Portico analyzes and checks a building that is written as text.
// docs/commands.md describes its commands.
package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/portico-lang/portico/lang"
)

// commands is the command line. Each command has a file of its own.
type commands struct {
	Run        runCommand        `cmd:"" help:"Run a script and print its results and checks."`
	Watch      watchCommand      `cmd:"" help:"Run a script again on every save, and say what moved."`
	Report     reportCommand     `cmd:"" help:"Write the calculation report as .html, .pdf, .xlsx or .md."`
	Vet        vetCommand        `cmd:"" help:"Find errors of syntax and names without running anything."`
	Explain    explainCommand    `cmd:"" help:"Unfold one value to its formulas, clauses and inputs."`
	Import     importCommand     `cmd:"" help:"Write a script from an ETABS or SAP2000 model, or a DXF drawing."`
	Export     exportCommand     `cmd:"" help:"Write a model for OpenSees or as DXF, or results as CSV."`
	Fmt        fmtCommand        `cmd:"" help:"Put scripts in the canonical layout."`
	Diff       diffCommand       `cmd:"" help:"Say what changed in the model and its results between two scripts or git revisions."`
	Init       initCommand       `cmd:"" help:"Write a first script for a country's seismic code."`
	Doc        docCommand        `cmd:"" help:"Print the reference of a built-in, a type or a standard module."`
	Completion completionCommand `cmd:"" help:"Print the script that completes commands in a shell."`
	Complete   completeCommand   `cmd:"" hidden:"" passthrough:""`
	Lsp        lspCommand        `cmd:"" help:"Serve an editor over standard input and output."`
	Version    versionCommand    `cmd:"" help:"Print the version and its commit."`
}

type command interface {
	execute(ctx context.Context, out streams) exitCode
}

type exitCode int

const (
	exitOK          exitCode = 0
	exitFailedCheck exitCode = 1
	exitError       exitCode = 2
	exitInterrupted exitCode = 130 // as shells report Ctrl-C
)

func main() {
	collectLater()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	out := streams{os.Stdout, os.Stderr}
	go func() {
		os.Exit(int(formatFlags{JSON: slices.Contains(os.Args, "--json")}.refuse(out, "", awaitMemoryLimit())))
	}()
	os.Exit(int(execute(ctx, os.Args[1:], out)))
}

type streams struct{ stdout, stderr io.Writer }

func execute(ctx context.Context, args []string, out streams) exitCode {
	helped := false
	parser := kong.Must(&commands{}, kong.Name("portico"),
		kong.Description("Seismic analysis and design of buildings that are written as text."),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Writers(out.stdout, out.stderr), kong.Exit(func(int) { helped = true }))
	parsed, err := parser.Parse(args)
	if helped {
		return exitOK
	} else if err != nil {
		fault := lang.Errorf(lang.Span{}, "%v", err).WithHelp("see `portico --help` and `portico COMMAND --help`")
		return formatFlags{JSON: slices.Contains(args, "--json")}.refuse(out, "", fault)
	}
	return parsed.Selected().Target.Addr().Interface().(command).execute(ctx, out)
}
