// Package workbook reads the sheets of an .xlsx file as rows of text. A cell
// gives its stored value, whatever digits its format shows.
package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The limits of a workbook, which is held in memory unpacked. Real ones pack about 10 to 1.
const (
	maxBytes        = 256 << 20
	maxPackingRatio = 100
	ratioFreeBytes  = 8 << 20
)

// Sheet is one worksheet.
type Sheet struct {
	Name string
	book *excelize.File // which holds nothing but memory
	xml  []byte

	numbers map[int]Numbers // by column, from 1
}

// Open unpacks a workbook, unless its directory declares too much. It returns the sheets that are not hidden.
func Open(source *io.SectionReader) (sheets []*Sheet, err error) {
	defer recoverInto(&err)
	if err := checkArchive(source); err != nil {
		return nil, err
	}
	// With equal limits excelize writes no temporary file.
	options := excelize.Options{RawCellValue: true, UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes}
	book, err := excelize.OpenReader(source, options)
	if err != nil {
		return nil, damaged(err)
	}
	return visibleSheets(book)
}

func checkArchive(source *io.SectionReader) error {
	archive, err := zip.NewReader(source, source.Size())
	if err != nil {
		return damaged(err)
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return partName(part.Name) == "xl/workbook.xml" }) {
		return errors.New("this is a zip archive, but no .xlsx workbook; unpack it, or save the table as .xlsx or CSV")
	}
	// archive/zip stops a part that runs past its declared size.
	var unpackedBytes uint64
	for _, part := range archive.File {
		unpackedBytes += min(part.UncompressedSize64, maxBytes+1)
	}
	switch {
	case unpackedBytes > maxBytes || source.Size() > maxBytes:
		return fmt.Errorf("the workbook unpacks to over %d MiB, which is the limit; save the table as CSV", maxBytes>>20)
	case unpackedBytes > ratioFreeBytes && unpackedBytes > maxPackingRatio*uint64(source.Size()):
		return fmt.Errorf("the workbook unpacks to over %d times its size, which is the limit; "+
			"if it is sound, save the table as CSV", maxPackingRatio)
	}
	return nil
}

func partName(name string) string { return strings.ReplaceAll(name, `\`, "/") }

func damaged(cause any) error {
	return fmt.Errorf("the workbook is damaged or cut short (%v); save it again", cause)
}

func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(cause)
	}
}

func unpackedPart(book *excelize.File, name string) []byte {
	content, _ := book.Pkg.Load(name)
	unpacked, _ := content.([]byte)
	return unpacked
}

func visibleSheets(book *excelize.File) (sheets []*Sheet, err error) {
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	if err := xml.Unmarshal(unpackedPart(book, "xl/_rels/workbook.xml.rels"), &links); err != nil {
		return nil, damaged(err)
	}
	parts := map[string]string{}
	for _, link := range links.Relationship {
		name, isAbsolute := strings.CutPrefix(partName(link.Target), "/")
		if !isAbsolute {
			name = path.Join("xl", name)
		}
		parts[link.ID] = name
	}
	for _, sheet := range book.WorkBook.Sheets.Sheet {
		content := unpackedPart(book, parts[sheet.ID])
		if (sheet.State == "" || sheet.State == "visible") && content != nil {
			sheets = append(sheets, &Sheet{Name: sheet.Name, book: book, xml: content})
		}
		delete(parts, sheet.ID) // or a small file could list one large sheet many times
	}
	return sheets, nil
}

// Rows calls row with every row from the first, blank ones too, until that returns false. Dates
// are in ISO 8601, and times are hours:minutes:seconds, or hours:minutes if they are shown so.
// isText marks the cells that are stored as text.
func (s *Sheet) Rows(row func(cells [][]byte, isText []bool) bool) (err error) {
	defer recoverInto(&err)
	marks, err := s.survey()
	if err != nil {
		return damaged(err)
	}
	if marks.rows == 0 {
		return nil
	}
	rows, err := s.book.Rows(s.Name)
	if err != nil {
		return damaged(err)
	}
	var cells [][]byte
	for number := 1; number <= marks.rows && rows.Next(); number++ {
		values, err := rows.Columns()
		if err != nil {
			return damaged(err)
		}
		cells = cells[:0]
		values, isText := marks.apply(number, values)
		for _, value := range values {
			cells = append(cells, []byte(value))
		}
		if !row(cells, isText) {
			break
		}
	}
	if err := rows.Error(); err != nil {
		return damaged(err)
	}
	return nil
}
