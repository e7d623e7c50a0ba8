package cluster

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// The page, and the frame of the plot within it.
const (
	pageWidth, pageHeight    = 1040, 600
	left, top, width, height = 80, 56, 600, 470
	legendLeft, legendRows   = left + width + 28, 12
)

// doubtful is the probability below which a row is drawn hollow.
const doubtful = 0.8

// palette is Paul Tol's vibrant and muted colours, which most colour-blind
// people can tell apart. Clusters beyond it are grey.
var palette = [legendRows]string{
	"#0077bb", "#ee7733", "#009988", "#aa4499", "#999933", "#33bbee", "#332288", "#cc3311", "#ee3377", "#117733", "#882255", "#ddaa33",
}

func colour(cluster int) string {
	if cluster > len(palette) {
		return "#999999"
	}
	return palette[cluster-1]
}

// WriteSVG draws the rows by cluster: a histogram of one numeric column, a
// scatter plot of two, or else one of the first two principal components.
func (r *Result) WriteSVG(w io.Writer) error {
	c := canvas{bufio.NewWriter(w)}
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%[1]d" height="%[2]d" font-family="system-ui, sans-serif" font-size="13" fill="#222">`, pageWidth, pageHeight)
	title := fmt.Sprintf("%s: %s in %s", shortened(r.Table, 60), prose.Count(len(r.Rows), "row"), prose.Count(len(r.Clusters), "cluster"))
	c.printf(`<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`, escaped(title))
	c.text(left, 32, `font-size="18" font-weight="600"`, title)
	var remarks []string
	switch v := r.view(); {
	case len(v.marks) == 0:
		c.text(left, top+40, "", "There is nothing to plot.")
	case v.stacks:
		remarks = c.histogram(v, len(r.Clusters))
	default:
		remarks = c.scatter(v)
		if len(v.marks) < len(r.Rows) {
			remarks = append(remarks, fmt.Sprintf("A sample of %d rows is shown.", len(v.marks)))
		}
	}
	c.text(left, pageHeight-10, `font-size="12" fill="#666"`, strings.Join(remarks, " "))
	c.legend(r.Clusters)
	c.printf("</svg>")
	return c.Flush()
}

type canvas struct{ *bufio.Writer } // whose Flush returns the first error

func (c canvas) printf(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

func (c canvas) text(x, y float64, style, s string) {
	c.printf(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, style, escaped(s))
}

func (c canvas) frame(v view, x, y axis) {
	for _, tick := range x.ticks() {
		at, _ := x.place(tick)
		c.printf(`<path d="M%.1f %dv%d" stroke="#e8e8e8"/>`, left+at*width, top, height)
		c.text(left+at*width, top+height+18, `text-anchor="middle" fill="#666"`, round.Text(tick, 7))
	}
	for _, tick := range y.ticks() {
		at, _ := y.place(tick)
		c.printf(`<path d="M%d %.1fh%d" stroke="#e8e8e8"/>`, left, top+(1-at)*height, width)
		c.text(left-8, top+(1-at)*height+4, `text-anchor="end" fill="#666"`, round.Text(tick, 7))
	}
	c.text(left+width/2, top+height+42, `text-anchor="middle"`, shortened(v.x, 70))
	c.text(-(top + height/2), 18, `text-anchor="middle" transform="rotate(-90)"`, shortened(v.y, 60))
}

func (c canvas) scatter(v view) (remarks []string) {
	var xs, ys []float64
	for _, m := range v.marks {
		xs, ys = append(xs, m.x), append(ys, m.y)
	}
	x, y := newAxis(xs), newAxis(ys)
	c.frame(v, x, y)
	radius := min(max(60/math.Sqrt(float64(len(v.marks))), 1.6), 4.5)
	places := map[int][2][]float64{}
	hollow, beyond := 0, 0
	// Small clusters go on top.
	slices.SortStableFunc(v.marks, func(a, b mark) int { return a.row.Cluster - b.row.Cluster })
	for _, m := range v.marks {
		across, onX := x.place(m.x)
		up, onY := y.place(m.y)
		px, py, k := left+across*width, top+(1-up)*height, m.row.Cluster
		paint := fmt.Sprintf(`fill="%s" fill-opacity=".75"`, colour(k))
		if m.row.Probability < doubtful {
			paint = fmt.Sprintf(`fill="none" stroke="%s" stroke-width="1.3"`, colour(k))
			hollow++
		}
		if !onX || !onY {
			beyond++
		}
		c.printf(`<circle cx="%.1f" cy="%.1f" r="%.1f" %s><title>%s</title></circle>`, px, py, radius, paint, escaped(shortened(m.row.ID, 60)))
		places[k] = [2][]float64{append(places[k][0], px), append(places[k][1], py)}
	}
	for k := 1; k <= len(places); k++ {
		lift := -5.0
		if len(places[k][0]) < 5 { // the number would hide them
			lift = 8
		}
		c.text(median(places[k][0]), median(places[k][1])-lift,
			`text-anchor="middle" font-size="16" font-weight="700" stroke="#fff" stroke-width="3.5" stroke-linejoin="round" paint-order="stroke"`, strconv.Itoa(k))
	}
	if hollow > 0 {
		remarks = append(remarks, fmt.Sprintf("Hollow marks have a probability below %g.", doubtful))
	}
	return append(remarks, offPlot(beyond)...)
}

func (c canvas) histogram(v view, clusters int) (remarks []string) {
	var xs []float64
	for _, m := range v.marks {
		xs = append(xs, m.x)
	}
	x := newAxis(xs)
	bins := 10 * (len(x.ticks()) - 1)
	counts := slices.Collect(slices.Chunk(make([]int, bins*clusters), clusters))
	totals, beyond := make([]int, bins), 0
	for _, m := range v.marks {
		at, on := x.place(m.x)
		if !on {
			beyond++
		}
		bin := min(int(float64(at*float64(bins))+1e-9), bins-1)
		counts[bin][m.row.Cluster-1]++
		totals[bin]++
	}
	y := roundAxis(0, float64(max(slices.Max(totals), 5)))
	c.frame(v, x, y)
	barWidth := width / float64(bins)
	for bin, column := range counts {
		base := float64(top + height)
		for k, count := range column {
			if tall := float64(count) / y.high * height; count > 0 {
				base -= tall
				c.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`, left+float64(bin)*barWidth+0.5, base, barWidth-1, tall, colour(k+1))
			}
		}
	}
	return offPlot(beyond)
}

func offPlot(rows int) []string {
	if rows == 0 {
		return nil
	}
	return []string{"Drawn at the edge: " + prose.Count(rows, "row") + " far outside the plot."}
}

func (c canvas) legend(clusters []Cluster) {
	const line = 38
	for i, k := range clusters[:min(len(clusters), legendRows)] {
		y := float64(top + 10 + line*i)
		c.printf(`<circle cx="%d" cy="%.1f" r="6" fill="%s"/>`, legendLeft, y-4, colour(k.ID))
		c.text(legendLeft+14, y, `font-weight="600"`, fmt.Sprintf("Cluster %d: %s", k.ID, prose.Count(k.Size, "row")))
		c.text(legendLeft+14, y+16, `font-size="11" fill="#666"`, shortened(k.Label, 56))
	}
	if rest := len(clusters) - legendRows; rest > 0 {
		c.text(legendLeft+14, top+10+line*legendRows, `fill="#666"`, "and "+prose.Count(rest, "smaller cluster")+", in grey")
	}
}

func median(xs []float64) float64 {
	slices.Sort(xs)
	return (xs[(len(xs)-1)/2] + xs[len(xs)/2]) / 2
}

func shortened(s string, most int) string {
	if runes := []rune(s); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return s
}

// escaped also replaces the characters that XML forbids.
func escaped(s string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(s)) // a Builder never fails
	return b.String()
}
