// Release builds benchgen's archives. Run it from the project's root:
//
//	go run ./internal/release -version v1.0.0 [-o dist] [OS/ARCH ...]
package main

import (
	"bytes"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

var usualTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}

func main() {
	log.SetFlags(0)
	version := flag.String("version", "dev", "the version to name")
	dir := flag.String("o", "dist", "the folder for the archives")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = usualTargets
	}
	for _, target := range targets {
		path, err := release(*version, target, *dir)
		if err != nil {
			log.Fatalf("%s: %v", target, err)
		}
		fmt.Println(path)
	}
}

func release(version, target, dir string) (string, error) {
	system, processor, _ := strings.Cut(target, "/")
	environment := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	command, extension, pack := "benchgen", ".tar.gz", packTar
	if system == "windows" {
		command, extension, pack = "benchgen.exe", ".zip", packZip
	}
	binary, err := compile(environment, version)
	if err != nil {
		return "", err
	}
	notices, err := thirdPartyLicences(environment)
	if err != nil {
		return "", err
	}
	files, err := readAll("LICENSE", "README.md", "docs", "fixtures")
	if err != nil {
		return "", err
	}
	name := fmt.Sprintf("benchgen-%s-%s-%s", version, system, processor)
	var archive bytes.Buffer
	if err := pack(&archive, name, append(files, file{command, binary, 0o755}, file{"THIRD-PARTY.txt", notices, 0o644})); err != nil {
		return "", err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	path := filepath.Join(dir, name+extension)
	return path, os.WriteFile(path, archive.Bytes(), 0o666)
}

func goCommand(environment []string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), environment...), os.Stderr
	out, err := cmd.Output()
	return strings.TrimSpace(string(out)), err
}

func compile(environment []string, version string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "benchgen-release")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	path := filepath.Join(scratch, "benchgen")
	if _, err := goCommand(environment, "build", "-trimpath", "-ldflags=-s -w -X main.version="+version, "-o", path, "./cmd/benchgen"); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// thirdPartyLicences gathers those of the modules in the binary, which their terms ask to be passed on with it.
func thirdPartyLicences(environment []string) ([]byte, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
	list, err := goCommand(environment, "list", "-deps", "-f", format, "./cmd/benchgen")
	if err != nil {
		return nil, err
	}
	root, err := goCommand(nil, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	var notices []byte
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq("Go "+root+"\n"+list, "\n"))) {
		module, dir, _ := strings.Cut(line, " ")
		names, err := fs.Glob(os.DirFS(dir), "[LC][IO][CP][EY]*") // LICENSE, LICENCE or COPYING
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			text, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				return nil, err
			}
			notices = fmt.Appendf(notices, "== %s\n\n%s\n", module, text)
		}
	}
	return notices, nil
}

func readAll(roots ...string) (files []file, err error) {
	for _, root := range roots {
		err = fs.WalkDir(os.DirFS("."), root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := os.ReadFile(name)
			files = append(files, file{name, data, 0o644})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}
