package book

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
)

// EPUB is an e-book, of version 2 or 3.
var EPUB = &format.Format{Name: "epub", Label: "EPUB", IsZip: func(z *format.Zip) bool { return z.Member(containerName) != nil }, Read: readEPUB}

const containerName = "META-INF/container.xml"

// A publication is a package document: the book's files, and the order in which to read them.
type publication struct {
	Items []struct {
		ID         string `xml:"id,attr"`
		Href       string `xml:"href,attr"`
		Type       string `xml:"media-type,attr"`
		Properties string `xml:"properties,attr"`
	} `xml:"manifest>item"`
	Spine []struct {
		ID string `xml:"idref,attr"`
	} `xml:"spine>itemref"`
}

var (
	pageHead = regexp.MustCompile(`(?is)<head[\s>].*?</head>`)
	link     = regexp.MustCompile(`(?s)<a\s[^>]*href=[^>]*[^/]>.*?</a>`)

	// furniture matches the start of a page that is about the book, and not of it.
	furniture = regexp.MustCompile(`(?s)^.*?<body[^>]*?(>\s*<(section|div|nav)\b[^>]*?)?epub:type="[^"]*\b(toc|cover|titlepage|halftitlepage|imprint|colophon|copyright-page|loi|index)\b`)
)

func readEPUB(f *format.File) error {
	z, err := f.Zip()
	if err != nil {
		return err
	}
	names, err := chapterNames(f, z)
	if err != nil {
		return err
	}
	locked, _ := memberText(f, z, "META-INF/encryption.xml")
	if plain, err := url.PathUnescape(locked); err == nil {
		locked = plain
	}
	var book strings.Builder
	for _, name := range names {
		if strings.Contains(locked, name+`"`) {
			return errors.New("the e-book is locked with DRM")
		}
		page, err := memberText(f, z, name)
		if err != nil {
			f.Warn(0, "a chapter is missing: %v", err)
		} else {
			book.WriteString(chapterText(page) + chapterBreak)
		}
		if book.Len() > format.MaxRecord {
			return format.ErrRecordSize
		}
	}
	text := book.String()
	if Gutenberg.IsText(text) {
		text = withoutLicence(text)
	}
	return emitPassages(f, text)
}

// chapterText returns nothing of a page that is furniture, or little but links.
func chapterText(page string) string {
	page = pageHead.ReplaceAllString(page, "")
	text := markup.Text(page)
	isContents := len(markup.Text(link.ReplaceAllString(page, "")))*4 < len(text) && !Gutenberg.IsText(text)
	if isContents || furniture.MatchString(page[:min(len(page), 4000)]) {
		return ""
	}
	return text
}

// chapterNames lists the members that hold the text, in reading order.
func chapterNames(f *format.File, z *format.Zip) (names []string, err error) {
	var container struct {
		Roots []struct {
			Path string `xml:"full-path,attr"`
		} `xml:"rootfiles>rootfile"`
	}
	if err := parseMember(f, z, containerName, &container); err != nil {
		return nil, err
	} else if container.Roots == nil {
		return nil, errors.New(containerName + " names no book")
	}
	root := container.Roots[0].Path
	var p publication
	if err := parseMember(f, z, root, &p); err != nil {
		return nil, err
	}
	pages := map[string]string{}
	for _, item := range p.Items {
		if name, err := url.PathUnescape(item.Href); err == nil {
			item.Href = name
		}
		if !strings.HasPrefix(item.Type, "image/") && !slices.Contains(strings.Fields(item.Properties), "nav") {
			pages[item.ID] = path.Join(path.Dir(root), item.Href)
		}
	}
	for _, item := range p.Spine {
		if name := pages[item.ID]; name != "" {
			names = append(names, name)
			delete(pages, item.ID)
		}
	}
	if names == nil {
		return nil, errors.New(root + " lists no chapters")
	}
	return names, nil
}

func memberText(f *format.File, z *format.Zip, name string) (string, error) {
	member := z.Member(name)
	if member == nil {
		return "", fmt.Errorf("%s is not in the file", name)
	}
	return f.MemberText(member)
}

func parseMember(f *format.File, z *format.Zip, name string, into any) error {
	text, err := memberText(f, z, name)
	if err != nil {
		return err
	}
	decoder := xml.NewDecoder(strings.NewReader(strings.Replace(text, `version="1.1"`, `version="1.0"`, 1)))
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := decoder.Decode(into); err != nil {
		return fmt.Errorf("%s: %w", name, format.Cause(err))
	}
	return nil
}
