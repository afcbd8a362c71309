package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
)

type versionCommand struct{}

func (*versionCommand) execute(_ context.Context, out streams) exitCode {
	_, err := fmt.Fprintf(out.stdout, "portico %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return out.finish(exitOK, err)
}

// version is the tag or the commit that the Go toolchain built.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
