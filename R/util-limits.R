# The most nodes for which anything is computed or returned for every dyad.
DENSE_LIMIT <- 5000

#' Refuse a result that has a value for too many dyads
#' @param dyads Number. How many dyads the result would have.
#' @param remedy String. What to do instead.
#' @param call Environment of the function that the user called.
#' @return `NULL`, invisibly.
#' @noRd
check_dense_size <- function(dyads, remedy, call) {
  if (dyads > DENSE_LIMIT^2) {
    abort_as("size", c(
      "The result would hold {with_commas(dyads)} dyads. The limit is
       {with_commas(DENSE_LIMIT^2)}, which is all those of {with_commas(DENSE_LIMIT)} nodes.",
      i = "{remedy}"
    ), call)
  }
}
