package meaning

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/embed"
)

// The English model is the sharper, and the multilingual one joins texts across languages. With a
// quarter of the texts in other languages, the first is better on crisis tweets, where each language
// has events of its own, and the second on questions to a bank, where all ask the same things.
const (
	compareFrom      = 1.0 / 5 // the share of texts that are not English
	multilingualFrom = 1.0 / 3

	comparedTexts = 300
	minGain       = 0.45 // in closeness: the tweets gave .2 to .35, and the questions .7
)

// choose opens the default encoder that suits the texts. Where it had to compare the two, a note says so.
func (r Request) choose(ctx context.Context, read *corpus.Corpus, texts []string) (embed.Encoder, []string, error) {
	foreign := foreignShare(read.Summary.Languages, texts)
	if foreign > multilingualFrom {
		e, err := r.open(ctx, embed.Multilingual)
		return e, nil, err
	}
	plain, err := r.open(ctx, embed.English)
	if err != nil || foreign < compareFrom {
		return plain, nil, err
	}
	multilingual, err := r.open(ctx, embed.Multilingual)
	if err != nil {
		return plain, []string{fmt.Sprintf("the multilingual sentence model may suit these texts better, but could not be tried: %v", err)}, ctx.Err()
	}
	return compare(ctx, plain, multilingual, read.Lexicon, texts)
}

// compare takes the multilingual encoder if it brings the other texts much closer to the English ones.
func compare(ctx context.Context, plain, multilingual embed.Encoder, l *corpus.Lexicon, texts []string) (embed.Encoder, []string, error) {
	sample := make([]string, min(len(texts), comparedTexts))
	isEnglish := make([]bool, len(sample))
	for i, index := range rand.New(rand.NewPCG(1, 1)).Perm(len(texts))[:len(sample)] { // languages may take turns
		sample[i], isEnglish[i] = texts[index], l.Language(texts[index]) == english
	}
	var scores [2]float64
	for i, e := range []embed.Encoder{plain, multilingual} {
		vectors, err := directions(ctx, e, sample, 0)
		if err != nil {
			return nil, nil, err
		}
		scores[i] = closeness(vectors, isEnglish)
	}
	const note = "compared the English and the multilingual sentence model (--embed=MODEL): "
	if float32(scores[1]-scores[0]) >= minGain {
		return multilingual, []string{note + "the multilingual one joins the languages' texts on the same subjects"}, nil
	}
	return plain, []string{note + "the multilingual one joins too few texts to make up for being less exact"}, nil
}

// foreignShare returns the share of the texts that are not English. Where no language
// is known, it is 0 if they are nearly all ASCII, and else 1.
func foreignShare(languages []corpus.LanguageCount, texts []string) float64 {
	foreign, all := 0, 0
	for _, l := range languages {
		if all += l.Documents; l.Language != english {
			foreign += l.Documents
		}
	}
	if all > 0 {
		return float64(foreign) / float64(all)
	}
	characters, bytes := 0, 0
	for _, text := range texts {
		characters, bytes = characters+utf8.RuneCountInString(text), bytes+len(text)
	}
	if bytes-characters <= bytes/200 {
		return 0
	}
	return 1
}

const english = "English"

// closeness is the mean cosine of the other texts with their closest English ones, over that of
// the English texts with theirs. It is near 1 if language makes no difference to the vectors.
func closeness(vectors [][]float32, isEnglish []bool) float64 {
	a := Atlas{centre: mean(vectors)}
	for i, v := range vectors {
		vectors[i] = a.centred(v)
	}
	meanCosine := func(ofEnglish bool) float64 {
		sum, n := 0.0, 0
		for i, v := range vectors {
			var cosines []float64
			for j, other := range vectors {
				if isEnglish[i] == ofEnglish && isEnglish[j] && j != i {
					cosines = append(cosines, dot(v, other))
				}
			}
			slices.Sort(cosines)
			for _, cosine := range cosines[max(len(cosines)-closest, 0):] {
				sum, n = sum+cosine, n+1
			}
		}
		return sum / float64(max(n, 1))
	}
	const least = 0.01
	return meanCosine(false) / max(meanCosine(true), least)
}
