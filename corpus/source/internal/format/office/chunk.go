package office

import (
	"archive/zip"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/mail"
	"path"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
)

// chunkText returns the text of an altChunk: a file within a document, which Word
// merges on opening it. Converters from HTML put all of the text into one.
func chunkText(f *format.File, z *format.Zip, part *zip.File, id string) (string, error) {
	dir, name := path.Split(part.Name)
	chunk := related(f, z, dir+"_rels/"+name+".rels", func(r relationship) bool { return r.ID == id })
	if chunk == nil {
		return "", errors.New("it is missing")
	}
	kind := strings.ToLower(path.Ext(chunk.Name))
	if !slices.Contains([]string{".txt", ".htm", ".html", ".xhtml", ".mht", ".mhtml"}, kind) {
		return "", fmt.Errorf("%s is neither HTML nor text", chunk.Name)
	}
	text, err := f.MemberText(chunk)
	if err != nil || kind == ".txt" {
		return text, err
	} else if strings.HasPrefix(kind, ".mht") {
		text, err = pageOf(text)
	}
	return markup.Text(text), err
}

// pageOf returns the page in a web archive (RFC 2557), which is its first part.
func pageOf(archive string) (string, error) {
	message, err := mail.ReadMessage(strings.NewReader(archive))
	if err != nil {
		return "", err
	}
	_, parameters, _ := mime.ParseMediaType(message.Header.Get("Content-Type"))
	part, err := multipart.NewReader(message.Body, parameters["boundary"]).NextPart()
	if err != nil {
		return "", err
	}
	var content io.Reader = part
	if strings.EqualFold(part.Header.Get("Content-Transfer-Encoding"), "base64") {
		content = base64.NewDecoder(base64.StdEncoding, part)
	}
	data, err := io.ReadAll(content)
	page, _ := decode.String(data, decode.Options{Declared: markup.Charset(string(data))})
	return page, err
}

// A relationship leads from one part of a document to another.
type relationship struct {
	ID     string `xml:"Id,attr"`
	Target string `xml:"Target,attr"`
}

// related returns the part to which a list of relationships leads, or nil.
func related(f *format.File, z *format.Zip, list string, match func(relationship) bool) *zip.File {
	member := z.Member(list)
	if member == nil {
		return nil
	}
	var all struct{ Relationship []relationship }
	text, err := f.MemberText(member)
	if err != nil || newDecoder(text).Decode(&all) != nil {
		return nil
	}
	i := slices.IndexFunc(all.Relationship, match)
	if i < 0 {
		return nil
	}
	target, absolute := strings.CutPrefix(all.Relationship[i].Target, "/")
	if !absolute {
		target = path.Join(path.Dir(path.Dir(list)), target)
	}
	return z.Member(target)
}
