package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
)

type mixedRow struct {
	List     []int32  `parquet:"list,list"`
	Plain    float64  `parquet:"plain"`
	Split    float32  `parquet:"split,split"`
	Delta    int64    `parquet:"delta,delta"`
	Unsigned uint32   `parquet:"unsigned"`
	Nullable *float64 `parquet:"nullable,dict"`
	Flag     bool     `parquet:"flag"`
	Word     string   `parquet:"word,dict"`
	Text     string   `parquet:"text"`
	Day      int32    `parquet:"day,date"`
}

// mixedFile is written by the library's own writer, which shares no page logic with our reader.
func mixedFile(t *testing.T, options ...parquet.WriterOption) []byte {
	t.Helper()
	half := 0.5
	var file bytes.Buffer
	if err := parquet.Write(&file, []mixedRow{
		{[]int32{1, 2}, 0.1, 1.5, -3, math.MaxUint32, &half, true, "a", "é", 1},
		{nil, -2, 2, 1 << 40, 0, nil, false, "b", "y", 2},
		{nil, 1e300, 3, 7, 1, &half, true, "a", "z", 3},
	}, options...); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestParquetOfOtherWriters(t *testing.T) {
	for _, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd} {
		for version := 1; version <= 2; version++ {
			t.Run(fmt.Sprint(codec, version), func(t *testing.T) {
				file := string(mixedFile(t, parquet.Compression(codec), parquet.DataPageVersion(version), parquet.MaxRowsPerRowGroup(2)))
				checkReadings(t, File.Observations, []reading{
					{file, "plain", "0.1; -2; 1e+300", ""},
					{file, "split", "1.5; 2; 3", ""},
					{file, "delta", "-3; 1099511627776; 7", ""},
					{file, "unsigned", "4294967295; 0; 1", ""},
					{file, "nullable", "0.5; 0.5", "1 missing value, the first at row 2"},
					{file, "flag", "1; 0; 1", ""},
					{file, "word", "'a'; 'b'; 'a'", ""},
					{file, "text", "'é'; 'y'; 'z'", ""},
					{file, "day", "error", "neither text nor plain numbers"},
					{file, "1", "error", "neither text nor plain numbers"},
					{file[:len(file)-9], "plain", "error", "damaged"},
				})
			})
		}
	}
	checkReadings(t, File.Observations, []reading{{string(mixedFile(t, parquet.Compression(&parquet.Brotli))), "plain", "error", "save it with snappy"}})
}

func TestDamagedParquetIsAFaultOfTheFile(t *testing.T) {
	file := mixedFile(t)
	for at := len(parquetMagic); at < len(file); at += 3 {
		damaged := bytes.Clone(file)
		damaged[at] ^= 0x5F
		_, err := File{Path: "-", Stdin: bytes.NewReader(damaged), Column: "word,nullable"}.Table()
		if _, fault := errors.AsType[*Error](err); err != nil && !fault {
			t.Errorf("byte %d: %v", at, err)
		}
	}
}
