# Speaks Tenure's protocol, with the package jsonlite. Copy this file beside your model, and end the model with
#
#   tenure_serve(steady = steady, path = path)
#
# Each function takes a request and returns its answer as a list.

# Call this where the model has no answer. The search then steps back.
no_solution <- function(why) stop(errorCondition(why, class = "no_solution"))

tenure_serve <- function(...) {
  functions <- list(...)
  input <- file("stdin", open = "r")
  while (length(line <- readLines(input, n = 1)) > 0) {
    request <- jsonlite::fromJSON(line, simplifyDataFrame = FALSE)
    answer <- tryCatch(functions[[request$ask]](request), no_solution = function(e) list(error = conditionMessage(e)))
    json <- jsonlite::toJSON(answer, auto_unbox = TRUE, digits = NA, dataframe = "columns", null = "null")
    cat("\n@tenure ", json, "\n", sep = "")
    flush(stdout())
  }
}
