package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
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
	write, suffix := writeTarGz, ".tar.gz"
	if strings.HasPrefix(platform, "windows/") {
		write, suffix = writeZip, ".zip"
	}
	var archive bytes.Buffer
	err := write(&archive, under(name, files), date)
	return file{path: name + suffix, data: archive.Bytes()}, err
}

func writeTarGz(w io.Writer, files []file, date time.Time) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		if err := archive.WriteHeader(&tar.Header{Name: f.path, Size: int64(len(f.data)), Mode: int64(f.mode()), ModTime: date}); err != nil {
			return err
		}
		if _, err := archive.Write(f.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, files []file, date time.Time) error {
	archive := zip.NewWriter(w)
	for _, f := range files {
		header := zip.FileHeader{Name: f.path, Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode())
		entry, err := archive.CreateHeader(&header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(f.data); err != nil {
			return err
		}
	}
	return archive.Close()
}
