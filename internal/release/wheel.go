package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// wheelPlatforms holds Python's tags for each target. The command is linked statically, so it suits any C library;
// Go 1.26 needs macOS 12.
var wheelPlatforms = map[string]string{
	"linux/amd64":   "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
	"linux/arm64":   "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
	"darwin/amd64":  "macosx_12_0_x86_64",
	"darwin/arm64":  "macosx_12_0_arm64",
	"windows/amd64": "win_amd64",
	"windows/arm64": "win_arm64",
}

func usualPython() string {
	if runtime.GOOS == "windows" {
		return "python"
	}
	return "python3"
}

// writeWheel has pip build the wheel around a compiled program, by the same pyproject.toml as an installation from git.
func (r release) writeWheel(platform string, program []file) (string, error) {
	scratch, err := os.MkdirTemp("", "benchgen-wheel")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	files, wheels := filepath.Join(scratch, "files"), filepath.Join(scratch, "wheels")
	if err := writeAll(files, program...); err != nil {
		return "", err
	}
	pip := exec.Command(r.python, "-m", "pip", "wheel", "--quiet", "--disable-pip-version-check", "--no-deps", "--wheel-dir", wheels, ".")
	pip.Env = append(os.Environ(), "BENCHGEN_WHEEL_FILES="+files, "BENCHGEN_WHEEL_PLATFORM="+platform, "BENCHGEN_WHEEL_VERSION="+r.version)
	pip.Stdout, pip.Stderr = os.Stderr, os.Stderr
	if err := pip.Run(); err != nil {
		return "", fmt.Errorf("the wheel needs Python 3.10 or later with pip: %w\nName one with -python, or leave the wheels out with -python=", err)
	}
	built, err := os.ReadDir(wheels)
	if err != nil {
		return "", err
	} else if len(built) != 1 {
		return "", fmt.Errorf("pip wrote %d files in place of one wheel", len(built))
	}
	name := built[0].Name()
	data, err := os.ReadFile(filepath.Join(wheels, name))
	if err != nil {
		return "", err
	}
	return filepath.Join(r.dir, name), writeAll(r.dir, file{name, data, 0o666})
}
