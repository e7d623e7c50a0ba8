package tabular

import (
	"errors"

	"github.com/hdptopics/hdptopics/dpmm"
)

// CheckAlpha refuses a bad prior on α, and one beside a fixed value.
func CheckAlpha(alpha dpmm.Concentration) error {
	if alpha.Value != 0 && alpha.Prior != (dpmm.GammaPrior{}) {
		return errors.New("alpha cannot both be fixed and have a prior")
	}
	_, err := alpha.WithDefaults()
	return err
}
