package main

import (
	"runtime/debug"
	"testing"
)

func TestDescribeBuild(t *testing.T) {
	const hash = "0123456789abcdef0123456789abcdef01234567"
	for _, c := range []struct{ release, commit, module, revision, modified, want string }{
		{release: "v1.2.0", commit: hash, module: "(devel)", want: "v1.2.0 (commit 0123456789ab)"},
		{module: "v1.2.0", revision: hash, modified: "false", want: "v1.2.0 (commit 0123456789ab)"},
		{module: "v1.2.1-0.20260102030405-0123456789ab+dirty", revision: hash, modified: "true", want: "devel (commit 0123456789ab, modified)"},
		{module: "v0.0.0-20260102030405-0123456789ab", want: "devel (commit 0123456789ab)"},
		{module: "v1.2.0", want: "v1.2.0 (commit unknown)"},
		{module: "(devel)", want: "devel (commit unknown)"},
		{want: "devel (commit unknown)"},
	} {
		info := &debug.BuildInfo{
			Main:     debug.Module{Version: c.module},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: c.revision}, {Key: "vcs.modified", Value: c.modified}},
		}
		if got := describeBuild(c.release, c.commit, info); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
