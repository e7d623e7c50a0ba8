package table

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // for machines that have no table of zones
	"unicode/utf8"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/parquet-go/parquet-go"
	types "github.com/parquet-go/parquet-go/format"
	"github.com/tidwall/gjson"
)

// valueText returns what writes the values of a type as a CSV file would hold
// them. Hugging Face keeps classes as numbers, and their labels apart.
func valueText(logical types.LogicalTypeValue, labels []gjson.Result, zone *time.Location) func(parquet.Value) string {
	const day = 24 * 60 * 60
	sinceEpoch := func(n int64, unit types.TimeUnit) time.Time {
		length := unit.Value.Duration()
		perSecond := int64(time.Second / length)
		return time.Unix(n/perSecond, n%perSecond*int64(length)).In(zone)
	}
	return func(v parquet.Value) string {
		switch logical := logical.(type) {
		case *types.DateType:
			return time.Unix(int64(v.Int32())*day, 0).UTC().Format(time.DateOnly)
		case *types.TimestampType:
			return sinceEpoch(v.Int64(), logical.Unit).Format(time.RFC3339Nano)
		case *types.TimeType:
			return sinceEpoch(v.Int64(), logical.Unit).Format("15:04:05.999999999")
		case *types.DecimalType:
			return decimalText(v, int64(logical.Scale))
		case *types.UUIDType:
			b := v.ByteArray()
			return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
		case *types.Float16Type:
			return strconv.FormatFloat(fromHalf(binary.LittleEndian.Uint16(v.ByteArray())), 'g', 4, 64)
		case *types.IntType:
			if !logical.IsSigned {
				return strconv.FormatUint(v.Uint64()&(1<<logical.BitWidth-1), 10)
			}
		}
		switch v.Kind() {
		case parquet.Int96: // Spark's time: nanoseconds, and a Julian day
			const unixEpoch = 2440588
			n := v.Int96()
			return time.Unix((int64(n[2])-unixEpoch)*day, int64(n[1])<<32|int64(n[0])).In(zone).Format(time.RFC3339Nano)
		case parquet.Double:
			return strconv.FormatFloat(v.Double(), 'f', -1, 64)
		case parquet.ByteArray, parquet.FixedLenByteArray:
			if _, isText := logical.(*types.StringType); isText || utf8.Valid(v.ByteArray()) {
				return strings.ToValidUTF8(string(v.ByteArray()), "\uFFFD")
			} else if v.Kind() == parquet.FixedLenByteArray {
				return fmt.Sprintf("%x", v.ByteArray())
			}
			return ""
		case parquet.Int32, parquet.Int64:
			if i := v.Int64(); i >= 0 && i < int64(len(labels)) {
				return labels[i].String()
			}
		}
		return v.String()
	}
}

// decimalText reads an integer, which bytes hold in two's complement, and divides it by 10^scale.
func decimalText(v parquet.Value, scale int64) string {
	const mostDigits = 76
	n, scale := big.NewInt(v.Int64()), min(scale, mostDigits)
	if v.Kind() == parquet.ByteArray || v.Kind() == parquet.FixedLenByteArray {
		if b := v.ByteArray(); n.SetBytes(b).BitLen() == 8*len(b) && len(b) > 0 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
		}
	}
	return new(big.Rat).SetFrac(n, new(big.Int).Exp(big.NewInt(10), big.NewInt(scale), nil)).FloatString(int(scale))
}

// fromHalf reads IEEE 754's 16 bits by putting them in the places of its 32.
func fromHalf(bits uint16) float64 {
	if bits&0x7C00 == 0x7C00 {
		return math.NaN()
	}
	return float64(math.Float32frombits(uint32(bits&0x8000)<<16|uint32(bits&0x7FFF)<<13)) * 0x1p112
}

// arrowZones returns the zone of each column of times that has one. Parquet keeps
// none; pandas, Polars and R add Arrow's schema, a FlatBuffer (Arrow's Schema.fbs).
func arrowZones(schema string) (zones map[string]*time.Location) {
	defer format.Survive("schema", new(error)) // the times then stay in UTC
	data, _ := base64.StdEncoding.DecodeString(schema)
	number := func(at int) int { return int(int32(binary.LittleEndian.Uint32(data[at:]))) }
	follow := func(at int) int { return at + number(at) }
	field := func(table, n int) int { // 0 if it is absent
		places := table - number(table)
		if 4+2*n >= number(places)&0xFFFF || number(places+2+2*n)>>16 == 0 {
			return 0
		}
		return table + number(places+2+2*n)>>16
	}
	text := func(at int) string { return string(data[follow(at)+4:][:number(follow(at))]) }
	if zones = map[string]*time.Location{}; len(data) == 0 {
		return zones
	}
	const root, header, fields, name, kind, details, timestamp, zone = 8, 2, 1, 0, 2, 3, 10, 1
	list := follow(field(follow(field(follow(root), header)), fields))
	for i := range number(list) {
		if column := follow(list + 4 + 4*i); data[field(column, kind)] == timestamp {
			if at := field(follow(field(column, details)), zone); at != 0 {
				place, _ := time.LoadLocation(text(at))
				if t, err := time.ParseInLocation("-07:00", text(at), time.UTC); err == nil {
					place = t.Location()
				}
				zones[text(field(column, name))] = place
			}
		}
	}
	return zones
}
