package artifact

// CovarianceName is the artifact, of Pair, that holds the sampling covariances of a stage's estimates.
const CovarianceName = "covariance"

// A Pair is the covariance of two estimates. Pairs that are not listed are uncorrelated.
type Pair struct {
	First      string  `col:"first"`
	Second     string  `col:"second"`
	Covariance float64 `col:"covariance"`
}
