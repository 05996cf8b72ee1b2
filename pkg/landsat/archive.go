package landsat

import (
	"archive/tar"
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/lang"
)

// Limits on an archive. A real product has some 30 files and under 2 GiB.
const (
	maxMembers       = 1000
	maxMetadataFiles = 20
	maxArchiveBytes  = 8 << 30
)

// unusedBand spares unpacking the panchromatic band, a quarter of a product.
var unusedBand = regexp.MustCompile(`(?i)_B(8|9|80)\.tif$`)

// openArchive reads bands in place from a plain tar. A compressed one cannot
// be read at random, so its bands are unpacked to a temporary folder, under
// names of our own.
func openArchive(ctx context.Context, name string) (*folder, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	f := &folder{path: name, paths: map[string]string{}, texts: map[string][]byte{}}
	if err := f.scan(ctx, file); err != nil {
		return nil, errors.Join(lang.Errorf("%s: %w", name, err), f.close())
	}
	return f, nil
}

func (f *folder) scan(ctx context.Context, file *os.File) error {
	var stream io.Reader = file
	magic := make([]byte, 2)
	if _, err := file.ReadAt(magic, 0); err == nil && string(magic) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(bufio.NewReaderSize(cancellable{ctx, file}, 1<<16))
		if err != nil {
			return damaged(err)
		}
		if f.scratch, err = os.MkdirTemp("", "etmap-scene-"); err != nil {
			return err
		}
		stream = unzipped
	}
	archive := tar.NewReader(stream)
	for members, total := 1, int64(0); ; members++ {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return checkEnd(file, stream)
		} else if err != nil {
			return damaged(err)
		}
		total += min(header.Size, maxArchiveBytes+1)
		if members > maxMembers || total > maxArchiveBytes || len(f.texts) > maxMetadataFiles {
			return lang.Errorf("the archive passes the limits of %d files and %d GiB unpacked, so it is not one Landsat product", maxMembers, maxArchiveBytes>>30)
		}
		if !filepath.IsLocal(header.Name) {
			return lang.Errorf("the archive holds %q, a path outside itself", header.Name)
		}
		if header.Typeflag == tar.TypeReg && !strings.HasPrefix(path.Base(header.Name), ".") {
			if err := f.take(file, archive, header); err != nil {
				return err
			}
		}
	}
}

// checkEnd reads a compressed archive on to its checksum. A plain one must end in its blocks of zeros.
func checkEnd(file *os.File, stream io.Reader) error {
	if stream != io.Reader(file) {
		_, err := io.CopyN(io.Discard, stream, maxArchiveBytes)
		if errors.Is(err, io.EOF) {
			return nil
		}
		return damaged(err)
	}
	end, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	last := make([]byte, 512)
	if _, err := file.ReadAt(last, end-512); err != nil || len(bytes.Trim(last, "\x00")) > 0 {
		return damaged(io.ErrUnexpectedEOF)
	}
	return nil
}

func (f *folder) take(file *os.File, content io.Reader, header *tar.Header) (err error) {
	name := path.Clean(header.Name)
	switch {
	case metadataName.MatchString(path.Base(name)) && header.Size <= maxMTLBytes:
		f.texts[name], err = io.ReadAll(content)
	case !rasterName.MatchString(name) || unusedBand.MatchString(name) || strings.EqualFold(path.Ext(name), ".vrt"):
		return nil
	case f.scratch == "":
		var offset int64
		offset, err = file.Seek(0, io.SeekCurrent)
		f.paths[name] = fmt.Sprintf("/vsisubfile/%d_%d,%s", offset, header.Size, f.path)
	default:
		f.paths[name] = filepath.Join(f.scratch, fmt.Sprint(len(f.names), path.Ext(name)))
		err = files.Write(f.paths[name], func(w io.Writer) error {
			_, err := io.Copy(w, content)
			return err
		})
	}
	f.names = append(f.names, name)
	return damaged(err)
}

// damaged passes on errors that are not the archive's fault.
func damaged(err error) error {
	if _, isDisk := errors.AsType[*os.PathError](err); err == nil || isDisk || errors.Is(err, context.Canceled) {
		return err
	}
	return lang.Errorf("the archive is damaged or cut short: download it again (%w)", err)
}

type cancellable struct {
	ctx context.Context
	io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.Reader.Read(p)
}
