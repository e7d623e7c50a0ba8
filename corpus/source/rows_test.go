package source

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
)

// readRows returns the documents of some files, and each row as "documents before: cells".
func readRows(t *testing.T, fs files, o Options) (docs []corpus.Document, rows []string, err error) {
	t.Helper()
	o.EachRow = func(r Row) error {
		if len(r.Columns) != len(r.Cells) {
			t.Errorf("the columns %q have the cells %q", r.Columns, r.Cells)
		}
		rows = append(rows, fmt.Sprintf("%d: %s", r.Before, strings.Join(r.Cells, "|")))
		return nil
	}
	t.Chdir(fs.write(t))
	entries, _ := os.ReadDir(".")
	var paths []string
	for _, e := range entries {
		paths = append(paths, e.Name())
	}
	reader, err := Open(paths, o)
	if err != nil {
		return nil, nil, err
	}
	for d, err := range reader.Documents(t.Context()) {
		if err != nil {
			return docs, rows, err
		}
		docs = append(docs, d)
	}
	return docs, rows, nil
}

const shops = "id,shop,stars,text\n1,North,5,fine bread\n2, north ,1.0,\"stale\nbread\"\n,,,\n\n3,South,1,\n4,NA,2,long queue\n,,,\n"

func TestEveryRowIsShownAndDocumentsCarryTheirCells(t *testing.T) {
	docs, rows, err := readRows(t, files{"a.csv": shops}, Options{})
	want := []string{"0: 1|North|5|fine bread", "1: 2| north |1.0|stale\nbread", "2: |||", "2: 3|South|1|", "3: 4|NA|2|long queue", "4: |||"}
	if err != nil || !slices.Equal(rows, want) {
		t.Fatalf("rows %q, %v", rows, err)
	}
	if d := docs[3]; d.Record != 5 || d.Unit != "" || fmt.Sprint(d.Columns, d.Values) != "[id shop stars text] [4 NA 2 ]" {
		t.Errorf("%+v", d)
	}
}

func TestWhere(t *testing.T) {
	for where, want := range map[string]string{
		"shop=NORTH": "1 2", "shop!=north": "3 4", "stars=1": "2 3", "shop=north;stars=1": "2", "shop=south;Shop=north": "1 2 3",
		"shop=": "4", "shop!=;shop!=south": "1 2",
		"shops=north": `a.csv: --where "shops" is not among id, shop, stars, text`,
		"shop=east":   `--where leaves none of the 4 records; shop has values such as "North", "north", "South", "NA"`,
		"stars>=3":    `--where "stars>=3" is not of the form COLUMN=VALUE or COLUMN!=VALUE`,
	} {
		docs, _, err := readRows(t, files{"a.csv": shops}, Options{Where: strings.Split(where, ";")})
		var got []string
		for _, d := range docs {
			got = append(got, d.ID)
		}
		if err != nil {
			got = append(got, err.Error())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: %q, want %s", where, got, want)
		}
	}
}

func TestFieldsOfJSON(t *testing.T) {
	fs := files{"a.jsonl": `{"text":"fine bread","user":{"name":"Ann"},"tags":[1,2]}` + "\n" + `{"text":"long queue","late?":true,"user":{"name":" ann"}}` + "\n"}
	docs, rows, err := readRows(t, fs, Options{UnitField: "user.name"})
	if err != nil || !slices.Equal(rows, []string{"0: fine bread|Ann|[1,2]", "1: long queue|true| ann"}) {
		t.Fatalf("rows %q, %v", rows, err)
	}
	if docs[0].Unit == "" || docs[0].Unit != docs[1].Unit || fmt.Sprint(docs[1].Columns, docs[1].Values) != "[text late? user.name] [ true  ann]" {
		t.Errorf("%+v", docs)
	}
	if _, _, err := readRows(t, fs, Options{UnitField: "author"}); fmt.Sprint(err) != `--unit-field "author" is not among text, user.name, tags, late?` {
		t.Error(err)
	}
}

func TestSeveralGroupFieldsMakeOneGroup(t *testing.T) {
	docs, _, err := readRows(t, files{"a.csv": shops}, Options{GroupField: "shop,stars"})
	if err != nil || docs[0].Group != "North / 5" || docs[3].Group != "" {
		t.Errorf("%+v, %v", docs, err)
	}
	if _, _, err := readRows(t, files{"a.csv": shops}, Options{GroupField: "shop,size"}); !strings.Contains(fmt.Sprint(err), `--group-field "size" is not among`) {
		t.Error(err)
	}
}

func TestPassagesShareAUnitAndTheColumnsOfTheirName(t *testing.T) {
	speech := strings.Repeat(strings.Repeat("The assembly met again today. ", 40)+"\n\n", 3)
	for _, per := range []string{"passage", "paragraph", "line"} {
		docs, _, err := readRows(t, files{"CHN_06_1951.txt": speech, "FRA_07_1952.txt": speech, "PER_07_1952.txt": speech},
			Options{Per: per, NameFields: "country,session,year", GroupField: "country", TimeField: "year", Where: []string{"country!=per"}})
		if err != nil || len(docs) != 6 {
			t.Fatalf("%s: %d documents, %v", per, len(docs), err)
		}
		if d := docs[3]; d.Unit != docs[5].Unit || d.Unit == docs[2].Unit || d.Group != "FRA" || d.Time.Year() != 1952 || fmt.Sprint(d.Values) != "[FRA 07 1952]" {
			t.Errorf("%s: %+v", per, d)
		}
	}
}
