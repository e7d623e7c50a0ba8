package cloud

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
)

// SystemFolders returns the folders in which this system keeps its fonts.
func SystemFolders() []string {
	home, _ := os.UserHomeDir()
	switch runtime.GOOS {
	case "windows":
		return []string{filepath.Join(os.Getenv("WINDIR"), "Fonts"), filepath.Join(os.Getenv("LOCALAPPDATA"), "Microsoft", "Windows", "Fonts")}
	case "darwin":
		return []string{"/System/Library/Fonts", "/Library/Fonts", filepath.Join(home, "Library", "Fonts")}
	}
	return []string{"/usr/share/fonts", "/usr/local/share/fonts", filepath.Join(home, ".local", "share", "fonts"), filepath.Join(home, ".fonts")}
}

// Completed returns the font with others from some folders behind it, for the
// letters of the texts that it lacks. Where it lacks none, no file is opened.
func (f *Font) Completed(texts []string, folders []string) *Font {
	missing := f.missingLetters(texts)
	if len(missing) == 0 {
		return f
	}
	faces, paths := slices.Clone(f.faces), fontFiles(folders)
	// The font with the most of the letters comes first, so that a script is set in one font.
	for len(missing) > 0 {
		best, left := "", missing
		paths = slices.DeleteFunc(paths, func(path string) (useless bool) {
			if len(left) == 0 {
				return false
			}
			lacking := lacks(path, missing)
			if len(lacking) < len(left) {
				best, left = path, lacking
			}
			return len(lacking) == len(missing)
		})
		face, _, err := openFace(best) // the face reads from its file, which closes once the face is unused
		if err != nil {
			break
		}
		faces, missing = append(faces, face), left
	}
	if len(faces) == len(f.faces) {
		return f
	}
	return &Font{faces: faces}
}

// missingLetters returns those without a glyph, or nothing if all are symbols:
// no font has outlines for every emoji, and the search would slow each fit of posts.
func (f *Font) missingLetters(texts []string) (missing []rune) {
	for _, text := range texts {
		runes, _ := visual(printable(text))
		for _, r := range runes {
			if _, ok := f.glyph(r); !ok {
				missing = append(missing, r)
			}
		}
	}
	if !slices.ContainsFunc(missing, unicode.IsLetter) {
		return nil
	}
	slices.Sort(missing)
	return slices.Compact(missing)
}

// fontFiles lists the fonts in some folders, those most like the built-in font first.
func fontFiles(folders []string) (paths []string) {
	unlikeness := map[string]int{}
	for _, folder := range folders {
		_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error { // what cannot be read has no fonts
			name := strings.ToLower(filepath.Base(path))
			// Apple's Last Resort has a placeholder for every letter.
			if !slices.Contains([]string{".ttf", ".otf", ".ttc"}, filepath.Ext(name)) || strings.Contains(name, "lastresort") {
				return nil
			}
			for part, cost := range map[string]int{"bold": -4, "bd.": -4, "sans": -2, "noto": -1, "mono": 8, "italic": 8, "oblique": 8} {
				if strings.Contains(name, part) {
					unlikeness[path] += cost
				}
			}
			paths = append(paths, path)
			return nil
		})
	}
	slices.SortStableFunc(paths, func(a, b string) int { return cmp.Compare(unlikeness[a], unlikeness[b]) })
	return paths
}

// lacks returns the letters that the font in a file cannot draw.
func lacks(path string, letters []rune) []rune {
	face, file, err := openFace(path)
	if err != nil {
		return letters
	}
	defer file.Close()
	alone := Font{faces: []*sfnt.Font{face}}
	return slices.DeleteFunc(slices.Clone(letters), func(r rune) bool { return alone.load(r) != nil })
}

// openFace opens a font, or the first of a collection, without reading it into memory.
func openFace(path string) (face *sfnt.Font, file *os.File, err error) {
	if file, err = os.Open(path); err != nil {
		return nil, nil, err
	}
	collection, err := sfnt.ParseCollectionReaderAt(file)
	if err == nil {
		face, err = collection.Font(0)
	}
	if err != nil {
		file.Close()
		return nil, nil, err
	}
	return face, file, nil
}
