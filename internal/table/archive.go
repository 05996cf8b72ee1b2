package table

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/lang"
)

// File is a file's content, or that of one file in an archive.
type File struct {
	Path string // in a zip, the archive's and then its own
	Data []byte
}

const maxMembers = 5000

// Unpack reads a file. A gzipped one is expanded, and a zip gives each table in it.
func Unpack(name string) ([]File, error) {
	data, err := files.ReadLimited(name, maxFileBytes)
	if err != nil {
		return nil, err
	}
	if !isZip(data) || zipHolds(data, "[Content_Types].xml") || isOpenDocument(data) {
		file, err := gunzipped(File{name, data}, maxFileBytes)
		return []File{file}, err
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, lang.Errorf("%s is a damaged zip or workbook (%w): copy or download it again", name, err)
	}
	var members []File
	room := maxFileBytes
	for _, member := range archive.File {
		if !isTableMember(member) {
			continue
		}
		if len(members) == maxMembers {
			return nil, lang.Errorf("%s holds more than the limit of %d tables: split it", name, maxMembers)
		}
		file, err := readMember(name, member, room)
		if err != nil {
			return nil, err
		}
		members, room = append(members, file), room-len(file.Data)
	}
	if len(members) == 0 {
		return nil, lang.Errorf("%s holds no text table or workbook", name)
	}
	return members, nil
}

// IsZipOfTables reports whether a file is a zip with tables and no shapefile.
func IsZipOfTables(name string) bool {
	archive, err := zip.OpenReader(name)
	if err != nil {
		return false
	}
	defer archive.Close() //nolint:errcheck // only read
	isShapefile := func(f *zip.File) bool { return strings.EqualFold(path.Ext(f.Name), ".shp") }
	return slices.ContainsFunc(archive.File, isTableMember) && !slices.ContainsFunc(archive.File, isShapefile)
}

func isTableMember(f *zip.File) bool {
	return !f.FileInfo().IsDir() && IsTable(f.Name) && !strings.HasPrefix(path.Base(f.Name), ".")
}

func readMember(archive string, member *zip.File, limit int) (File, error) {
	file := File{Path: archive + string(filepath.Separator) + Printable(member.Name)}
	if member.UncompressedSize64 > uint64(limit) {
		return file, expandsTooFar(archive)
	}
	reader, err := member.Open()
	if err != nil {
		return file, lang.Errorf("%s cannot be unpacked (%w): unpack it yourself", file.Path, err)
	}
	if file.Data, err = expand(file.Path, reader, limit); err != nil {
		return file, err
	}
	return gunzipped(file, limit)
}

func gunzipped(file File, limit int) (File, error) {
	if !bytes.HasPrefix(file.Data, []byte("\x1f\x8b")) {
		return file, nil
	}
	reader, err := gzip.NewReader(bytes.NewReader(file.Data))
	if err != nil {
		return file, damaged(file.Path, err)
	}
	file.Data, err = expand(file.Path, reader, limit)
	return file, err
}

// expand reads to the end, where the checksum is tested.
func expand(name string, reader io.Reader, limit int) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(reader, int64(limit)+1))
	switch {
	case err != nil:
		return nil, damaged(name, err)
	case len(data) > limit:
		return nil, expandsTooFar(name)
	}
	return data, nil
}

func damaged(name string, cause error) error {
	return lang.Errorf("%s is damaged or cut short (%w): copy or download it again", name, cause)
}

func expandsTooFar(name string) error {
	return lang.Errorf("%s expands past the limit of %d MiB: split it", name, maxFileBytes>>20)
}

func isZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

func zipHolds(data []byte, name string) bool {
	if !isZip(data) {
		return false
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	return err == nil && slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == name })
}
