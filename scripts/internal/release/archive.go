package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"
	"time"
)

// A file has only what an archive keeps: no owner, time or umask of this machine.
type file struct {
	path       string // with slashes
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

func save(folder string, files ...file) (err error) {
	for _, f := range files {
		target := filepath.Join(folder, filepath.FromSlash(f.path))
		err = cmp.Or(err, os.MkdirAll(filepath.Dir(target), 0o755), os.WriteFile(target, f.data, f.mode()))
	}
	return err
}

// readFiles reads the named files and trees of a folder in lexical order, without hidden files.
func readFiles(folder string, names ...string) (files []file, err error) {
	tree := os.DirFS(folder)
	for _, name := range names {
		err = errors.Join(err, fs.WalkDir(tree, name, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || entry.Name()[0] == '.' {
				return err
			}
			data, err := fs.ReadFile(tree, path)
			files = append(files, file{path: path, data: data})
			return err
		}))
	}
	return files, err
}

func under(folder string, files []file) []file {
	files = slices.Clone(files)
	for i := range files {
		files[i].path = path.Join(folder, files[i].path)
	}
	return files
}

// pack returns the platform's usual archive, which unpacks to a folder of the same name.
func pack(name, platform string, files []file, date time.Time) (file, error) {
	tree := fstest.MapFS{}
	for _, f := range under(name, files) {
		tree[f.path] = &fstest.MapFile{Data: f.data, Mode: f.mode(), ModTime: date}
		for folder := path.Dir(f.path); folder != "."; folder = path.Dir(folder) { // left to itself, the tree makes them read-only
			tree[folder] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: date}
		}
	}
	var packed bytes.Buffer
	if strings.HasPrefix(platform, "windows/") {
		archive := zip.NewWriter(&packed)
		err := errors.Join(archive.AddFS(tree), archive.Close())
		return file{path: name + ".zip", data: packed.Bytes()}, err
	}
	compressed := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressed)
	err := errors.Join(archive.AddFS(tree), archive.Close(), compressed.Close())
	return file{path: name + ".tar.gz", data: packed.Bytes()}, err
}
