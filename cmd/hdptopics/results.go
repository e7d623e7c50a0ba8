package main

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export"
)

// fitSet names the files that describe a model, whichever command writes them.
const fitSet = "fit"

const reportName = "report.html"

// results says which of a model's files to write.
type results struct {
	assignments, noPictures bool
	clouds                  export.CloudOptions
}

func (r *results) flags(cmd *cobra.Command) {
	f := cmd.Flags()
	f.BoolVar(&r.assignments, "assignments", false, "also write each word's topic, to assignments.jsonl")
	f.BoolVar(&r.noPictures, "no-pictures", false, "write no report and no word clouds")
	f.StringVar(&r.clouds.Font, "font", "", "draw PNG clouds with the TTF, OTF or TTC `FILE`, for other scripts")
}

// names lists the files that are written whatever the model.
func (r *results) names() []string {
	names := []string{hdptopics.FileName, "themes.json", "topics.json", "topic_words.csv", "documents.csv", "doc_topics.csv", "doc_themes.csv", "findings.csv", "trace.csv"}
	if r.assignments {
		names = append(names, "assignments.jsonl")
	}
	if !r.noPictures {
		names = append(names, reportName)
	}
	return names
}

func modelFile(m *hdptopics.Model) export.File {
	return export.File{Name: hdptopics.FileName, Write: m.Encode}
}

// write puts files, and then the model's tables and pictures, into a folder.
func (r *results) write(cmd *cobra.Command, folder *export.Folder, m *hdptopics.Model, files ...export.File) error {
	if err := keepNames(cmd, cmd.Flag("output").Value.String(), m); err != nil {
		return err
	}
	var bar progress
	defer bar.clear()
	bar.show(0, 0, "writing the results")
	files = append(files, export.Data(m)...)
	if r.assignments && m.Rows() > 0 {
		files = append(files, export.Assignments(m))
	}
	var warnings []string
	if !r.noPictures {
		pictures, missing, err := export.Pictures(m, r.clouds)
		if err != nil {
			return err
		}
		files, warnings = slices.Concat(pictures[:1], files, pictures[1:]), missing // the report takes longest
	}
	joined := filepath.Join(folder.Scratch(""), "..", joinedName)
	hadJoined := exists(joined)
	if err := folder.Replace(cmd.Context(), files); err != nil {
		return err
	}
	if hadJoined && !exists(joined) {
		warnings = append(warnings, fmt.Sprintf("%s was of the earlier results, and is gone with them; 'hdptopics infer %s PATH --join -o DIR' writes it for these", joined, filepath.Dir(joined)))
	}
	bar.clear()
	for _, warning := range warnings {
		warn(cmd, "%s", warning)
	}
	return nil
}

func (r *results) printNext(cmd *cobra.Command, dir string) {
	if r.noPictures {
		fmt.Fprintf(cmd.OutOrStdout(), "\nThe results are in %s.\n", dir)
	} else {
		fmt.Fprintf(cmd.OutOrStdout(), "\nThe results are in %s. Open %s in a browser.\n", dir, filepath.Join(dir, reportName))
	}
}
