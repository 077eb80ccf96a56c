// Package bench measures Tenure beside its yardsticks, as ratios in one run. Use `make bench`.
package bench
