package transition

import (
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

const pricesName = "prices"

type priceRow struct {
	Date  int     `col:"date" doc:"from 0; one row for each market, in their order"`
	Price float64 `col:"price"`
}

func writePrices(task *pipeline.Task, prices [][]float64) error {
	var rows []priceRow
	for date, ofDate := range prices {
		for _, price := range ofDate {
			rows = append(rows, priceRow{date, price})
		}
	}
	return artifact.Write(task, pricesName, rows)
}

// ReadPrices returns those at each date of an input that is a transition.
func ReadPrices(task *pipeline.Task, input string, periods int) ([][]float64, error) {
	rows, err := artifact.Read[priceRow](task, input, pricesName)
	prices := make([][]float64, periods)
	for _, row := range rows {
		prices[row.Date] = append(prices[row.Date], row.Price)
	}
	return prices, err
}
