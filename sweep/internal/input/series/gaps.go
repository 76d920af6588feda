package series

import (
	"fmt"
	"slices"
)

// gapSteps is how many steps may pass between two rows before that is a gap.
const gapSteps = 1.5

func medianStepS(rows []row) float64 {
	steps := make([]float64, len(rows)-1)
	for i := range steps {
		steps[i] = rows[i+1].timeS - rows[i].timeS
	}
	slices.Sort(steps)
	return (steps[(len(steps)-1)/2] + steps[len(steps)/2]) / 2
}

// describeGaps counts the stretches that have no value of their own. It is empty if there are none.
func (s *Series) describeGaps(rows []row) string {
	var gaps int
	var totalS, lengthS, longestS, longestFromS float64
	for i, row := range rows {
		endS := s.EndS
		if i+1 < len(rows) {
			endS = s.TimesS[i+1]
		}
		missingS := endS - s.TimesS[i]
		if !row.blank {
			// A market that moves from hours to quarters has two steps in one file.
			stepS := max(s.StepS, float64(row.lengthS))
			if lengthS = 0; missingS <= gapSteps*stepS {
				continue
			}
			missingS -= stepS
		}
		if lengthS == 0 {
			gaps++
		}
		if totalS, lengthS = totalS+missingS, lengthS+missingS; lengthS > longestS {
			longestS, longestFromS = lengthS, endS-lengthS
		}
	}
	switch gaps {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("1 gap holds the value before it: %s from %s", FormatSpan(totalS), s.FormatTime(longestFromS))
	}
	return fmt.Sprintf("%d gaps, of %s in all, hold the value before them; the longest is %s from %s",
		gaps, FormatSpan(totalS), FormatSpan(longestS), s.FormatTime(longestFromS))
}
