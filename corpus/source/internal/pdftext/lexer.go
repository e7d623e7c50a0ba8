package pdftext

import (
	"bytes"
	"encoding/hex"
	"iter"
	"strconv"
	"strings"
)

// An operand is a number, a string, a name or a bracket.
type operand struct {
	kind   byte // '0', '(', '/', '[' or ']'
	number float64
	text   string
}

// maxOperands bounds what piles up before an operator.
const maxOperands = 1 << 18

// operations yields each operator of a content stream or a CMap with its
// operands, which are valid until the next. Arrays stay flat, between brackets.
func operations(data []byte) iter.Seq2[string, []operand] {
	return func(yield func(string, []operand) bool) {
		var operands []operand
		for len(data) > 0 && len(operands) < maxOperands {
			switch c := data[0]; {
			case c <= ' ' || strings.IndexByte("{})>", c) >= 0:
				data = data[1:]
			case c == '%':
				data = data[min(uint(bytes.IndexAny(data, "\r\n")), uint(len(data))):]
			case c == '[' || c == ']':
				operands, data = append(operands, operand{kind: c}), data[1:]
			case bytes.HasPrefix(data, []byte("<<")):
				data = data[2:]
			case c == '<':
				var digits []byte
				digits, data, _ = bytes.Cut(data[1:], []byte(">"))
				operands = append(operands, operand{kind: '(', text: hexString(digits)})
			case c == '(':
				var text string
				text, data = literalString(data[1:])
				operands = append(operands, operand{kind: '(', text: text})
			default:
				end := 1
				for end < len(data) && data[end] > ' ' && strings.IndexByte("()<>[]{}/%", data[end]) < 0 {
					end++
				}
				word := string(data[:end])
				data = data[end:]
				switch {
				case c == '/':
					operands = append(operands, operand{kind: '/', text: word[1:]})
				case c >= '+' && c <= '9':
					number, _ := strconv.ParseFloat(word, 64)
					operands = append(operands, operand{kind: '0', number: number})
				case word == "ID":
					data = afterInlineImage(data)
				case !yield(word, operands):
					return
				default:
					operands = operands[:0]
				}
			}
		}
	}
}

func hexString(digits []byte) string {
	digits = append(bytes.Join(bytes.Fields(digits), nil), '0') // completes an odd number, and is dropped from an even one
	text, _ := hex.AppendDecode(nil, digits[:len(digits)&^1])
	return string(text)
}

// literalString reads up to the parenthesis that closes a string.
func literalString(data []byte) (string, []byte) {
	var text []byte
	for depth := 1; len(data) > 0; {
		c := data[0]
		data = data[1:]
		switch {
		case c == '(':
			depth++
		case c == ')':
			if depth--; depth == 0 {
				return string(text), data
			}
		case c != '\\' || len(data) == 0:
		case isOctal(data[0]):
			c = 0
			for n := 0; n < 3 && len(data) > 0 && isOctal(data[0]); n++ {
				c, data = c<<3|(data[0]-'0'), data[1:]
			}
		case data[0] == '\r' || data[0] == '\n':
			data = bytes.TrimPrefix(bytes.TrimPrefix(data, []byte("\r")), []byte("\n"))
			continue
		default:
			c, data = data[0], data[1:]
			if i := strings.IndexByte("nrtbf", c); i >= 0 {
				c = "\n\r\t\b\f"[i]
			}
		}
		text = append(text, c)
	}
	return string(text), nil
}

func isOctal(c byte) bool { return c >= '0' && c <= '7' }

func afterInlineImage(data []byte) []byte {
	for i := 0; i+3 < len(data); i++ {
		if data[i] <= ' ' && data[i+1] == 'E' && data[i+2] == 'I' && data[i+3] <= ' ' {
			return data[i+3:]
		}
	}
	return nil
}
