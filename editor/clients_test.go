package editor_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// need skips a test whose tool is absent, but never in CI.
func need(t *testing.T, what string, err error) {
	t.Helper()
	if err != nil && (os.Getenv("CI") == "true" || os.Getenv("PORTICO_REQUIRE_TOOLS") != "") {
		t.Fatalf("this needs %s: %v", what, err)
	} else if err != nil {
		t.Skipf("this needs %s", what)
	}
}

func run(t *testing.T, folder string, environment []string, program string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, program, args...)
	command.Dir, command.Env = folder, append(os.Environ(), environment...)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, output)
	}
	return string(output)
}

func TestClients(t *testing.T) {
	here, _ := os.Getwd()
	bin := t.TempDir()
	_, noNeovim := exec.LookPath("nvim")
	_, noPackages := os.Stat("vscode/node_modules")
	if noNeovim == nil || noPackages == nil {
		run(t, "..", nil, "go", "build", "-o", bin, "./cmd/portico")
	}
	t.Run("Neovim", func(t *testing.T) {
		need(t, "Neovim", noNeovim)
		home := t.TempDir()
		environment := []string{
			"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH"), "EDITOR_FILES=" + here,
			"XDG_CACHE_HOME=" + home, "XDG_STATE_HOME=" + home, "XDG_DATA_HOME=" + home,
		}
		output := run(t, t.TempDir(), environment, "nvim", "--headless", "--clean", "-n",
			"--cmd", "lua vim.opt.runtimepath:prepend(vim.env.EDITOR_FILES .. '/vim')", "-c", "lua dofile(vim.env.EDITOR_FILES .. '/testdata/neovim.lua')")
		if !strings.Contains(output, "all done") {
			t.Error(output)
		}
	})
	t.Run("VSCode", func(t *testing.T) {
		need(t, "`npm ci` in editor/vscode", noPackages)
		run(t, "vscode", []string{"PORTICO=" + filepath.Join(bin, "portico")}, "npm", "test")
	})
}
