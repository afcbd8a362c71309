package main

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"runtime"
	"runtime/debug"
)

type versionCommand struct{}

func (*versionCommand) execute(_ context.Context, out streams) exitCode {
	_, err := fmt.Fprintf(out.stdout, "portico %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return out.finish(exitOK, err)
}

// A release sets these with the linker's -X.
var release, commit string

// version names this build and its commit. Reports carry it too.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = &debug.BuildInfo{}
	}
	return describeBuild(release, commit, info)
}

// pseudoVersion matches what Go calls a commit that has no tag.
var pseudoVersion = regexp.MustCompile(`[-.]\d{14}-([0-9a-f]{12})(\+dirty)?$`)

func describeBuild(release, commit string, info *debug.BuildInfo) string {
	stamped := map[string]string{}
	for _, setting := range info.Settings {
		stamped[setting.Key] = setting.Value
	}
	name, commit := info.Main.Version, cmp.Or(commit, stamped["vcs.revision"])
	if match := pseudoVersion.FindStringSubmatch(name); match != nil {
		name, commit = "", cmp.Or(commit, match[1])
	} else if name == "(devel)" {
		name = ""
	}
	state := ""
	if stamped["vcs.modified"] == "true" {
		state = ", modified"
	}
	return fmt.Sprintf("%s (commit %.12s%s)", cmp.Or(release, name, "devel"), cmp.Or(commit, "unknown"), state)
}
