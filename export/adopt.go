package export

import (
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

const topicsName = "topics.json"

// adopted returns the list with the results that were copied into the folder
// without it, as by "cp -r a/* b/". They are known by making them again from the
// copied model, so that one that has been edited is still told apart.
func (f *Folder) adopted(listed manifest) manifest {
	if f.copied == nil {
		f.copied = manifest{}
		if e, ours := listed[hdptopics.FileName]; f.has(topicsName) && (!ours || !e.describes(f.path(hdptopics.FileName))) {
			f.copied = f.recognise()
		}
	}
	for name, e := range f.copied {
		if own, ours := listed[name]; !ours || !own.describes(f.path(name)) {
			listed[name] = e
		}
	}
	return listed
}

func (f *Folder) recognise() manifest {
	m, err := hdptopics.Load(f.path(hdptopics.FileName))
	if err != nil {
		return manifest{}
	}
	clouds, _, _ := Clouds(m, CloudOptions{}) // only a named font can fail
	book, _ := asCodebook(m)
	files := slices.Concat(Data(m), []File{Report(m), Assignments(m)}, book, clouds)
	files = slices.DeleteFunc(files, func(file File) bool { return !f.has(file.Name) })
	sums := make([]entry, len(files))
	parallel.For(len(files), parallel.Workers(0), func(i int) {
		_ = files[i].Write(&sums[i]) // if it fails, the file counts as edited, and is kept
	})
	found := manifest{hdptopics.FileName: sumOf(f.path(hdptopics.FileName))}
	for i, file := range files {
		found[file.Name] = sums[i]
	}
	// Another release draws other clouds, and hundreds of copies would help no one.
	sameRelease := found[topicsName].describes(f.path(topicsName))
	for name, e := range found {
		if !sameRelease && strings.HasPrefix(name, "clouds/") {
			e = sumOf(f.path(name))
		}
		if e.Set = "fit"; name == book[0].Name {
			e.Set = "codebook"
		}
		found[name] = e
	}
	return found
}
