package export

import "github.com/hdptopics/hdptopics/export/internal/cloud"

// Validate returns the error that [Clouds] would give for the font, so that it
// can be known before a long fit.
func (o CloudOptions) Validate() error {
	_, err := cloud.OpenFont(o.Font)
	return err
}
