#' Check a seed, or draw one from the caller's random stream
#' @param seed Whole number or `NULL`.
#' @param call Environment of the function that the user called.
#' @return Integer.
#' @noRd
check_seed <- function(seed, call = rlang::caller_env()) {
  if (is.null(seed)) {
    return(sample.int(.Machine$integer.max, 1))
  }
  check_number(seed, whole = TRUE, call = call)
}

#' Run code under a seed, and leave the caller's random stream as it was
#' @param seed Integer.
#' @param code Expression.
#' @return The value of `code`.
#' @noRd
with_seed <- function(seed, code) {
  force(seed)
  global <- globalenv()
  state <- global[[".Random.seed"]]
  kinds <- RNGkind()
  on.exit({
    suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
    if (is.null(state)) rm(".Random.seed", envir = global) else global[[".Random.seed"]] <- state
  })
  set.seed(seed, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")
  code
}

#' Take an even sample, which needs no random stream
#' @param size,most Numbers: how many there are, and how many to take at most.
#' @return Numeric vector of whole numbers.
#' @noRd
even_sample <- function(size, most) {
  round(seq(1, size, length.out = min(size, most)))
}
